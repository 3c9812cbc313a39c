description: A depth pass before a transparent one hides the inner surfaces that Transparent/Diffuse shows
extends: _stage.yaml
tags: [gallery, depth, blend, multi-pass]
_knot: &knot {mesh: ../_assets/knot.obj, rotation: [10, 20, 0], scale: 1.15,
              properties: {_Color: [1, 0.35, 0.15, 0.65]}}
cases:
  side-by-side:
    target: {size: [256, 128]}
    objects:
      plain: {<<: *knot, position: [-0.85, 0, 0], shader: Transparent/Diffuse}
      primed: {<<: *knot, position: [0.85, 0, 0], shader: ../_assets/primed.shader}
  plain: {objects: {knot: {<<: *knot, shader: Transparent/Diffuse}}}
  primed: {objects: {knot: {<<: *knot, shader: ../_assets/primed.shader}}, expect: {golden: true, differs_from: plain}}
