description: A checker of $cells cells a side drops exactly half, starting with the top left cell
extends: _sprite.yaml
matrix: {cells: [2, 4, 8, 16]}
objects: {sprite: {properties: {cells: $cells}, state: {Program: {fragment: checker}}}}
expect:
  golden: true
  drawn: 128
  pixels: [{at: [0, 0], color: "#203050", depth: 1}, {at: [15, 0], color: "#ffc040", depth: 0.5}]
