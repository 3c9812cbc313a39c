# Four destination columns under four source rows, so each picture holds 16 blends. The first of each is (0, 0, 0, 0).
# The second source is s = (0.8, 0.4, 0.2, 0.6), and the second destination d = (0.2, 0.6, 1, 0.8).
tags: [blend]
target: {size: [8, 8]}
objects:
  destination:
    properties: {_MainTex: {pixels: [["#00000000", "#3399ffcc", "#c8501e28", "#e6dc46ff"]], filter: point}}
    state: {SetTexture: &show [{texture: _MainTex, combine: texture}]}
  source:
    position: [0, 0, -0.5]
    properties: {_MainTex: {pixels: [["#00000000"], ["#cc663399"], ["#28e6a046"], ["#ff1eb4ff"]], filter: point}}
    state: {SetTexture: *show}
