description: Lights and ambient count half. Red shows the diffuse term, green the ambient one and blue the emission
extends: _wall.yaml
ambient: [1, $ambient.is, 1]
lights: [{direction: $from.is, intensity: $intensity.is}]
matrix:
  from:  # 0.8 N.l / 2, at intensity 1, 2 and 4
    ahead:  {is: [0, 0, 1], x1: 0.4, x2: 0.8, x4: 1}
    left:   {is: [0.6, 0, 0.8], x1: 0.32, x2: 0.64, x4: 1}
    above:  {is: [0, -4, 3], x1: 0.24, x2: 0.48, x4: 0.96}
    behind: {is: [-0.8, 0, -0.6], x1: 0, x2: 0, x4: 0}
  intensity: {"1": {is: 1, red: $from.x1}, "2": {is: 2, red: $from.x2}, "4": {is: 4, red: $from.x4}}
  ambient: {dim: {is: 0.2, green: 0.08}, bright: {is: 1, green: 0.4}}
  material:
    matt:    {is: {Diffuse: [0.8, 0, 0, 0.6], Ambient: [0, 0.8, 0, 0.2]}, blue: 0}
    glowing: {is: {Diffuse: [0.8, 0, 0, 0.6], Ambient: [0, 0.8, 0], Emission: [0, 0, 0.6, 0.2]}, blue: 0.6}
objects: {wall: &painted {state: {Material: $material.is}}, ball: *painted}
expect: {golden: true, pixels: [{at: [10, 10], color: [$intensity.red, $ambient.green, $material.blue, 0.6]}]}
