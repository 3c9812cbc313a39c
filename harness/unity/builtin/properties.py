"""Lines of `Properties` that several families of built-in shaders share."""

MAIN_TEXTURE = '_MainTex ("Texture", 2D) = "white" {}'
COLOR = '_Color ("Colour", Color) = (1, 1, 1, 1)'
CUTOFF = '_Cutoff ("Alpha cutoff", Float) = 0.5'
