extends: _base.yaml
cases:
  shader:
    objects: [{shader: _assets/tint.shader, properties: {_Tint: [1, 0.2, 0.4, 1]}, queue: Transparent+1}]
    expect: {golden: true, pixels: [{color: "#ff3366ff", depth: 0.5}]}
  mesh:
    camera: {position: [0, 0, -1], look_at: [0, 0, 0], up: [0, 1, 0], ortho: 0.5, near: 0, far: 2}
    objects: [{name: half, mesh: _assets/left.obj, state: {Cull: Off, Color: [0, 0, 1, 1]}}]
    expect: {golden: true, drawn: 32, pixels: [{rect: [0, 0, 4, 8], color: [0, 0, 1]}]}
  program:
    objects:
      - properties: {_MainTex: {case: mesh, filter: point}}
        state:
          Program:
            source: |
              sampler2D _MainTex;
              float4 main(float2 uv : TEXCOORD0) : COLOR { return tex2D(_MainTex, uv).bgra; }
            fragment: main
    expect:
      golden: true
      pixels: [{rect: [0, 0, 4, 8], color: [1, 0, 0]}, {rect: [4, 0, 4, 8], color: "#604020"}]
  lit:
    ambient: [0.4, 0, 0]  # light counts half
    lights: [{type: directional, direction: [0, 0, 1], color: [0, 0.8, 0]}]
    objects: [{state: {Lighting: On, Material: {Diffuse: [1, 1, 1, 1], Ambient: [1, 1, 1, 1]}}}]
    expect: {golden: true, pixels: [{color: "#336600ff"}]}
