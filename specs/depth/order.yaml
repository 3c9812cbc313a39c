description: Three layers of one mesh, in the order $order. Each triangle meets the depth that the one before it left
# The near (red), middle (green) and far (blue) layer overlap in every combination, and add up where they pass.
tags: [depth]
target: {size: [8, 8]}
matrix:
  order:
    near-middle-far:
      {is: [&n [0, 1, 2], &m [3, 4, 5], &f [6, 7, 8]], less: [1, 0, 0], greater: [1, 1, 1], last: [0, 0, 1]}
    near-far-middle: {is: [*n, *f, *m], less: [1, 0, 0], greater: [1, 0, 1], last: [0, 1, 0]}
    middle-near-far: {is: [*m, *n, *f], less: [1, 1, 0], greater: [0, 1, 1], last: [0, 0, 1]}
    middle-far-near: {is: [*m, *f, *n], less: [1, 1, 0], greater: [0, 1, 1], last: [1, 0, 0]}
    far-near-middle: {is: [*f, *n, *m], less: [1, 0, 1], greater: [0, 0, 1], last: [0, 1, 0]}
    far-middle-near: {is: [*f, *m, *n], less: [1, 1, 1], greater: [0, 0, 1], last: [1, 0, 0]}
objects:
  layers:
    mesh:
      positions: [[-0.5, -0.4, -0.5], [-0.5, 0.5, -0.5], [0.7, 0.03, -0.5],
                  [0.5, 0.5, 0], [0.5, -0.4, 0], [-0.7, 0.2, 0],
                  [0.45, -0.5, 0.5], [-0.45, -0.5, 0.5], [0.02, 0.7, 0.5]]
      colors: [&red [1, 0, 0], *red, *red, &green [0, 1, 0], *green, *green, &blue [0, 0, 1], *blue, *blue]
      triangles: $order.is
    state: {Blend: One One}
cases:
  less:
    objects: {layers: {state: {ZTest: Less}}}
    expect: {golden: true, pixels: [{rect: &middle [3, 3, 2, 1], color: $order.less, depth: 0.25}]}
  greater:
    target: {clear: {depth: 0}}
    objects: {layers: {state: {ZTest: Greater}}}
    expect: {golden: true, pixels: [{rect: *middle, color: $order.greater, depth: 0.75}]}
  not-equal:  # The middle layer ties with the cleared depth, and passes only where another has changed it.
    target: {clear: {depth: 0.5}}
    objects: {layers: {state: {ZTest: NotEqual, Blend: Off}}}
    expect: {golden: true, pixels: [{rect: *middle, color: $order.last}]}
