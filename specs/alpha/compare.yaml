description: AlphaTest $op $ref.value on the $source's alpha, one 8-bit step below the reference, at it and above it
extends: _stripes.yaml
matrix:
  ref:  # Each is a whole number of steps: 51, 102, 153 and 204 of 255.
    0.2: {value: 0.2, below: 32, tie: 33, above: 34}
    0.4: {value: 0.4, below: 65, tie: 66, above: 67}
    0.6: {value: 0.6, below: 98, tie: 99, above: 9a}
    0.8: {value: 0.8, below: cb, tie: cc, above: cd}
