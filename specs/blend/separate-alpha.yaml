description: The factors after the comma, $src $dst, blend alpha and leave the colour to the first pair
# s over d is (0.56, 0.48, 0.52). Where d is 0 the colour is 0.6 s, and where s is 0 it is d.
extends: _swatches.yaml
matrix:
  src:  # 0.6 times the factor, where d is 0
    {Zero: {a: 0}, One: {a: 0.6}, SrcColor: {a: 0.36}, OneMinusSrcAlpha: {a: 0.24}, DstAlpha: {a: 0},
     OneMinusDstColor: {a: 0.6}, SrcAlphaSaturate: {a: 0.6}}
  dst:  # 0.8 times the factor, where s is 0
    {Zero: {a: 0}, One: {a: 0.8}, SrcAlpha: {a: 0}, OneMinusSrcColor: {a: 0.8}, DstColor: {a: 0.64},
     OneMinusDstAlpha: {a: 0.16}}
objects: {source: {state: {Blend: "SrcAlpha OneMinusSrcAlpha, $src $dst"}}}
expect:
  golden: true
  pixels: [{at: [0, 2], color: [0.48, 0.24, 0.12, $src.a]}, {at: [2, 0], color: [0.2, 0.6, 1, $dst.a]}]
