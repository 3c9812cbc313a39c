description: The $state of a SubShader is the default for its passes, and leaks to no later pass or object
extends: _states.yaml
expect:
  golden: true
  pixels: [{rect: [0, 0, 4, 4], color: $state.gives}, &next {rect: [4, 0, 4, 8], color: &own "#cc993366", depth: 0.5}]
cases:
  inherited: {objects: {subject: {state: $state.set, passes: [{Name: Only}]}}}
  overridden:
    objects: {subject: {state: $state.set, passes: [$state.reset]}, next: {passes: [$state.set]}}
    expect: {pixels: [{rect: [0, 0, 4, 8], color: *own, depth: 0.5}, {rect: [4, 0, 4, 4], color: $state.gives}]}
  next-pass:  # The second pass ties with the first, and so covers it.
    objects: {subject: {passes: [$state.set, {Name: Second}]}, next: {position: [0.375, 0, 0], state: $state.set}}
    expect: {pixels: [{rect: [0, 0, 4, 8], color: *own, depth: 0.5}, {rect: [5, 0, 3, 4], color: $state.gives}]}
