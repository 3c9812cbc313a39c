description: After a pass that writes depth alone, two red layers of one mesh blend once and not twice
# A layer at alpha 0.6 over blue leaves 0.4 of the blue, and two layers leave 0.16.
tags: [depth, blend, multi-pass]
target: {size: [16, 16], clear: {color: [0, 0, 1]}}
ambient: [1, 1, 1]
objects:
  layers:
    mesh:
      positions: [[-0.5, -0.4, 0.3], [-0.4, 0.5, 0.3], [0.5, 0.1, 0.3], [0.5, 0.4, 0], [0.4, -0.5, 0], [-0.5, -0.1, 0]]
      triangles: [[0, 1, 2], [3, 4, 5]]
    properties: {_Color: [1, 0, 0, 0.6]}
    state: {Color: [_Color], ZWrite: Off, Blend: "SrcAlpha OneMinusSrcAlpha, Zero One"}
_twice: &twice {golden: true, pixels: [{rect: [7, 7, 2, 2], color: [0.84, 0, 0.16], depth: 1}]}
_once: &once {golden: true, pixels: [{rect: [7, 7, 2, 2], color: [0.6, 0, 0.4], depth: 0.5}]}
cases:
  plain: {expect: {<<: *twice, invariants: all}}
  primed: {objects: {layers: {passes: [&prime {ZWrite: On, ColorMask: 0}, {ZTest: LEqual}]}}, expect: *once}
  primed-equal: {objects: {layers: {passes: [*prime, {ZTest: Equal}]}}, expect: *once}
  built-in: {objects: {layers: {shader: Transparent/Diffuse}}, expect: *twice}
  built-in-primed: {objects: {layers: {shader: ../_assets/primed.shader}}, expect: *once}
