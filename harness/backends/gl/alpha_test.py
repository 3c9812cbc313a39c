"""The alpha test, as OpenGL's."""

from harness.backends.alpha_precision import as_float_test, nearest_step
from harness.backends.gl.api import GL
from harness.backends.gl.context import Framebuffer
from harness.backends.gl.state import COMPARES, clear, switch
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
        test = AlphaTest(test.compare, nearest_step(test) / 255) if driver_rounds else as_float_test(test)
    if not 0 <= test.reference <= 1:
        # OpenGL would clamp the reference. It clamps alpha too, so every fragment fares alike.
        passing = (Compare.GREATER, Compare.GEQUAL) if test.reference < 0 else (Compare.LESS, Compare.LEQUAL)
        passes = test.compare in (*passing, Compare.NOT_EQUAL, Compare.ALWAYS)
        test = AlphaTest(Compare.ALWAYS if passes else Compare.NEVER)
    GL.glAlphaFunc(COMPARES[test.compare], test.reference)
