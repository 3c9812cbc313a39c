# The scene in which a shader or a material is shown: a lit sphere beside a quad.
target: {size: [256, 128], clear: {color: [0.2, 0.3, 0.45]}}
camera: {position: [0, 0, -3], fov: 24}
ambient: [0.2, 0.2, 0.2]
lights:
  - {type: directional, direction: [0.5, -0.6, 1], intensity: 0.7}
  - {type: point, color: [0.5, 0.4, 0.3], position: [1, -1, -1.5], range: 8}
time: 1
objects:
  sphere: {mesh: sphere, position: [-0.6, 0, 0]}
  quad: {mesh: quad, position: [0.6, 0, 0]}
