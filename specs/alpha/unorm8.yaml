description: An 8-bit test rounds the reference $ref.value to a step, so that the $source's alpha can tie with it
extends: _stripes.yaml
target: {alpha_test: unorm8}
matrix:
  ref:  # Times 255 these are 63.75, 84.15 and 191.25, so one rounds up and two round down.
    0.25: {value: 0.25, below: 3f, tie: 40, above: 41}
    0.33: {value: 0.33, below: 53, tie: 54, above: 55}
    0.75: {value: 0.75, below: be, tie: bf, above: c0}
