description: An edge through a row of pixel centres covers them if it is a top or a left edge
# One unit is one pixel. The 12 x 12 square is moved right and down. Vertices snap to 1/256 of a pixel.
tags: [fill-rule]
target: {size: [16, 16]}
camera: {ortho: 8}
matrix:
  right:
    short:   {by: 0.25, first: 2, tint: 0.2}
    on:      {by: 0.5, first: 2, tint: 0.4}
    snapped: {by: 0.501, first: 2, tint: 0.6}
    a-step-past: {by: 0.503, first: 3, tint: 0.8}
    past:    {by: 0.75, first: 3, tint: 1}
  down:
    short:   {by: -0.25, first: 2, tint: 0.2}
    on:      {by: -0.5, first: 2, tint: 0.4}
    snapped: {by: -0.501, first: 2, tint: 0.6}
    a-step-past: {by: -0.503, first: 3, tint: 0.8}
    past:    {by: -0.75, first: 3, tint: 1}
objects: [{position: [$right.by, $down.by, 0], scale: 12, color: &tint [$right.tint, $down.tint, 0.6]}]
expect: {golden: true, drawn: 144, pixels: [{rect: [$right.first, $down.first, 12, 12], color: *tint}]}
