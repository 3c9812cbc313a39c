description: Front faces compare with $front and back faces with $back
# The upper half is a front face and the lower a back face. Ref 0x5a is above one column, equals one and is below two.
extends: _columns.yaml
matrix:
  front: &compares
    {Less: {is: Less, tie: &no "#000000"}, Equal: {is: Equal, tie: &yes "#40ff80"}, LEqual: {is: LEqual, tie: *yes},
     Greater: {is: Greater, tie: *no}, NotEqual: {is: NotEqual, tie: *no}, GEqual: {is: GEqual, tie: *yes}}
  back: *compares
objects:
  tested:
    mesh:
      positions: [[-0.5, 0.5, 0], [0.5, 0.5, 0], [-0.5, 0, 0], [0.5, 0, 0], [-0.5, -0.5, 0], [0.5, -0.5, 0]]
      triangles: [[0, 1, 2], [1, 3, 2], [2, 4, 3], [3, 4, 5]]
    color: *yes
    state: {Cull: Off, Stencil: {Ref: 90, CompFront: $front.is, CompBack: $back.is}}
  shown: null
expect: {golden: true, pixels: [{rect: [2, 0, 2, 4], color: $front.tie}, {rect: [2, 4, 2, 4], color: $back.tie}]}
