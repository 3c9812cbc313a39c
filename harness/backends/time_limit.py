"""How long somebody else's renderer may take to start, and to draw one scene."""

import os

from harness.errors import InputError

TIMEOUT_VARIABLE = "HARNESS_EXEC_TIMEOUT"
DEFAULT_TIMEOUT = 20.0


def timeout_from_environment() -> float | None:
    text = os.environ.get(TIMEOUT_VARIABLE)
    try:
        if not text or float(text) > 0:
            return float(text) if text else None
    except ValueError:
        pass
    raise InputError(f"{TIMEOUT_VARIABLE} is {text!r}. Give a number of seconds above 0")
