# What each operation makes of 00, 5a, a6 and ff with Ref 0x3c, by the high and the low digit of each.
extends: _columns.yaml
matrix:
  op:
    Keep:     {is: Keep,     a: {h: 0, l: 0}, b: {h: 5, l: a}, c: {h: a, l: 6}, d: {h: f, l: f}}
    Zero:     {is: Zero,     a: {h: 0, l: 0}, b: {h: 0, l: 0}, c: {h: 0, l: 0}, d: {h: 0, l: 0}}
    Replace:  {is: Replace,  a: {h: 3, l: c}, b: {h: 3, l: c}, c: {h: 3, l: c}, d: {h: 3, l: c}}
    IncrSat:  {is: IncrSat,  a: {h: 0, l: 1}, b: {h: 5, l: b}, c: {h: a, l: 7}, d: {h: f, l: f}}
    DecrSat:  {is: DecrSat,  a: {h: 0, l: 0}, b: {h: 5, l: 9}, c: {h: a, l: 5}, d: {h: f, l: e}}
    Invert:   {is: Invert,   a: {h: f, l: f}, b: {h: a, l: 5}, c: {h: 5, l: 9}, d: {h: 0, l: 0}}
    IncrWrap: {is: IncrWrap, a: {h: 0, l: 1}, b: {h: 5, l: b}, c: {h: a, l: 7}, d: {h: 0, l: 0}}
    DecrWrap: {is: DecrWrap, a: {h: f, l: f}, b: {h: 5, l: 9}, c: {h: a, l: 5}, d: {h: f, l: e}}
objects: {tested: {state: {Stencil: {Ref: 60}}}}
