description: The argument "$form.is", as the $place argument of a second stage
# The first stage gives t * p = (0.08, 0.12, 0.32, 0.12). The second stage's texture is white in the top left quarter
# alone, so there both products equal the argument.
extends: _inputs.yaml
matrix:
  source:
    primary:  {plain: [0.2, 0.6, 0.4, 0.2], inverse: [0.8, 0.4, 0.6, 0.8], a: 0.2, not_a: 0.8}
    constant: {plain: [0.6, 0.4, 0.2, 0.4], inverse: [0.4, 0.6, 0.8, 0.6], a: 0.4, not_a: 0.6}
    previous: {plain: [0.08, 0.12, 0.32, 0.12], inverse: [0.92, 0.88, 0.68, 0.88], a: 0.12, not_a: 0.88}
  form:
    plain:           {is: "$source ", gives: $source.plain}
    one-minus:       {is: one - $source, gives: $source.inverse}
    alpha:           {is: $source alpha, gives: [$source.a, $source.a, $source.a, $source.a]}
    one-minus-alpha: {is: one - $source alpha, gives: [$source.not_a, $source.not_a, $source.not_a, $source.not_a]}
  place: {first: {is: $form.is * texture}, second: {is: texture alpha * $form.is}}
objects:
  swatch:
    properties: {_Detail: {pixels: [["#ffffffff", "#ff8040c0"], ["#80ffc080", "#4080ffe0"]], filter: point}}
    state:
      SetTexture:
        - {texture: _MainTex}
        - {texture: _Detail, constantColor: [0.6, 0.4, 0.2, 0.4], combine: $place.is}
expect: {golden: true, pixels: [{rect: [0, 0, 4, 4], color: $form.gives, within: 1}]}
