# In the top left quarter the texture is t = (0.4, 0.2, 0.8, 0.6). The primary colour is p = (0.2, 0.6, 0.4, 0.2), and
# the constant c = (0.6, 0.4, 0.2, 0.4).
tags: [combiner]
target: {size: [8, 8]}
objects:
  swatch:
    color: [0.2, 0.6, 0.4, 0.2]
    properties: {_MainTex: {pixels: [["#6633cc99", "#f0e010ff"], ["#10204018", "#a0c878d0"]], filter: point}}
