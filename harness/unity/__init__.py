"""What Unity gives a shader: includes, engine values, built-in shaders, materials and projects."""
