description: ZTest $op with ZWrite $write, for a fragment that is nearer than the stored depth, as near, and farther
# Depth is (z + 1) / 2. The steps lie at 0.25, 0.5 and 0.75, and the wall at 0.5. The last two rows show the stored
# depth as colour: they turn white where it is above 0.375, and above 0.625.
tags: [depth]
target: {size: [8, 8], clear: {depth: $stored.clear}}
matrix:
  op:
    Never:    {is: Never, less: &kept $stored.kept, equal: *kept, greater: *kept}
    Less:     {is: Less, less: &less $write.less, equal: *kept, greater: *kept}
    Equal:    {is: Equal, less: *kept, equal: &equal {color: "#40ff40", depth: 0.5}, greater: *kept}
    LEqual:   {is: LEqual, less: *less, equal: *equal, greater: *kept}
    Greater:  {is: Greater, less: *kept, equal: *kept, greater: &greater $write.greater}
    NotEqual: {is: NotEqual, less: *less, equal: *kept, greater: *greater}
    GEqual:   {is: GEqual, less: *kept, equal: *equal, greater: *greater}
    Always:   {is: Always, less: *less, equal: *equal, greater: *greater}
  write:
    "On":  {is: On, less: {color: "#ff4040", depth: 0.25}, greater: {color: "#4080ff", depth: 0.75}}
    "Off": {is: Off, less: {color: "#ff4040", depth: 0.5}, greater: {color: "#4080ff", depth: 0.5}}
  stored:
    drawn:     {clear: 1, wall: {ColorMask: RGBA}, kept: {color: "#606060", depth: 0.5}}
    invisible: {clear: 1, wall: {ColorMask: 0}, kept: {color: "#000000", depth: 0.5}}
    forced:    {clear: 0, wall: {ZTest: Always, Color: "#604020"}, kept: {color: "#604020", depth: 0.5}}
    behind:    {clear: 0.125, wall: {ZTest: Greater, Color: "#204060"}, kept: {color: "#204060", depth: 0.5}}
objects:
  - {color: "#606060", state: $stored.wall}
  - {position: [-0.3125, 0, -0.5], scale: [0.375, 1, 1], color: "#ff4040",
     state: &test {ZTest: $op.is, ZWrite: $write.is}}
  - {scale: [0.25, 1, 1], color: "#40ff40", state: *test}
  - {position: [0.3125, 0, 0.5], scale: [0.375, 1, 1], color: "#4080ff", state: *test}
  - {position: [0, -0.3125, -0.25], scale: [1, 0.125, 1], state: {ZWrite: Off}}
  - {position: [0, -0.4375, 0.25], scale: [1, 0.125, 1], state: {ZWrite: Off}}
expect:
  golden: true
  pixels:
    - {rect: [0, 0, 3, 6], color: $op.less.color, depth: $op.less.depth}
    - {rect: [3, 0, 2, 6], color: $op.equal.color, depth: $op.equal.depth}
    - {rect: [5, 0, 3, 6], color: $op.greater.color, depth: $op.greater.depth}
