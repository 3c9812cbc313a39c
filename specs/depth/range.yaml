description: DepthRange $range.is maps depths 0.25 and 0.75 into itself, before they are tested against a wall at 0.45
tags: [depth, depth-range]
target: {size: [8, 8]}
matrix:
  range:
    whole:    {is: "0, 1", left: 0.25, right: 0.75, before: 32, behind: 32}
    near:     {is: "0, 0.5", left: 0.125, right: 0.375, before: 64, behind: 0}
    far:      {is: "0.5, 1", left: 0.625, right: 0.875, before: 0, behind: 64}
    middle:   {is: "0.25, 0.75", left: 0.375, right: 0.625, before: 32, behind: 32}
    reversed: {is: "1, 0", left: 0.75, right: 0.25, before: 32, behind: 32}
    point:    {is: "0.3, 0.3", left: 0.3, right: 0.3, before: 64, behind: 0}
objects:
  wall: {position: [0, 0, -0.1], color: [0, 0, 0]}
  left: {position: [-0.25, 0, -0.5], scale: [0.5, 1, 1], color: "#ff4040", state: {DepthRange: $range.is}}
  right: {position: [0.25, 0, 0.5], scale: [0.5, 1, 1], color: "#4080ff", state: {DepthRange: $range.is}}
cases:
  less: {expect: {golden: true, drawn: $range.before}}
  greater:
    objects: {left: &greater {state: {ZTest: Greater}}, right: *greater}
    expect: {golden: true, drawn: $range.behind}
  stored:
    objects: {wall: null, probe: {position: [0, -0.25, 0.1], scale: [1, 0.5, 1], state: {ZWrite: Off}}}
    expect:
      golden: true
      pixels: [{rect: [0, 0, 4, 8], depth: $range.left}, {rect: [4, 0, 4, 8], depth: $range.right}]
