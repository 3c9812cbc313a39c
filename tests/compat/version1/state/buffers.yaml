extends: ../_base.yaml
objects:
  front:
    scale: 0.5
    position: [0, 0, -0.5]
    state:
      Color: [0, 1, 0, 1]
      Stencil: {Ref: 9, Comp: Always, Pass: Replace}
cases:
  plain:
    expect:
      golden: true
      pixels:
        - {rect: [2, 2, 4, 4], color: [0, 1, 0], depth: 0.25, stencil: 9}
        - {at: [0, 0], color: "#204060", depth: 1, stencil: 3}
  no-depth:
    objects: {front: {state: {ZWrite: Off}}}
    expect: {golden: true, same_as: plain, pixels: [{depth: 1}]}
  added:
    objects: {front: {passes: [{Blend: One One}]}}
    tolerance: {steps: 1, pixels: 0}
    expect: {golden: true, differs_from: plain, pixels: [{at: [3, 3], color: "#20ff60ff", within: 0}]}
  culled:
    objects: {front: {state: {Cull: Front}}}
    xfail: {reference: a culled quad draws nothing}
    expect: {drawn: {min: 1, max: 64}}
  skipped:
    skip: kept to pin the status
  listed:
    description: It fails, and the baseline says so
    expect: {drawn: 0}
