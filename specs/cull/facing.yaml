description: Which of two opposite faces shows, when wound $winding, mirrored in $mirror and seen from $camera
# A wide bar and a tall bar cross at the centre, wound opposite ways. Mirroring in x or y leaves a face looking where
# it did, and mirroring in z turns it round, as does going behind it.
tags: [cull]
target: {size: [16, 16]}
camera: $camera.is
matrix:
  winding:
    wide-clockwise:
      triangles: [[0, 1, 2], [0, 2, 3], [4, 6, 5], [4, 7, 6]]
      colors: [&red "#ff4040", *red, *red, *red, &green "#40ff40", *green, *green, *green]
      faces: {ahead: *red, behind: *green, last: *green}
    tall-clockwise:
      triangles: [[0, 2, 1], [0, 3, 2], [4, 5, 6], [4, 6, 7]]
      colors: [&blue "#4080ff", *blue, *blue, *blue, &gold "#ffc000", *gold, *gold, *gold]
      faces: {ahead: *gold, behind: *blue, last: *gold}
  mirror:
    none: {scale: [1, 1, 1], front: &near $camera.near, back: &far $camera.far}
    x:    {scale: [-1, 1, 1], front: *near, back: *far}
    y:    {scale: [1, -1, 1], front: *near, back: *far}
    xy:   {scale: [-1, -1, 1], front: *near, back: *far}
    z:    {scale: [1, 1, -1], front: *far, back: *near}
    xyz:  {scale: [-1, -1, -1], front: *far, back: *near}
  camera:
    ahead:       {is: {ortho: 0.5}, near: &ahead $winding.faces.ahead, far: &behind $winding.faces.behind}
    behind:      {is: {position: [0, 0, 1], ortho: 1}, near: *behind, far: *ahead}
    rolled:      {is: {up: [1, 0, 0]}, near: *ahead, far: *behind}
    perspective: {is: {position: [0.5, 0.3, 1], fov: 50}, near: *behind, far: *ahead}
objects:
  bars:
    scale: $mirror.scale
    mesh:
      positions: [[-0.375, -0.125, 0], [-0.375, 0.25, 0], [0.5, 0.25, 0], [0.5, -0.125, 0],
                  [-0.25, -0.25, 0], [-0.25, 0.375, 0], [0.125, 0.375, 0], [0.125, -0.25, 0]]
      triangles: $winding.triangles
      colors: $winding.colors
    state: {ZTest: Always}
cases:
  back:
    objects: {bars: {state: {Cull: Back}}}
    expect: {golden: true, pixels: [{rect: [7, 7, 2, 2], color: $mirror.front}]}
  front:
    objects: {bars: {state: {Cull: Front}}}
    expect: {golden: true, pixels: [{rect: [7, 7, 2, 2], color: $mirror.back}]}
  "off":
    objects: {bars: {state: {Cull: Off}}}
    expect: {golden: true, pixels: [{rect: [7, 7, 2, 2], color: $winding.faces.last}]}
