description: What becomes of NaN, infinity and values out of range. The left half shows $f.is
# _Zero is a uniform, so that no compiler can work these out beforehand.
tags: [program]
target: {size: [8, 8]}
matrix:
  f:
    stored:       {is: "float4(nan, inf, -inf, 7)", gives: [0, 1, 0, 1]}
    min-max:      {is: "float4(min(nan, 0.2), min(0.4, nan), max(nan, 0.6), max(0.8, nan))",
                   gives: [0.2, 0.4, 0.6, 0.8]}
    saturate:     {is: "0.2 + 0.6 * saturate(float4(nan, inf, -inf, 1))", gives: [0.2, 0.8, 0.2, 0.8]}
    compare:      {is: "float4(nan == nan, nan != nan, nan <= 1, !(nan < 1))", gives: [0, 1, 0, 1]}
    classify:     {is: "float4(isnan(nan), isnan(inf), isinf(-inf), !isfinite(inf))", gives: [1, 0, 1, 1]}
    to-integer:   {is: "float4((int)nan == 0, (int)inf > 2e9, (uint)-inf, (int)-inf < -2e9)", gives: [1, 1, 0, 1]}
    to-unsigned:  {is: "float4((uint)inf > 4e9, (uint)(5e9 + _Zero) > 4e9, (uint)nan, 0.6)", gives: [1, 1, 0, 0.6]}
    logarithms:   {is: "float4(isinf(log2(_Zero)), exp2(-inf), isinf(exp2(200 + _Zero)), pow(_Zero, 2) + 0.6)",
                   gives: [1, 0, 1, 0.6]}
    index-is-clamped: {is: "float4(table[(int)_Zero - 1], table[(int)_Zero + 1], table[(int)_Zero + 9], 1)",
                       gives: [0.2, 0.4, 0.8, 1]}
objects:
  - position: [-0.25, 0, 0]
    scale: [0.5, 1, 1]
    properties: {_Zero: 0}
    state:
      Program:
        fragment: main
        source: |
          float _Zero;
          static const float table[3] = {0.2, 0.4, 0.8};
          float4 main() : SV_Target {
            float nan = asfloat(0x7fc00000 | (int)_Zero), inf = asfloat(0x7f800000 | (int)_Zero);
            return $f.is;
          }
expect: {golden: true, pixels: [{rect: [0, 0, 4, 8], color: $f.gives}]}
