"""Reports: what a run found, for people and for programs.

`evidence` turns a verdict into a result and its files, wherever the case ran. `folder` puts them on disk.
"""
