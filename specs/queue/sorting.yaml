description: Above queue 2500 panes go far to near, and up to it in the file's order
# Each pane is blended at 0.6, so the last one drawn gives 0.6 of its colour, the one before 0.24 and the first 0.096.
tags: [queue, blend]
target: {size: [16, 16]}
camera: $camera
matrix:
  depths:  # Of the red, green and blue pane.
    rgb: {r: -0.3, g: 0, b: 0.3, sorted: [0.6, 0.24, 0.096]}
    gbr: {r: 0.3, g: -0.3, b: 0, sorted: [0.096, 0.6, 0.24]}
    brg: {r: 0, g: 0.3, b: -0.3, sorted: [0.24, 0.096, 0.6]}
    grb: {r: 0, g: -0.3, b: 0.3, sorted: [0.24, 0.6, 0.096]}
  queue: {"2500": {is: 2500, gives: [0.096, 0.24, 0.6]}, "2501": {is: 2501, gives: $depths.sorted}}
  camera: {ortho: {ortho: 0.5}, perspective: {position: [0, 0, -1.3], fov: 45}}
objects:
  - {position: [-0.125, 0.125, $depths.r], color: [1, 0, 0, 0.6], scale: 0.625, queue: $queue.is,
     state: &pane {ZWrite: Off, Blend: "SrcAlpha OneMinusSrcAlpha, Zero One"}}
  - {position: [0.125, 0.0625, $depths.g], color: [0, 1, 0, 0.6], scale: 0.625, queue: $queue.is, state: *pane}
  - {position: [0, -0.125, $depths.b], color: [0, 0, 1, 0.6], scale: 0.625, queue: $queue.is, state: *pane}
expect: {golden: true, pixels: [{rect: [7, 7, 2, 2], color: $queue.gives, within: 1}]}
