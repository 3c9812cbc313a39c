description: A float test tells 0.2495, 0.25 and 0.252 apart, and an 8-bit test takes all three for step 64
# Only the first two columns are near the reference, so most of the picture is decided on a GPU of either kind.
tags: [alpha-test]
target: {size: [8, 8]}
matrix:
  op:  # The next two columns are ties, and the last four are above.
    Less:     {float: 8, unorm8: 0}
    Equal:    {float: 16, unorm8: 32}
    LEqual:   {float: 24, unorm8: 32}
    Greater:  {float: 40, unorm8: 32}
    NotEqual: {float: 48, unorm8: 32}
    GEqual:   {float: 56, unorm8: 64}
objects:
  - {position: [-0.4375, 0, 0], scale: [0.125, 1, 1], color: [1, 0, 0, 0.2495], state: &test {AlphaTest: $op 0.25}}
  - {position: [-0.3125, 0, 0], scale: [0.125, 1, 1], color: [0, 0, 1, 0.252], state: *test}
  - {position: [-0.125, 0, 0], scale: [0.25, 1, 1], color: [0, 1, 0, 0.25], state: *test}
  - {position: [0.25, 0, 0], scale: [0.5, 1, 1], color: [1, 1, 0, 0.75], state: *test}
cases:
  float: {expect: {golden: true, drawn: $op.float}}
  unorm8: {target: {alpha_test: unorm8}, expect: {golden: true, drawn: $op.unorm8}}
