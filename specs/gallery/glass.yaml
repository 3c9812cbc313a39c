description: Convex glass is drawn back faces first, then front faces, so that its far side blends under its near side
extends: _stage.yaml
tags: [gallery, cull, blend, multi-pass]
objects:
  ring: {mesh: torus, position: [0, -0.15, 0], rotation: [-60, 25, 0], scale: 0.75,
         state: {Lighting: On, Material: {Diffuse: [1, 0.8, 0.2], Ambient: [1, 0.6, 0], Emission: [0.45, 0.25, 0]}}}
  glass:
    mesh: cube
    position: [0, -0.17, 0]
    rotation: [0, 30, 0]
    scale: 1.12
    queue: Transparent
    properties: {_Color: [0.3, 1, 1, 0.4]}
    state:
      Blend: SrcAlpha OneMinusSrcAlpha, Zero One
      Lighting: On
      SeparateSpecular: On
      Material: {Diffuse: [_Color], Ambient: [_Color], Emission: [0, 0.25, 0.35], Specular: [1, 1, 1], Shininess: 0.05}
    passes: [{Cull: Front}, {Cull: Back}]
cases:
  two-passes: {expect: {golden: true, differs_from: unculled}}
  unculled: {objects: {glass: {passes: [{Cull: Off}]}}}  # A near face that comes first hides the far ones.
  nothing: {objects: {glass: null}}
  wholly-clear: {objects: {glass: {properties: {_Color: [1, 1, 1, 0]}}}, expect: {golden: true, same_as: nothing}}
