description: Ordered dither at level $level, one cell to a pixel
# With floor, level n drops n of each 16 pixels. With round, every coordinate ends in .5 and goes to the even side, so
# only the thresholds 0 to 3 are read, 4 times each. That hangs on exact ties, so on a GPU it is undecided.
extends: _sprite.yaml
matrix:
  level:
    {0: {floor: 256, round: 256}, 1: {floor: 240, round: 192}, 2: {floor: 224, round: 128}, 3: {floor: 208, round: 64},
     4: {floor: 192, round: 0}, 5: {floor: 176, round: 0}, 6: {floor: 160, round: 0}, 7: {floor: 144, round: 0},
     8: {floor: 128, round: 0}, 9: {floor: 112, round: 0}, 10: {floor: 96, round: 0}, 11: {floor: 80, round: 0},
     12: {floor: 64, round: 0}, 13: {floor: 48, round: 0}, 14: {floor: 32, round: 0}, 15: {floor: 16, round: 0},
     16: {floor: 0, round: 0}}
objects: {sprite: {properties: {level: "$level "}}}
cases:
  floor: {objects: {sprite: {state: {Program: {fragment: bayer_floor}}}}, expect: {golden: true, drawn: $level.floor}}
  round: {objects: {sprite: {state: {Program: {fragment: bayer_round}}}}, expect: {golden: true, drawn: $level.round}}
  round-magnified:  # At 4 pixels to a cell nothing ties, and round only shifts the pattern by half a cell.
    objects: {sprite: {properties: {cells: 4}, state: {Program: {fragment: bayer_round}}}}
    expect: {golden: true, drawn: $level.floor}
