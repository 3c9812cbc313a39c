"""Counts the seeded random HLSL programs on which we and glslang, run on Mesa, give the same bits."""

import argparse

import numpy as np

from tests.support import glslang, hlsl
from tests.support.random_hlsl import random_functions, random_inputs

INPUTS = 32


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    options = parser.parse_args()

    differing, characters = [], 0
    for seed in range(options.first, options.first + options.programs):
        functions, calls = random_functions([seed])
        inputs = random_inputs(seed, INPUTS)
        characters += len(functions)
        if not np.array_equal(glslang.run(functions, calls, inputs), hlsl.run(functions, calls, inputs)):
            differing.append(seed)
            print(f"seed {seed} differs", flush=True)
    print(
        f"{options.programs - len(differing)} of {options.programs} programs agree exactly, "
        f"on {INPUTS} inputs each; a program has {characters // options.programs:,} characters on average"
    )
    raise SystemExit(bool(differing))


if __name__ == "__main__":
    main()
