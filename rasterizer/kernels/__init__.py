"""The compiled pipeline. Nothing here is compiled per case, state or program.

    vertex     attributes            -> clip positions, varyings and window positions
    clipping   a triangle            -> pieces inside the near, far and guard planes
    set_up     three window points   -> edge functions and a depth plane
    cover      a triangle            -> groups of 4 x 4 fragments, with their varyings
    interpreter, sampling            -> their colours
    merge      shaded fragments      -> tests, blending and the buffers

`draw` runs the last five. Pictures are stored top row first, so y grows downwards here.
"""
