# Three stripes whose alpha is just below the reference, equal to it, and just above it. Each stripe holds that alpha
# in every source, and each source has a colour of its own. The last row is drawn untested, after the stripes.
tags: [alpha-test]
target: {size: [8, 8]}
matrix:
  op:
    Never:    {below: &gone "#000000ff", tie: *gone, above: *gone}
    Less:     {below: &below "#${source.rgb}${ref.below}", tie: *gone, above: *gone}
    Equal:    {below: *gone, tie: &tie "#${source.rgb}${ref.tie}", above: *gone}
    LEqual:   {below: *below, tie: *tie, above: *gone}
    Greater:  {below: *gone, tie: *gone, above: &above "#${source.rgb}${ref.above}"}
    NotEqual: {below: *below, tie: *gone, above: *above}
    GEqual:   {below: *gone, tie: *tie, above: *above}
    Always:   {below: *below, tie: *tie, above: *above}
  source:
    texture:  {rgb: 33cc66, combine: texture, lit: Off}
    vertex:   {rgb: ff9933, combine: primary, lit: Off}
    constant: {rgb: 3399ff, combine: constant, lit: Off}
    material: {rgb: ff33ff, combine: primary, lit: On}
objects:
  below:
    position: [-0.3125, 0, 0]
    scale: [0.375, 1, 1]
    color: "#ff9933${ref.below}"
    properties: {_Tint: "#3399ff${ref.below}", _MainTex: {pixels: [["#33cc66${ref.below}"]], filter: point}}
    state: &tested
      AlphaTest: $op $ref.value
      Lighting: $source.lit
      Material: {Diffuse: [_Tint], Emission: [1, 0.2, 1]}
      SetTexture: [{texture: _MainTex, constantColor: [_Tint], combine: $source.combine}]
  tie:
    scale: [0.25, 1, 1]
    color: "#ff9933${ref.tie}"
    properties: {_Tint: "#3399ff${ref.tie}", _MainTex: {pixels: [["#33cc66${ref.tie}"]], filter: point}}
    state: *tested
  above:
    position: [0.3125, 0, 0]
    scale: [0.375, 1, 1]
    color: "#ff9933${ref.above}"
    properties: {_Tint: "#3399ff${ref.above}", _MainTex: {pixels: [["#33cc66${ref.above}"]], filter: point}}
    state: *tested
  untested: {position: [0, -0.4375, -0.5], scale: [1, 0.125, 1], color: *tie}
expect:
  golden: true
  pixels:
    - {rect: [0, 0, 3, 7], color: $op.below}
    - {rect: [3, 0, 2, 7], color: $op.tie}
    - {rect: [5, 0, 3, 7], color: $op.above}
    - {rect: [0, 7, 8, 1], color: *tie}
