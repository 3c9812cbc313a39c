description: Three layers of one mesh, in the order $order, under ZTest $op with ZWrite $write
# The near (red, 0.25), middle (green, 0.45) and far (blue, 0.75) layer overlap in every combination, on a target
# cleared to 0.6. Each triangle meets the depth that the one before it left.
tags: [depth]
target: {size: [8, 8], clear: {depth: 0.6}}
matrix:
  order:  # Of the three, and of the two that are nearer than 0.6, which comes last.
    near-middle-far: {is: [&n [0, 1, 2], &m [3, 4, 5], &f [6, 7, 8]], last: &blue "#4080ff", last_nearer: &green "#40ff40"}
    near-far-middle: {is: [*n, *f, *m], last: *green, last_nearer: *green}
    middle-near-far: {is: [*m, *n, *f], last: *blue, last_nearer: &red "#ff4040"}
    middle-far-near: {is: [*m, *f, *n], last: *red, last_nearer: *red}
    far-near-middle: {is: [*f, *n, *m], last: *green, last_nearer: *green}
    far-middle-near: {is: [*f, *m, *n], last: *red, last_nearer: *red}
  op:
    Less:     {is: Less, written: *red, unwritten: $order.last_nearer}
    Greater:  {is: Greater, written: *blue, unwritten: *blue}
    NotEqual: {is: NotEqual, written: $order.last, unwritten: $order.last}
    Always:   {is: Always, written: $order.last, unwritten: $order.last}
  write: {"On": {is: On, shows: $op.written}, "Off": {is: Off, shows: $op.unwritten}}
objects:
  - mesh:
      positions: [[-0.5, -0.4, -0.5], [-0.5, 0.5, -0.5], [0.7, 0.03, -0.5],
                  [0.5, 0.5, -0.1], [0.5, -0.4, -0.1], [-0.7, 0.2, -0.1],
                  [0.45, -0.5, 0.5], [-0.45, -0.5, 0.5], [0.02, 0.7, 0.5]]
      colors: [*red, *red, *red, *green, *green, *green, *blue, *blue, *blue]
      triangles: $order.is
    state: {ZTest: $op.is, ZWrite: $write.is}
expect: {golden: true, pixels: [{rect: [3, 3, 2, 1], color: $write.shows}]}
