description: Fog comes after the stages and before blending. In the middle it replaces 0.4 of (1, 0.4, 0, 0.6) by blue
tags: [fog]
target: {size: [21, 21], clear: {color: [0, 0.4, 0]}}
camera: {position: [0, 0, -2], fov: 60}
fog: {mode: linear, range: [0, 5], color: [0, 0, 1]}
matrix:
  rule:
    plain:      {state: {}, gives: [0.6, 0.24, 0.4, 0.6]}
    turned-off: {state: {Fog: {Mode: Off}}, gives: [1, 0.4, 0, 0.6]}
    own-color:  {state: {Fog: {Color: [0, 1, 0]}}, gives: [0.6, 0.64, 0, 0.6]}
    blended:    {state: {Blend: SrcAlpha OneMinusSrcAlpha}, gives: [0.36, 0.304, 0.24, 0.76]}
    additive:   {state: {Blend: One One, Fog: {Color: [0, 0, 0]}}, gives: [0.6, 0.64, 0, 1]}
    alpha-test: {state: {AlphaTest: Greater 0.5, Fog: {Color: [1, 1, 1, 0]}}, gives: [1, 0.64, 0.4, 0.6]}
    lit:        {state: {Lighting: On, Material: {Emission: [0, 1, 0], Diffuse: [0, 0, 0]}}, gives: [0, 0.6, 0.4, 1]}
objects: [{mesh: plane, rotation: [-90, 0, 0], scale: 0.2, color: [1, 0.4, 0, 0.6], state: $rule.state}]
expect: {golden: true, pixels: [{at: [10, 10], color: $rule.gives, within: 1}]}
