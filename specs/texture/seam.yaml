description: A coordinate just under 0 repeats to the last texel, though its fraction rounds to 1
# Only the strip on the left reads there. A GPU may take either texel.
tags: [texture]
target: {size: [8, 8]}
_strip: &strip {pixels: [["#ff0000", "#00ff00", "#ffffff", "#0000ff"]], filter: point}
objects:
  - properties: {_MainTex: *strip}
    state: &state {SetTexture: [{texture: _MainTex, combine: texture}]}
  - scale: [0.125, 1, 1]
    position: [-0.4375, 0, -0.5]
    properties: {_MainTex: {<<: *strip, scale: [0, 1], offset: [-1e-9, 0]}}
    state: *state
expect: {golden: true, pixels: [{rect: [0, 0, 1, 8], color: "#0000ff"}, {rect: [1, 0, 1, 8], color: "#ff0000"}]}
