description: $f.is, to the precision that GPUs keep. The first lane is also written as depth
extends: _formula.yaml
matrix:
  f:
    divide:  {is: a / b, a: "1, -3, 7, 0", b: "3, 4, -5, 9", gives: "0.33333, -0.75, -1.4, 0"}
    rcp:     {is: rcp(a), a: "0.5, -4, 3, 10", b: &zero "0, 0, 0, 0", gives: "2, -0.25, 0.33333, 0.1"}
    sqrt:    {is: sqrt(a + b), a: "2, 0.25, 9, 100", b: *zero, gives: "1.41421, 0.5, 3, 10"}
    rsqrt:   {is: rsqrt(a + b), a: "0.25, 2, 9, 100", b: *zero, gives: "2, 0.70711, 0.33333, 0.1"}
    sin:     {is: sin(6 * a + b), a: "-0.5, 0.25, 1, 5", b: *zero, gives: "-0.14112, 0.99749, -0.27942, -0.98803"}
    cos:     {is: cos(6 * a + b), a: "-0.5, 0, 1, 5", b: *zero, gives: "-0.98999, 1, 0.96017, 0.15425"}
    tan:     {is: tan(a), a: "0, -1, 2, 3.2", b: *zero, gives: "0, -1.55741, -2.18504, 0.05847"}
    asin:    {is: asin(a / 2), a: "-1, 0, 0.5, -1.9", b: *zero, gives: "-0.5236, 0, 0.25268, -1.25324"}
    acos:    {is: acos(a / 2), a: "-1, 0, 0.5, -1.9", b: *zero, gives: "2.0944, 1.5708, 1.31812, 2.82403"}
    atan:    {is: atan(4 * a + b), a: "-0.25, 0, 0.125, 25", b: *zero, gives: "-0.7854, 0, 0.46365, 1.5608"}
    atan2:   {is: "atan2(a, b)", a: "-0.3, 1, 2, -1", b: "-0.3, -2, 1, 3",
              gives: "-2.35619, 2.67795, 1.10715, -0.32175"}
    exp:     {is: exp(3 * a + b), a: "-1, 0, 1, -0.5", b: *zero, gives: "0.04979, 1, 20.0855, 0.22313"}
    exp2:    {is: exp2(3 * a + b), a: "-0.5, 0, 1, -2", b: *zero, gives: "0.35355, 1, 8, 0.015625"}
    log:     {is: log(a + b), a: "0.1, 1, 2, 1000", b: *zero, gives: "-2.30259, 0, 0.69315, 6.90776"}
    log2:    {is: log2(a + b), a: "0.25, 1, 3, 1024", b: *zero, gives: "-2, 0, 1.58496, 10"}
    log10:   {is: log10(a + b), a: "0.01, 1, 2, 1000", b: *zero, gives: "-2, 0, 0.30103, 3"}
    pow:     {is: "pow(a, b)", a: "0.5, 2, 9, 3", b: "3, -2, 0.5, 0", gives: "0.125, 0.25, 3, 1"}
    sinh:    {is: sinh(a + b), a: "-1, 0, 0.5, 2", b: *zero, gives: "-1.1752, 0, 0.5211, 3.62686"}
    cosh:    {is: cosh(a + b), a: "-1, 0, 0.5, 2", b: *zero, gives: "1.54308, 1, 1.12763, 3.7622"}
    tanh:    {is: tanh(a + b), a: "-1, 0, 0.5, 9", b: *zero, gives: "-0.76159, 0, 0.46212, 1"}
    angles:  {is: radians(90 * a) + degrees(b / 90), a: "-1, 2, 0, 0", b: "0, 0, 1, -3",
              gives: "-1.5708, 3.14159, 0.63662, -1.90986"}
    smoothstep: {is: "smoothstep(b, 2, a)", a: "0.5, -1, 1, 3", b: *zero, gives: "0.15625, 0, 0.5, 1"}
    normalize: {is: normalize(a - b), a: "1, -2, 2, 4", b: *zero, gives: "0.2, -0.4, 0.4, 0.8"}
    lengths: {is: "float4(length(a), length(b.xy), distance(a, b), 0)", a: "1, 2, 2, 4", b: "3, 4, 2, 3",
              gives: "5, 5, 3, 0"}
    refract: {is: "refract(normalize(a), float4(0, 1, 0, 0), b.x)", a: "3, -4, 0, 0", b: "0.5, 0, 0, 0",
              gives: "0.3, -0.95394, 0, 0"}
    lit:     {is: "lit(a.x, a.y, b.x)", a: "0.25, 0.5, 0, 0", b: "3, 0, 0, 0", gives: "1, 0.25, 0.125, 1"}
    sincos:  {is: both(a + b), a: "1, 2, 0, 0", b: *zero, gives: "0.84147, 0.9093, 0.5403, -0.41615"}
objects:
  - state:
      Program:
        dialect: d3d
        fragment: main
        source: |
          float4 both(float4 x) { float4 y; sincos(x.xy, y.xy, y.zw); return y; }
          float4 main(float4 at : SV_Position, out float depth : SV_Depth) : SV_Target {
            float2 cell = max(floor(at.xy) - 1, 0);
            float4 a = float4($f.a) + cell.x * 0.11, b = float4($f.b) + cell.y * 0.07, gives = float4($f.gives);
            float4 result = $f.is, shown = 0.5 + 0.5 * result / (1 + abs(result));
            depth = shown.x;
            return any(cell) ? shown : all(abs(result - gives) < 0.002) ? float4(0, 1, 0, 1) : float4(1, 0, 0, 1);
          }
