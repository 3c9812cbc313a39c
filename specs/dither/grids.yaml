description: The 4 x 4 pattern of level $level, against one worked out from the table of thresholds
extends: _sprite.yaml
_: [&o "#203050", &X "#ffc040"]
matrix:
  level:
    1:  {grid: [[*o, *X, *X, *X], [*X, *X, *X, *X], [*X, *X, *X, *X], [*X, *X, *X, *X]]}
    6:  {grid: [[*o, *X, *o, *X], [*X, *o, *X, *X], [*o, *X, *o, *X], [*X, *X, *X, *o]]}
    11: {grid: [[*o, *o, *o, *o], [*X, *o, *X, *o], [*o, *X, *o, *o], [*X, *o, *X, *o]]}
cases:
  worked-out:
    objects:
      - properties: {_MainTex: {pixels: $level.grid, filter: point, scale: 4}}
        state: {SetTexture: [{texture: _MainTex, combine: texture}]}
  dithered:
    objects: {sprite: {properties: {level: "$level "}, state: {Program: {fragment: bayer_floor}}}}
    expect: {golden: true, same_as: worked-out}
