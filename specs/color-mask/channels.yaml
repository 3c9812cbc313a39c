description: ColorMask $mask keeps the other channels, with blending $blend, and never stops the depth write
# The target holds 10 20 30 40 and the pass draws a0 90 80 70, so each byte shows where it came from.
tags: [color-mask]
target: {size: [8, 8], clear: {color: "#10203040"}}
matrix:
  blend:
    "off":    {is: Off, op: Add, r: a0, g: 90, b: 80, a: 70}
    add:      {is: One One, op: Add, r: b0, g: b0, b: b0, a: b0}
    subtract: {is: One One, op: Sub, r: 90, g: 70, b: 50, a: 30}
  mask:  # With the number that a property would hold.
    "0":  {number: 0, gives: "#10203040"}
    A:    {number: 1, gives: "#102030${blend.a}"}
    B:    {number: 2, gives: "#1020${blend.b}40"}
    BA:   {number: 3, gives: "#1020${blend.b}${blend.a}"}
    G:    {number: 4, gives: "#10${blend.g}3040"}
    GA:   {number: 5, gives: "#10${blend.g}30${blend.a}"}
    GB:   {number: 6, gives: "#10${blend.g}${blend.b}40"}
    GBA:  {number: 7, gives: "#10${blend.g}${blend.b}${blend.a}"}
    R:    {number: 8, gives: "#${blend.r}203040"}
    RA:   {number: 9, gives: "#${blend.r}2030${blend.a}"}
    RB:   {number: 10, gives: "#${blend.r}20${blend.b}40"}
    RBA:  {number: 11, gives: "#${blend.r}20${blend.b}${blend.a}"}
    RG:   {number: 12, gives: "#${blend.r}${blend.g}3040"}
    RGA:  {number: 13, gives: "#${blend.r}${blend.g}30${blend.a}"}
    RGB:  {number: 14, gives: "#${blend.r}${blend.g}${blend.b}40"}
    RGBA: {number: 15, gives: "#${blend.r}${blend.g}${blend.b}${blend.a}"}
objects:
  by-letters:
    {position: [-0.25, 0.125, 0], scale: [0.5, 0.75, 1], color: "#a0908070",
     state: {ColorMask: "$mask ", Blend: $blend.is, BlendOp: $blend.op}}
  by-number:
    {position: [0.25, 0.125, 0], scale: [0.5, 0.75, 1], color: "#a0908070", properties: {_Mask: $mask.number},
     state: {ColorMask: [_Mask], Blend: $blend.is, BlendOp: $blend.op}}
  behind: {position: [0, 0, 0.5], color: "#ffffffff"}
expect:
  golden: true
  pixels: [{rect: [0, 0, 8, 6], color: $mask.gives, depth: 0.5}, {rect: [0, 6, 8, 2], color: "#ffffffff"}]
