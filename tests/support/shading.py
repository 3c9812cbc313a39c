"""Small lit scenes, given as Python values, for tests of what programs see."""

import json

import numpy as np
import pytest

from harness.backends.reference import render
from harness.staging import stage
from tests.support.case_files import case

# The default quad faces -z, so this light meets it at N.l = 0.8.
SLANTED = {"type": "directional", "direction": [0.6, 0, 0.8]}
# At 2 from the centre of the quad, head on: the attenuation is 1 / (1 + 25 * 4 / 100) = 0.5.
LAMP = {"type": "point", "position": [0, 0, -2], "range": 10}


def scene(*objects, size=(1, 1), clear=(0, 0, 0, 1), **setting):
    target = {"size": size, "clear": {"color": clear}}
    return stage(case(json.dumps({"target": target, "objects": objects, **setting})))


def frame(*objects, **setting):
    return render(scene(*objects, **setting))


def pixel(*objects, **setting):
    """The one pixel of a target whose centre is that of the default quad."""
    return frame(*objects, **setting).color[0, 0].tolist()


def stored(*channels):
    """What a colour is stored as. It may miss by one step only where it lies almost on a tie."""
    return pytest.approx([min(max(channel, 0), 1) * 255 for channel in channels], abs=0.52)


def texel(*color):
    return {"pixels": [[color]]}


def shader(program, commands="", properties="", word="CG"):
    return (
        f'Shader "Test" {{ Properties {{ {properties} }} SubShader {{ Pass {{ {commands}\n'
        f"{word}PROGRAM\n#pragma vertex vert\n#pragma fragment frag\n{program}\nEND{word}\n}} }} }}"
    )


def evaluate(expression, head='#include "UnityCG.cginc"', *, commands="", placed=None, **setting):
    """The four floats of an expression in a fragment program, read back bit for bit through four pixels."""
    program = f"""
        {head}
        float4 vert(float4 corner : POSITION) : SV_POSITION {{ return float4(corner.xy * 2, 0, 1); }}
        float4 frag(float4 at : SV_POSITION) : SV_Target {{
            float4 value = {expression};
            return ((asuint(value[int(at.x)]) >> uint4(0, 8, 16, 24)) & 255) / 255.0;
        }}"""
    word = "HLSL" if ".hlsl" in head else "CG"
    drawn = {"shader": shader(program, f"Cull Off {commands}", word=word), **(placed or {})}
    return np.frombuffer(frame(drawn, size=(4, 1), **setting).color.tobytes(), "<f4").tolist()


def near(*numbers):
    return pytest.approx(list(numbers), rel=1e-5, abs=1e-5)
