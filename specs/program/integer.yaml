description: $f.is, on 32-bit integers. u and v are a and b without a sign
extends: _formula.yaml
matrix:
  f:
    add:       {is: a + b, a: &a "7, -7, 3, 0x7fffffff", b: &b "2, 2, 3, -16", gives: "9, -5, 6, 0x7fffffef"}
    subtract:  {is: a - b, a: *a, b: *b, gives: "5, -9, 0, 0x8000000f"}
    multiply:  {is: -a * b, a: *a, b: *b, gives: "-14, 14, -9, -16"}
    divide:    {is: a / b, a: *a, b: *b, gives: "3, -3, 1, -0x7ffffff"}
    remainder: {is: a % b, a: *a, b: *b, gives: "1, -1, 0, 15"}
    abs:       {is: abs(a) + sign(b), a: "7, -7, 0, -1", b: "0, 2, -3, 1", gives: "7, 8, -1, 2"}
    min:       {is: "min(a, b)", a: *a, b: *b, gives: "2, -7, 3, -16"}
    max:       {is: "max(a, b)", a: *a, b: *b, gives: "7, 2, 3, 0x7fffffff"}
    compare:   {is: "(a < b) + 2 * (a <= b) + 4 * (a == b) + 8 * (a != b) + 16 * (a > b)", a: *a, b: *b,
                gives: "24, 11, 6, 24"}
    and:       {is: a & b, a: *a, b: *b, gives: "2, 0, 3, 0x7ffffff0"}
    or:        {is: a | b, a: *a, b: *b, gives: "7, -5, 3, -1"}
    xor:       {is: ~a ^ b, a: *a, b: *b, gives: "-6, 4, -1, 0x7ffffff0"}
    shift-left:  {is: a << b, a: *a, b: *b, gives: "28, -28, 24, 0xffff0000"}
    shift-right: {is: a >> b, a: *a, b: *b, gives: "1, -2, 0, 0x7fff"}
    to-float:  {is: asint((float4)a), a: "1, -2, 0, 16777217", b: &zero "0, 0, 0, 0",
                gives: "0x3f800000, 0xc0000000, 0, 0x4b800000"}
    unsigned-divide:    {is: u / v, a: *a, b: *b, gives: "3, 0x7ffffffc, 1, 0"}
    unsigned-remainder: {is: u % v, a: *a, b: *b, gives: "1, 1, 0, 0x7fffffff"}
    unsigned-min:       {is: "min(abs(u), v)", a: *a, b: *b, gives: "2, 2, 3, 0x7fffffff"}
    unsigned-max:       {is: "max(u, v)", a: *a, b: *b, gives: "7, -7, 3, -16"}
    unsigned-compare:   {is: "(u < v) + 2 * (u <= v) + 4 * (u >= v)", a: *a, b: *b, gives: "4, 4, 6, 3"}
    unsigned-shift:     {is: u >> v, a: *a, b: *b, gives: "1, 0x3ffffffe, 0, 0x7fff"}
    unsigned-to-float:  {is: (uint4)((float4)u * 0.75), a: "8, -256, 3, 0", b: *zero, gives: "6, 0xbfffff00, 2, 0"}
    count-bits:   {is: countbits(u ^ v), a: *a, b: *zero, gives: "3, 30, 2, 31"}
    reverse-bits: {is: reversebits(u), a: *a, b: *zero, gives: "0xe0000000, 0x9fffffff, 0xc0000000, -2"}
    first-bits:   {is: firstbithigh(u) + 32 * firstbitlow(v), a: *a, b: *b, gives: "34, 63, 1, 158"}
objects:
  - state:
      Program:
        dialect: d3d
        fragment: main
        source: |
          float4 main(float4 at : SV_Position) : SV_Target {
            int2 cell = max((int2)at.xy - 1, 0);
            int4 a = int4($f.a) + cell.x * 3, b = int4($f.b) + cell.y;
            uint4 u = a, v = b, result = $f.is;
            float4 shown = ((result + 7) * 2654435761u >> 24) / 255.0;
            return any(cell) ? shown : all(result == (uint4)int4($f.gives)) ? float4(0, 1, 0, 1) : float4(1, 0, 0, 1);
          }
