"""The blend matrices state two pixels each. Here every pixel is worked out again, from the id alone."""

import numpy as np
import pytest

from tests.support.suite import cases, golden


def swatches(digits):
    return np.frombuffer(bytes.fromhex(digits), np.uint8).reshape(4, 4).repeat(2, axis=0) / 255


SOURCE, DESTINATION = np.broadcast_arrays(
    swatches("00000000 cc663399 28e6a046 ff1eb4ff")[:, None], swatches("00000000 3399ffcc c8501e28 e6dc46ff")
)
COLORS = {"Src": SOURCE, "Dst": DESTINATION, "Constant": np.array([0.4, 0.8, 0.6, 0.2])}


def factor(name):
    if name.startswith("OneMinus"):
        return 1 - factor(name.removeprefix("OneMinus"))
    if name == "SrcAlphaSaturate":
        return np.where([0, 0, 0, 1], 1, np.minimum(factor("SrcAlpha"), factor("OneMinusDstAlpha")))
    if name in ("Zero", "One"):
        return float(name == "One")
    color = COLORS[name[:-5]]
    return color[..., 3:] if name.endswith("Alpha") else color


def blend(src, dst, op="Add"):
    new, old = SOURCE * factor(src), DESTINATION * factor(dst)
    return {"Add": new + old, "Sub": new - old, "RevSub": old - new}[op]


def separate_alpha(src, dst):
    return np.where([0, 0, 0, 1], blend(src, dst), blend("SrcAlpha", "OneMinusSrcAlpha"))


MODELS = {
    "factors": lambda name, cell: blend(**cell),
    "separate-alpha": lambda name, cell: separate_alpha(**cell),
    "constant": lambda name, cell: blend(*[cell["factor"], cell["other"]][:: 1 if name == "source" else -1]),
}


@pytest.mark.parametrize("file", MODELS)
def test_every_pixel_is_the_nearest_step_to_the_blend_equation(file):
    for case in cases(f"blend/{file}.yaml"):
        exact = 255 * np.clip(MODELS[file](case.name, dict(case.cell)), 0, 1)
        assert np.abs(golden(case).color - exact).max() < 0.501, case.id
