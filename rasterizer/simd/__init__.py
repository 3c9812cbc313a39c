"""Sixteen lanes at a time, as explicit LLVM vectors.

numba's loop vectoriser is too easily put off for a rasterizer, so vector code is spelled out. `lanes` and
`memory` hold all the raw LLVM, and `bridge` lets numba kernels call functions that are written with them.
"""
