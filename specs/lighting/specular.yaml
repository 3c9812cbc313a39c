description: A highlight of shininess $shininess.is from $from, with SeparateSpecular $separate
# The texture is (0, 1, 1), so red shows a highlight only if it is added after the stage. From the side N.h^2 is 0.9.
extends: _wall.yaml
lights: [{direction: $from.is, intensity: 2}]
matrix:
  shininess:  # The exponents are 2, 8 and 32.
    low:    {is: 0.015625, aside: 0.72}
    middle: {is: 0.0625, aside: 0.525}
    high:   {is: 0.25, aside: 0.148}
  from:
    ahead:  {is: [0, 0, 1], highlight: 0.8, diffuse: 0.5}
    aside:  {is: [0.6, 0, 0.8], highlight: $shininess.aside, diffuse: 0.4}
    behind: {is: [0.96, 0, -0.28], highlight: 0, diffuse: 0}
  separate: {"On": {is: On, red: $from.highlight}, "Off": {is: Off, red: 0}}
objects:
  wall: &shiny
    properties: {_MainTex: {pixels: [[[0, 1, 1]]], filter: point}}
    state:
      Material: {Diffuse: [0, 0, 0.5], Specular: [0.8, 0.8, 0], Shininess: $shininess.is}
      SeparateSpecular: $separate.is
      SetTexture: [{texture: _MainTex}]
  ball: *shiny
expect: {golden: true, pixels: [{at: [10, 10], color: [$separate.red, $from.highlight, $from.diffuse], within: 1}]}
