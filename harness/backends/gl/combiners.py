"""A texture stage, as OpenGL's texture environment."""

from harness.backends.gl.api import GL
from harness.errors import UnsupportedError
from harness.scene.shading import Argument, Combiner, Formula, Source, TextureStage

# Each mode, with the argument that goes in each of OpenGL's places.
_MODES = {
    Formula.REPLACE: (GL.GL_REPLACE, (0,)),
    Formula.MULTIPLY: (GL.GL_MODULATE, (0, 1)),
    Formula.ADD: (GL.GL_ADD, (0, 1)),
    Formula.SUBTRACT: (GL.GL_SUBTRACT, (0, 1)),
    Formula.ADD_SIGNED: (GL.GL_ADD_SIGNED, (0, 1)),
    Formula.LERP: (GL.GL_INTERPOLATE, (0, 2, 1)),
    Formula.DOT3: (GL.GL_DOT3_RGB, (0, 1)),
    Formula.DOT3_RGBA: (GL.GL_DOT3_RGBA, (0, 1)),
    # From GL_ATI_texture_env_combine3.
    Formula.MULTIPLY_ADD: (0x8744, (0, 2, 1)),
    Formula.MULTIPLY_ADD_SIGNED: (0x8745, (0, 2, 1)),
    Formula.MULTIPLY_SUBTRACT: (0x8746, (0, 2, 1)),
}
_SOURCES = {
    Source.TEXTURE: GL.GL_TEXTURE,
    Source.PRIMARY: GL.GL_PRIMARY_COLOR,
    Source.CONSTANT: GL.GL_CONSTANT,
    Source.PREVIOUS: GL.GL_PREVIOUS,
}
_DOT_PRODUCTS = (Formula.DOT3, Formula.DOT3_RGBA)


def set_combiners(stage: TextureStage) -> None:
    """For the active texture unit."""
    color, alpha = stage.color, stage.alpha
    if color.formula is Formula.DOT3_RGBA or (color.formula is Formula.DOT3 and alpha == color):
        color = Combiner(Formula.DOT3_RGBA, color.arguments, color.scale)
        alpha = Combiner(Formula.REPLACE, (Argument(Source.PREVIOUS),), color.scale)
    elif alpha.formula in _DOT_PRODUCTS:
        raise UnsupportedError("OpenGL's fixed function has no dot3 for alpha alone")
    _set(GL.GL_TEXTURE_ENV_MODE, GL.GL_COMBINE)
    GL.glTexEnvfv(GL.GL_TEXTURE_ENV, GL.GL_TEXTURE_ENV_COLOR, stage.constant)
    _set_combiner(color, is_alpha=False)
    _set_combiner(alpha, is_alpha=True)


def _set_combiner(combiner: Combiner, is_alpha: bool) -> None:
    mode, order = _MODES[combiner.formula]
    _set(GL.GL_COMBINE_ALPHA if is_alpha else GL.GL_COMBINE_RGB, mode)
    _set(GL.GL_ALPHA_SCALE if is_alpha else GL.GL_RGB_SCALE, combiner.scale)
    for place, index in enumerate(order):
        argument = combiner.arguments[index]
        if is_alpha or argument.alpha or (combiner.formula is Formula.LERP and index == 1):
            operand = GL.GL_ONE_MINUS_SRC_ALPHA if argument.one_minus else GL.GL_SRC_ALPHA
        else:
            operand = GL.GL_ONE_MINUS_SRC_COLOR if argument.one_minus else GL.GL_SRC_COLOR
        _set((GL.GL_SOURCE0_ALPHA if is_alpha else GL.GL_SOURCE0_RGB) + place, _SOURCES[argument.source])
        _set((GL.GL_OPERAND0_ALPHA if is_alpha else GL.GL_OPERAND0_RGB) + place, operand)


def _set(name: int, value: int) -> None:
    GL.glTexEnvi(GL.GL_TEXTURE_ENV, name, value)
