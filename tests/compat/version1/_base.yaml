version: 1
target: {size: [8, 8], clear: {color: "#204060ff", depth: 1, stencil: 3}}
