description: Where Offset $offset.is puts a second pass of the same triangles. Green is nearer, grey level, blue farther
# The factor does nothing on the left quad, which faces the camera. On the right one it outweighs the units.
tags: [offset, multi-pass]
target: {size: [24, 16]}
matrix:
  offset:
    none:           {is: "0, 0", flat: &level "#808080", leaning: *level}
    unit-nearer:    {is: "0, -1", flat: &nearer "#40ff80", leaning: *nearer}
    units-farther:  {is: "0, 16", flat: &farther "#4080ff", leaning: *farther}
    both-nearer:    {is: "-1, -1", flat: *nearer, leaning: *nearer}
    both-farther:   {is: "1, 1", flat: *farther, leaning: *farther}
    factor-nearer:  {is: "-1, 0", flat: *level, leaning: *nearer}
    factor-farther: {is: "1, 0", flat: *level, leaning: *farther}
    minus-plus:     {is: "-1, 16", flat: *farther, leaning: *nearer}
    plus-minus:     {is: "1, -16", flat: *nearer, leaning: *farther}
  lean: {sideways: [0, 40, 0], backwards: [35, 0, 0], both-ways: [-25, -30, 10], grazing: [70, 0, 0]}
objects:
  - position: [-0.375, 0, -0.6]
    scale: 0.625
    passes: &passes
      - {Color: "#c03030"}
      - {Color: *nearer, ZTest: Less, ZWrite: Off, Offset: $offset.is}
      - {Color: *level, ZTest: Equal, ZWrite: Off, Offset: $offset.is}
      - {Color: *farther, ZTest: Greater, ZWrite: Off, Offset: $offset.is}
  - {position: [0.375, 0, -0.6], rotation: $lean, scale: 0.625, passes: *passes}
expect:
  golden: true
  pixels: [{rect: [4, 7, 4, 2], color: $offset.flat}, {rect: [16, 7, 4, 2], color: $offset.leaning}]
