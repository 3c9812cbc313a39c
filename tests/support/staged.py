"""Cases as text, staged and drawn."""

from pathlib import Path
from textwrap import dedent

import pytest

from harness.backends.reference import render
from harness.cases.casefile import cases_from_text
from harness.errors import InputError
from harness.staging import stage


def staged(text, folder=Path()):
    (case,) = cases_from_text(dedent(text).lstrip("\n"), folder / "case.yaml")
    return stage(case)


def one_draw(state, rest=""):
    """The draw of a quad, from what stands between the braces of its `state`."""
    (draw,) = staged(f"objects: [{{state: {{{state}}}, {rest}}}]").draws
    return draw


def refused(text, folder=Path(), kind=InputError):
    with pytest.raises(kind) as raised:
        staged(text, folder)
    return raised.value


def drawn(text, folder=Path()):
    return render(staged(text, folder))


def row(frame, y=0):
    return [tuple(pixel) for pixel in frame.color[y].tolist()]


def color_of(text, folder=Path()):
    """The one colour that a case fills its target with."""
    (color,) = {tuple(pixel) for pixel in drawn(text, folder).color.reshape(-1, 4).tolist()}
    return color
