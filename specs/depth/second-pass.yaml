description: A second pass over the same $mesh ties in depth everywhere, so ZTest $op draws all of it or none
tags: [depth, multi-pass]
target: {size: [24, 24]}
camera: {position: [0.4, 0.9, -2.3], fov: 40}
matrix:
  op:  # With the number that a property would hold.
    Disabled: {number: 0, shows: &second "#40ff80"}
    Never:    {number: 1, shows: &first "#c03030"}
    Less:     {number: 2, shows: *first}
    Equal:    {number: 3, shows: *second}
    LEqual:   {number: 4, shows: *second}
    Greater:  {number: 5, shows: *first}
    NotEqual: {number: 6, shows: *first}
    GEqual:   {number: 7, shows: *second}
    Always:   {number: 8, shows: *second}
  mesh: [cube, sphere]
objects:
  - {mesh: $mesh, rotation: [10, 30, 5], properties: {_ZTest: $op.number},
     passes: [{Color: *first}, {Color: *second, ZTest: [_ZTest]}]}
expect: {golden: true, pixels: [{rect: [8, 8, 8, 8], color: $op.shows}]}
