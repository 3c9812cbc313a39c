description: The usual pair of factors serves $serves alone, and the rest adds
# Renderers have a fast path for SrcAlpha OneMinusSrcAlpha, which must look at both pairs.
tags: [blend]
target: {size: [4, 4], clear: {color: [0, 0, 1, 0.4]}}
matrix:
  serves:
    colour: {blend: "SrcAlpha OneMinusSrcAlpha, One One", gives: [0.4, 0, 0.6, 0.8]}
    alpha: {blend: "One One, SrcAlpha OneMinusSrcAlpha", gives: [1, 0, 1, 0.4]}
objects:
  - {position: [-0.25, 0, 0], scale: [0.5, 1, 1], state: {Color: [1, 0, 0, 0.4], Blend: $serves.blend}}
expect: {golden: true, pixels: [{rect: [0, 0, 2, 4], color: $serves.gives}]}
