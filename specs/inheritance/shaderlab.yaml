description: Where a pass of a .shader file gets its state
tags: [inheritance]
target: {size: [8, 8], clear: {color: "#10203040"}}
matrix:
  rule:
    category: {gives: "#ff2030ff", is: "Category { ColorMask RA SubShader { Pass { } } }"}
    subshader-over-category: {gives: "#10ff3040", is: "Category { ColorMask R SubShader { ColorMask G Pass { } } }"}
    pass-over-both: {gives: "#1020ff40", is: "Category { ColorMask R SubShader { ColorMask G Pass { ColorMask B } } }"}
    levels-add-up: {gives: "#90a03040",
                    is: "Category { Blend One One SubShader { ColorMask RG Pass { Color (.502,.502,1,1) } } }"}
    first-subshader: {gives: "#ff0000ff",
                      is: "SubShader { Pass { Color (1,0,0,1) } } SubShader { Pass { Color (0,1,0,1) } }"}
    passes-in-order: {gives: "#ff00ffff",
                      is: "SubShader { Pass { Color (1,1,1,1) } Pass { Color (0,0,0,0) ColorMask G } }"}
    shadow-pass-is-left-out:
      {gives: "#00ffffff", is: 'SubShader { Pass { Color (0,1,1,1) } Pass { Tags { "LightMode"="ShadowCaster" } } }'}
    fallback-is-unused: {gives: "#ffff00ff", is: 'SubShader { Pass { Color (1,1,0,1) } } Fallback "VertexLit"'}
objects: [{scale: 0.75, shader: 'Shader "Rule" { $rule.is }'}]
expect: {golden: true, pixels: [{rect: [1, 1, 6, 6], color: $rule.gives}]}
