"""Arguments and options that several commands take."""

from pathlib import Path

import click

from harness.backends import REFERENCE

FOLDER = click.Path(file_okay=False, path_type=Path)
FILE = click.Path(dir_okay=False, path_type=Path)

paths_argument = click.argument(
    "paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
keyword_option = click.option(
    "-k",
    "keyword",
    metavar="EXPR",
    help="Only cases whose id holds this text; parts join with and, or, not.",
)
tag_option = click.option(
    "--tag", "tags", metavar="T", multiple=True, help="Only cases with this tag. Repeat it to allow several."
)
backend_option = click.option(
    "--backend",
    metavar="B",
    default=REFERENCE,
    help="reference (the default), gl, wgpu, images:DIR, exec:COMMAND, or a plug-in's name.",
)
jobs_option = click.option(
    "--jobs", "-j", metavar="N", type=click.IntRange(min=1), help="Use at most N cores. The default is all."
)
