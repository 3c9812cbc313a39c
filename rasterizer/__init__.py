"""A deterministic software rasterizer. It is internal to renderstate-harness.

`state`, `program`, `builder`, `prune` and `texture` are plain Python. Only `canvas` and what lies below
it import numba.
"""
