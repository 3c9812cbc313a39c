description: $fog fog on a wall at distance $distance.is, set by the $set. It leaves alpha alone
# The fog differs from the wall only in having no red, so red is the share of the wall that is left. The middle pixel
# lies on a vertex. The corners are farther from the eye, and so foggier.
tags: [fog]
target: {size: [21, 21]}
camera: {position: [0, 0, 0], look_at: [0, 0, 1], fov: 80}
fog: $set.scene
matrix:
  fog:  # The share at distances 1, 2 and 4.
    linear:      {mode: Linear, range: "0, 5", density: 1, at1: 0.8, at2: 0.6, at4: 0.2}
    linear-late: {mode: Linear, range: "1.25, 5", density: 1, at1: 1, at2: 0.8, at4: 0.267}
    linear-short: {mode: Linear, range: "0.5, 3", density: 1, at1: 0.8, at2: 0.4, at4: 0}
    exp-thin:    {mode: Exp, range: "0, 1", density: 0.1, at1: 0.905, at2: 0.819, at4: 0.670}
    exp-thick:   {mode: Exp, range: "0, 1", density: 0.5, at1: 0.607, at2: 0.368, at4: 0.135}
    exp2-thin:   {mode: Exp2, range: "0, 1", density: 0.2, at1: 0.961, at2: 0.852, at4: 0.527}
    exp2-thick:  {mode: Exp2, range: "0, 1", density: 0.4, at1: 0.852, at2: 0.527, at4: 0.077}
  distance: {"1": {is: 1, left: $fog.at1}, "2": {is: 2, left: $fog.at2}, "4": {is: 4, left: $fog.at4}}
  set:
    scene: {scene: {mode: $fog.mode, range: $fog.range, density: $fog.density, color: [0, 1, 0, 0.2]}, pass: {},
            blue: 0}
    pass:
      scene: {mode: exp, density: 9, color: [1, 0, 0]}
      pass: {Fog: {Mode: $fog.mode, Range: $fog.range, Density: $fog.density, Color: [0, 1, 1, 0.2]}}
      blue: 1
objects:
  - {mesh: plane, position: [0, 0, $distance.is], rotation: [-90, 0, 0], scale: 0.42, color: [1, 1, $set.blue, 0.6],
     state: $set.pass}
expect: {golden: true, pixels: [{at: [10, 10], color: [$distance.left, 1, $set.blue, 0.6], within: 1}]}
