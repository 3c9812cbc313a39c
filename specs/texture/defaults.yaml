description: The default texture $name
tags: [texture]
target: {size: [8, 8], clear: {color: "#203040"}}
matrix:
  name:
    white: {is: white, gives: [1, 1, 1, 1]}
    black: {is: black, gives: [0, 0, 0, 0]}
    gray:  {is: gray, gives: [0.5, 0.5, 0.5, 0.5]}
    bump:  {is: bump, gives: [0.5, 0.5, 1, 0.5]}
    red:   {is: red, gives: [1, 0, 0, 0]}
objects: [{scale: 0.75, properties: {_MainTex: $name.is}, state: {SetTexture: [{texture: _MainTex, combine: texture}]}}]
expect: {golden: true, pixels: [{rect: [1, 1, 6, 6], color: $name.gives}]}
