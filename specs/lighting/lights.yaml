description: The light from $light, on a $material wall
# Point lights fall off as 1 / (1 + 25 d^2 / range^2), spots fade from a quarter to half their angle, and lights add.
extends: _wall.yaml
lights: $light.are
matrix:
  light:
    none:        {are: [], gives: 0}
    point-near:  {are: [{type: point, position: [0, 0, -0.4], range: 2, intensity: 2}], gives: 0.5}
    point-far:   {are: [{type: point, position: [0, 0, -1], range: 2.5, intensity: 4}], gives: 0.4}
    point-wide:  {are: [{type: point, position: [0, 0, -1], range: 10}], gives: 0.4}
    point-aside: {are: [{type: point, position: [0.4, 0, -0.3], range: 2.5, intensity: 4}], gives: 0.6}
    point-past-range: {are: [{type: point, position: [-0.3, -0.3, -0.7], range: 0.79, intensity: 30}], gives: 0}
    spot-on-axis: {are: [{type: spot, position: [0, 0, -1], direction: [0, 0, 1], angle: 50, range: 10, intensity: 2}],
                   gives: 0.8}
    spot-in-fade:  # (0.8 - cos 60) / (cos 30 - cos 60) = 0.8196
      {are: [{type: spot, position: [0, 0, -1], direction: [0.6, 0, 0.8], angle: 120, range: 10, intensity: 2}],
       gives: 0.656}
    two:   {are: [{direction: [0.6, 0, 0.8]}, {direction: [0, 0.8, 0.6]}], gives: 0.7}
    eight: {are: [&dim {direction: [0, -0.6, 0.8], intensity: 0.25}, *dim, *dim, *dim, *dim, *dim, *dim, *dim],
            gives: 0.8}
  material:
    white: {is: {Diffuse: [1, 1, 1], Emission: [0, 0, 0]}, gives: [$light.gives, $light.gives, $light.gives]}
    red:   {is: {Diffuse: [1, 0, 0], Emission: [0, 0, 0.2]}, gives: [$light.gives, 0, 0.2]}
objects: {wall: &painted {state: {Material: $material.is}}, ball: *painted}
expect: {golden: true, pixels: [{at: [10, 10], color: $material.gives, within: 1}]}
