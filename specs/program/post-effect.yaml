description: A program reads what was drawn before it, the right way up
tags: [program, texture]
target: {size: [8, 8], clear: {color: "#336699"}}
_patch: &patch {position: [-0.25, 0.25, 0.2], scale: 0.5, color: "#ffcc00"}
_invert: &invert
  fragment: main
  source: |
    sampler2D _Seen;
    float4 main(float2 uv : TEXCOORD0) : SV_Target { return float4(1 - tex2D(_Seen, uv).rgb, 1); }
expect: {golden: true, pixels: [{rect: [0, 0, 4, 4], color: "#0033ff"}, {rect: [0, 4, 8, 4], color: "#cc9966"}]}
cases:
  scene: {objects: [*patch], expect: {pixels: [{rect: [0, 0, 4, 4], depth: 0.6}]}}
  grab: {objects: [*patch, {passes: [{GrabPass: _Seen}, {Program: *invert}]}]}
  other-case: {objects: [{properties: {_Seen: {case: scene, filter: point}}, state: {Program: *invert}}]}
  depth-of-other-case:
    objects:
      - properties: {_Seen: {case: scene, buffer: depth, filter: point}}
        state: {Program: *invert, ColorMask: R}
    expect: {pixels: [{rect: [0, 0, 4, 4], color: "#666699"}, {rect: [0, 4, 8, 4], color: "#006699"}]}
