description: $f.is, on numbers for which float32 is exact
extends: _formula.yaml
matrix:
  f:
    add:      {is: a + b, a: &a "1.5, -2.5, 2.5, -0.75", b: &b "2, -2.5, 0.5, 4", gives: "3.5, -5, 3, 3.25"}
    subtract: {is: a - b, a: *a, b: *b, gives: "-0.5, 0, 2, -4.75"}
    multiply: {is: -a * b, a: *a, b: *b, gives: "-3, -6.25, -1.25, 3"}
    mad:      {is: "mad(a, b, a)", a: *a, b: *b, gives: "4.5, 3.75, 3.75, -3.75"}
    abs:      {is: abs(a) + sign(b), a: *a, b: "0, -1, 3, 0.5", gives: "1.5, 1.5, 3.5, 1.75"}
    min:      {is: "min(a, b)", a: *a, b: *b, gives: "1.5, -2.5, 0.5, -0.75"}
    max:      {is: "max(a, b)", a: *a, b: *b, gives: "2, -2.5, 2.5, 4"}
    clamp:    {is: "clamp(a, -1, 2) + saturate(b)", a: *a, b: *b, gives: "2.5, -1, 2.5, 0.25"}
    floor:    {is: floor(a), a: *a, b: &zero "0, 0, 0, 0", gives: "1, -3, 2, -1"}
    ceil:     {is: ceil(a), a: *a, b: *zero, gives: "2, -2, 3, 0"}
    trunc:    {is: trunc(a), a: *a, b: *zero, gives: "1, -2, 2, 0"}
    round:    {is: round(a), a: *a, b: *zero, gives: "2, -2, 2, -1"}
    frac:     {is: frac(a), a: *a, b: *zero, gives: "0.5, 0.5, 0.5, 0.25"}
    to-int:   {is: (int4)(a * b), a: *a, b: "1, 1, -1.5, 1", gives: "1, -2, -3, 0"}
    fmod:     {is: "fmod(a + b, float4(2, 2, -1, 0.5))", a: *a, b: "4, 0, 0, 0", gives: "1.5, -0.5, 0.5, -0.25"}
    modf:     {is: parts(a), a: *a, b: *zero, gives: "0.5, -0.5, 1, -2"}
    less:     {is: a < b, a: *a, b: *b, gives: "1, 0, 0, 1"}
    lequal:   {is: a <= b, a: *a, b: *b, gives: "1, 1, 0, 1"}
    equal:    {is: a == b, a: *a, b: *b, gives: "0, 1, 0, 0"}
    notequal: {is: a != b, a: *a, b: *b, gives: "1, 0, 1, 1"}
    gequal:   {is: a >= b, a: *a, b: *b, gives: "0, 1, 1, 0"}
    greater:  {is: a > b, a: *a, b: *b, gives: "0, 0, 1, 0"}
    logic:    {is: "(a > 0 && b > 1) + 2 * (a > 0 || b > 1) + 4 * !(a > 0)", a: *a, b: *b, gives: "3, 4, 2, 6"}
    any-all:  {is: "float4(any(a < b), all(a < b), any(a > 9), all(b))", a: *a, b: *b, gives: "1, 0, 0, 1"}
    select:   {is: "a < b ? a + 1 : b * 2", a: *a, b: *b, gives: "2.5, -5, 1, 0.25"}
    step:     {is: "step(a, b) * a", a: *a, b: *b, gives: "1.5, -2.5, 0, -0.75"}
    lerp:     {is: "lerp(a, b, 0.25)", a: *a, b: *b, gives: "1.625, -2.5, 2, 0.4375"}
    swizzle:  {is: a.wzxx + b.grab, a: *a, b: *b, gives: "-3.25, 4.5, 5.5, 2"}
    products: {is: "float4(cross(a.xyz, b.xyz), dot(a, b))", a: *a, b: *b, gives: "5, 4.25, 1.25, 7.5"}
    reflect:  {is: "reflect(a, float4(0, 1, 0, 0)) + faceforward(b, a, b)", a: *a, b: *b, gives: "-0.5, 5, 2, -4.75"}
    matrix:   {is: "float4(mul(float2x2(a), b.xy), mul(b.xy, float2x2(a)))", a: *a, b: *b,
               gives: "9.25, 6.875, -3.25, -3.125"}
    transpose: {is: "float4(transpose(float2x2(a))[0], determinant(float2x2(b)), 0)", a: *a, b: *b,
                gives: "1.5, 2.5, 9.25, 0"}
objects:
  - state:
      Program:
        dialect: d3d
        fragment: main
        source: |
          float4 parts(float4 x) { float2 whole; float2 rest = modf(x.xy, whole); return float4(rest, whole); }
          float4 main(float4 at : SV_Position) : SV_Target {
            float2 cell = max(floor(at.xy) - 1, 0);
            float4 a = float4($f.a) + cell.x * 0.25, b = float4($f.b) + cell.y * 0.5, result = $f.is;
            float4 shown = ((uint4)(int4)(result * 64 + 7) * 2654435761u >> 24) / 255.0;
            return any(cell) ? shown : all(result == float4($f.gives)) ? float4(0, 1, 0, 1) : float4(1, 0, 0, 1);
          }
