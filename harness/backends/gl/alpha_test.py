"""The alpha test, as OpenGL's."""

import numpy as np

from harness.backends.gl.api import GL
from harness.backends.gl.context import Framebuffer
from harness.backends.gl.state import COMPARES, clear, switch
from harness.errors import UnsupportedError
from harness.scene.model import AlphaPrecision, Target
from rasterizer.state import AlphaTest, Compare


def driver_rounds_alpha() -> bool:
    """Whether the alpha test compares 8-bit values. OpenGL 2 asks for that, and many drivers compare floats.

    It needs a context that has drawn nothing yet.
    """
    framebuffer = Framebuffer((1, 1))
    clear(Target())
    GL.glViewport(0, 0, 1, 1)
    GL.glEnable(GL.GL_ALPHA_TEST)
    GL.glAlphaFunc(GL.GL_EQUAL, 0.25)
    GL.glColor4f(1, 1, 1, 0.252)
    GL.glRectf(-1, -1, 1, 1)
    drawn = bool(framebuffer.read().color[0, 0, 0])
    framebuffer.delete()
    return drawn


def set_alpha_test(test: AlphaTest | None, precision: AlphaPrecision, driver_rounds: bool) -> None:
    switch(GL.GL_ALPHA_TEST, test)
    if test is None:
        return
    if precision == "unorm8":
        test = _on_steps(test, driver_rounds)
    if not 0 <= test.reference <= 1:
        # OpenGL would clamp the reference. It clamps alpha too, so every fragment fares alike.
        passing = (Compare.GREATER, Compare.GEQUAL) if test.reference < 0 else (Compare.LESS, Compare.LEQUAL)
        passes = test.compare in (*passing, Compare.NOT_EQUAL, Compare.ALWAYS)
        test = AlphaTest(Compare.ALWAYS if passes else Compare.NEVER)
    GL.glAlphaFunc(COMPARES[test.compare], test.reference)


def _on_steps(test: AlphaTest, driver_rounds: bool) -> AlphaTest:
    """The test that passes, on this driver, what an 8-bit one passes."""
    step = int(min(max(float(np.float32(test.reference)), 0), 1) * 255 + 0.5)
    if driver_rounds or test.compare in (Compare.NEVER, Compare.ALWAYS):
        return AlphaTest(test.compare, step / 255)
    if test.compare in (Compare.EQUAL, Compare.NOT_EQUAL):
        raise UnsupportedError(
            "this driver's alpha test compares floats, so it has no 8-bit Equal or NotEqual"
        )
    least = (step + (0.5 if test.compare in (Compare.GREATER, Compare.LEQUAL) else -0.5)) / 255
    return AlphaTest(
        Compare.GEQUAL if test.compare in (Compare.GREATER, Compare.GEQUAL) else Compare.LESS, least
    )
