# One setting of each kind, with the setting that undoes it. Each changes how `subject` is drawn: it is (0.8, 0.6, 0.2,
# 0.4) at depth 0.5, over a blue wall at 0.75 and under a bar that is drawn last, at 0.625.
tags: [inheritance]
target: {size: [8, 8]}
matrix:
  state:
    cull:       {set: {Cull: Front}, reset: {Cull: Back}, gives: &wall "#2040a0"}
    alpha-test: {set: {AlphaTest: Greater 0.5}, reset: {AlphaTest: Off}, gives: *wall}
    ztest:      {set: {ZTest: Greater}, reset: {ZTest: LEqual}, gives: *wall}
    zwrite:     {set: {ZWrite: Off}, reset: {ZWrite: On}, gives: &own "#cc993366"}
    blend:      {set: {Blend: One One}, reset: {Blend: Off}, gives: "#ecd9d3"}
    blend-op:   {set: {Blend: One One, BlendOp: Min}, reset: {Blend: One Zero, BlendOp: Add}, gives: "#20403366"}
    color-mask: {set: {ColorMask: R}, reset: {ColorMask: RGBA}, gives: "#cc40a0"}
    stencil:    {set: {Stencil: {Comp: Never}}, reset: {Stencil: {Comp: Always}}, gives: *wall}
    color:      {set: {Color: "#40ff80"}, reset: {Color: *own}, gives: "#40ff80"}
    lighting:   {set: {Lighting: On, Material: {Diffuse: [1, 1, 1], Emission: [1, 0, 1]}}, reset: {Lighting: Off},
                 gives: "#ff00ff"}
    fog:        {set: {Fog: {Mode: Linear, Range: "0, 0.5", Color: [1, 1, 1]}}, reset: {Fog: {Mode: Off}},
                 gives: "#ffffff66"}
    scissor:    {set: {Scissor: "0, 4, 8, 4"}, reset: {Scissor: Off}, gives: *wall}
    viewport:   {set: {Viewport: "0, 4, 4, 4"}, reset: {Viewport: Off}, gives: *wall}
    depth-range: {set: {DepthRange: "0.8, 1"}, reset: {DepthRange: "0, 1"}, gives: *wall}
objects:
  wall: {position: [0, 0, 0.5], color: *wall}
  subject: {position: [-0.25, 0, 0], scale: [0.5, 1, 1], color: *own}
  next: {position: [0.25, 0, 0], scale: [0.5, 1, 1], color: *own}
  bar: {position: [0, -0.375, 0.25], scale: [1, 0.25, 1]}
