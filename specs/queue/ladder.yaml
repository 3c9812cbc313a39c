description: A bar in the queue $queue shows over the rungs of earlier queues, wherever the file lists it
# Nothing tests depth. The rungs are Background, Geometry, AlphaTest, Transparent and Overlay, 2 pixels each. The bar
# is nearer than they are, so it wins a tie above 2500. Up to 2500 the file's order breaks a tie.
tags: [queue]
target: {size: [10, 10]}
matrix:
  queue:  # How many pixels of the bar show, if it is listed first and if it is listed last.
    "999":         {first: 0, last: 0}
    Background:    {first: 0, last: 2}
    Geometry-1:    {first: 2, last: 2}
    Geometry:      {first: 2, last: 4}
    Geometry+1:    {first: 4, last: 4}
    "2450":        {first: 4, last: 6}
    AlphaTest+50:  {first: 6, last: 6}
    Transparent:   {first: 8, last: 8}
    Overlay-1:     {first: 8, last: 8}
    Overlay:       {first: 10, last: 10}
_rungs:
  - &overlay {queue: Overlay, position: [0.4, 0, 0], scale: &rung [0.2, 1, 1], color: &black [0, 0, 0],
              state: &untested {ZTest: Always}}
  - &geometry {position: [-0.2, 0, 0], scale: *rung, color: *black, state: *untested}
  - &transparent {queue: Transparent, position: [0.2, 0, 0], scale: *rung, color: *black, state: *untested}
  - &background {queue: Background, position: [-0.4, 0, 0], scale: *rung, color: *black, state: *untested}
  - &cutout {queue: AlphaTest, scale: *rung, color: *black, state: *untested}
  - &bar {queue: "$queue ", position: [0, 0.05, -0.5], scale: [1, 0.1, 1], color: "#ffc000", state: *untested}
cases:
  first:
    objects: [*bar, *overlay, *geometry, *transparent, *background, *cutout]
    expect: {golden: true, drawn: $queue.first}
  last:
    objects: [*overlay, *geometry, *transparent, *background, *cutout, {<<: *bar, color: "#40ff80"}]
    expect: {golden: true, drawn: $queue.last}
