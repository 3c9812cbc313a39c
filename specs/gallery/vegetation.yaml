description: Solid leaves, then their soft rims in a second pass that must not redraw the first
extends: _tree.yaml
objects: {crown: {shader: ../_assets/foliage.shader}}
cases:
  solid-pass-alone: {objects: {crown: {pass: SOLID}}}
  both-passes:
    expect: {golden: true, differs_from: solid-pass-alone, invariants: [greater-lequal-partition, always-is-off]}
