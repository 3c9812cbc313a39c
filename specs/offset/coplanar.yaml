description: A second pass with Offset $offset.is over a $slope surface, under ZTest $op
# The factor does nothing on a surface that faces the camera, and outweighs the units on one that leans.
tags: [offset, multi-pass]
target: {size: [16, 16]}
matrix:
  op:
    Less:    {is: Less, nearer: &second "#40ff80", level: &first "#c03030", farther: *first}
    LEqual:  {is: LEqual, nearer: *second, level: *second, farther: *first}
    Greater: {is: Greater, nearer: *first, level: *first, farther: *second}
  offset:
    none:            {is: "0, 0", flat: &level $op.level, leaning: *level}
    unit-nearer:     {is: "0, -1", flat: &nearer $op.nearer, leaning: *nearer}
    units-farther:   {is: "0, 16", flat: &farther $op.farther, leaning: *farther}
    both-nearer:     {is: "-1, -1", flat: *nearer, leaning: *nearer}
    both-farther:    {is: "1, 1", flat: *farther, leaning: *farther}
    factor-nearer:   {is: "-1, 0", flat: *level, leaning: *nearer}
    factor-farther:  {is: "1, 0", flat: *level, leaning: *farther}
    opposite-signs:  {is: "-1, 16", flat: *farther, leaning: *nearer}
  slope:
    flat:    {rotation: [0, 0, 20], shows: $offset.flat}
    leaning: {rotation: [25, 30, 0], shows: $offset.leaning}
    grazing: {rotation: [70, 0, 0], shows: $offset.leaning}
objects:
  - {position: [0, 0, -0.6], rotation: $slope.rotation, scale: 0.8,
     passes: [{Color: *first}, {Color: *second, ZTest: $op.is, Offset: $offset.is}]}
expect: {golden: true, pixels: [{rect: [6, 7, 4, 2], color: $slope.shows}]}
