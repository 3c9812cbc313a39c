# A formula of a and b, on four lanes. The top left corner is green if the result is what `gives` says. Elsewhere a
# grows to the right and b downwards, and the picture shows the result.
tags: [program]
target: {size: [12, 12]}
expect: {golden: true, pixels: [{rect: [0, 0, 2, 2], color: "#00ff00"}]}
