"""Scenes: frozen, complete descriptions of what to draw. Backends see nothing else."""
