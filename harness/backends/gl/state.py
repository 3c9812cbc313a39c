"""Render state, as OpenGL calls. Each draw sets all of it, so nothing leaks to the next."""

from harness.backends.gl.api import GL
from harness.scene.model import Target
from rasterizer.state import (
    Blend,
    BlendFactor,
    BlendOp,
    ColorMask,
    Compare,
    Cull,
    Depth,
    RenderState,
    Stencil,
    StencilOp,
)

COMPARES = {
    Compare.NEVER: GL.GL_NEVER,
    Compare.LESS: GL.GL_LESS,
    Compare.EQUAL: GL.GL_EQUAL,
    Compare.LEQUAL: GL.GL_LEQUAL,
    Compare.GREATER: GL.GL_GREATER,
    Compare.NOT_EQUAL: GL.GL_NOTEQUAL,
    Compare.GEQUAL: GL.GL_GEQUAL,
    Compare.ALWAYS: GL.GL_ALWAYS,
}
_FACTORS = {factor: getattr(GL, f"GL_{factor.name}") for factor in BlendFactor}
_BLEND_OPS = {
    BlendOp.ADD: GL.GL_FUNC_ADD,
    BlendOp.SUB: GL.GL_FUNC_SUBTRACT,
    BlendOp.REV_SUB: GL.GL_FUNC_REVERSE_SUBTRACT,
    BlendOp.MIN: GL.GL_MIN,
    BlendOp.MAX: GL.GL_MAX,
}
_STENCIL_OPS = {
    StencilOp.KEEP: GL.GL_KEEP,
    StencilOp.ZERO: GL.GL_ZERO,
    StencilOp.REPLACE: GL.GL_REPLACE,
    StencilOp.INCR_SAT: GL.GL_INCR,
    StencilOp.DECR_SAT: GL.GL_DECR,
    StencilOp.INVERT: GL.GL_INVERT,
    StencilOp.INCR_WRAP: GL.GL_INCR_WRAP,
    StencilOp.DECR_WRAP: GL.GL_DECR_WRAP,
}


def switch(capability: int, on: object) -> None:
    (GL.glEnable if on else GL.glDisable)(capability)


def clear(target: Target) -> None:
    GL.glDisable(GL.GL_SCISSOR_TEST)
    GL.glColorMask(True, True, True, True)
    GL.glDepthMask(True)
    GL.glStencilMask(255)
    GL.glClearColor(*target.clear_color)
    GL.glClearDepth(target.clear_depth)
    GL.glClearStencil(target.clear_stencil)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT | GL.GL_STENCIL_BUFFER_BIT)


def set_state(state: RenderState, target: Target) -> None:
    """All but the alpha test. The picture is drawn top row first, which reverses OpenGL's windings."""
    viewport = state.viewport or target.bounds
    GL.glViewport(viewport.x, viewport.y, viewport.width, viewport.height)
    switch(GL.GL_SCISSOR_TEST, state.scissor)
    if state.scissor is not None:
        GL.glScissor(state.scissor.x, state.scissor.y, state.scissor.width, state.scissor.height)
    GL.glFrontFace(GL.GL_CCW if state.clockwise_is_front else GL.GL_CW)
    switch(GL.GL_CULL_FACE, state.cull is not Cull.OFF)
    GL.glCullFace(GL.GL_FRONT if state.cull is Cull.FRONT else GL.GL_BACK)
    GL.glColorMask(
        *(each in state.color_mask for each in (ColorMask.R, ColorMask.G, ColorMask.B, ColorMask.A))
    )
    _set_depth(state.depth)
    _set_stencil(state.stencil)
    switch(GL.GL_BLEND, state.blend)
    if state.blend is not None:
        _set_blend(state.blend)


def _set_depth(depth: Depth) -> None:
    GL.glEnable(GL.GL_DEPTH_TEST)
    GL.glDepthFunc(COMPARES[depth.compare])
    GL.glDepthMask(depth.write)
    GL.glDepthRange(*depth.range)
    switch(GL.GL_DEPTH_CLAMP, not depth.clip)
    switch(GL.GL_POLYGON_OFFSET_FILL, depth.offset_factor or depth.offset_units)
    GL.glPolygonOffset(depth.offset_factor, depth.offset_units)


def _set_stencil(stencil: Stencil) -> None:
    is_on = stencil != Stencil()
    switch(GL.GL_STENCIL_TEST, is_on)
    if not is_on:
        return
    GL.glStencilMask(stencil.write_mask)
    for side, face in ((GL.GL_FRONT, stencil.front), (GL.GL_BACK, stencil.back)):
        GL.glStencilFuncSeparate(side, COMPARES[face.compare], stencil.reference, stencil.read_mask)
        GL.glStencilOpSeparate(
            side, *(_STENCIL_OPS[op] for op in (face.on_fail, face.on_depth_fail, face.on_pass))
        )


def _set_blend(blend: Blend) -> None:
    color, alpha = blend.color, blend.alpha
    factors = (color.source, color.destination, alpha.source, alpha.destination)
    GL.glBlendFuncSeparate(*(_FACTORS[factor] for factor in factors))
    GL.glBlendEquationSeparate(_BLEND_OPS[color.operation], _BLEND_OPS[alpha.operation])
    GL.glBlendColor(*blend.constant)
