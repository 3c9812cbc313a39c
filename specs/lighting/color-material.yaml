description: ColorMaterial $terms takes its terms from the vertex colour (0.8, 0.4, 0, 0.6), on a wall scaled by $scale
# Normals are of unit length again after a scale, so the middle pixel does not depend on it.
extends: _wall.yaml
ambient: [0.5, 0.5, 0.5]
lights: [{direction: [0, -0.6, 0.8], intensity: 1.25}]
matrix:
  terms:  # The light gives half of Diffuse, and the ambient a quarter of Ambient.
    "Off":             {gives: [0.1, 0.2, 0.6, 1]}
    AmbientAndDiffuse: {gives: [0.6, 0.3, 0.2, 0.6]}
    Emission:          {gives: [0.9, 0.6, 0.4, 1]}
  scale: {even: [0.3, 0.3, 0.3], uneven: [0.05, 2, 0.2], mirrored: [-0.1, 0.1, 0.05]}
objects:
  wall: &painted
    color: [0.8, 0.4, 0, 0.6]
    state: {ColorMaterial: "$terms ", Material: {Diffuse: [0, 0.4, 0.8], Ambient: [0.4, 0, 0], Emission: [0, 0, 0.2]}}
    scale: $scale
  ball: {<<: *painted, scale: [0.4, 0.2, 0.3]}
expect: {golden: true, pixels: [{at: [10, 10], color: $terms.gives, within: 1}]}
