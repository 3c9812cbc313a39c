"""Unity's text serialization, as located trees.

It is nearly YAML. But its document headers use a tag that only the first one declares, and old files repeat
a key for each entry of a table. So documents are cut apart here, and mappings keep every entry.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from harness.cases.nodes import ListNode, MapNode, Node, Scalar
from harness.errors import InputError, Location

MAX_DEPTH = 32
MAX_NODES = 200_000

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_HEADER = re.compile(r"^---.*$", re.MULTILINE)
_CONFLICT = re.compile(r"^<{7}", re.MULTILINE)
# Names are free text, which tools other than Unity leave unquoted whatever is in them.
_NAME = re.compile(r"^( +)m_Name:.*(?:\n\1 .*)*", re.MULTILINE)


def read_object(text: str, kind: str, path: str, folder: Path) -> MapNode | None:
    """The fields of the file's first object of a kind, such as "Material". `path` is for messages."""
    if conflict := _CONFLICT.search(text):
        at = Location(path, text.count("\n", 0, conflict.start()) + 1)
        raise InputError("the file holds a merge conflict. Resolve it", at)
    start = re.search(rf"^{kind} *:", text, re.MULTILINE | re.IGNORECASE)
    if start is None:
        return None
    end = _HEADER.search(text, start.start())
    body = _NAME.sub(lambda name: "\n" * name[0].count("\n"), text[start.start() : end and end.start()])
    tree = _read_tree(body, Location(path, text.count("\n", 0, start.start()) + 1), folder)
    fields = tree.get(kind) if isinstance(tree, MapNode) else None
    if not isinstance(fields, MapNode):
        raise InputError(f"the {kind} has no fields: the file may be truncated. Restore it", tree.location)
    return fields


def _read_tree(text: str, origin: Location, folder: Path) -> Node:
    levels: list[tuple[Location, list[Node]]] = [(origin, [])]
    events: Iterator[Any] = yaml.parse(text, _LOADER)
    try:
        for count, event in enumerate(events):
            at = Location(origin.path, origin.line + event.start_mark.line, event.start_mark.column + 1)
            if count > MAX_NODES or len(levels) > MAX_DEPTH:
                raise InputError(f"the file is past the limit of {MAX_NODES:,} values, {MAX_DEPTH} deep", at)
            if isinstance(event, yaml.AliasEvent):
                raise InputError("Unity does not read YAML aliases. Write the value out", at)
            if isinstance(event, yaml.ScalarEvent):
                levels[-1][1].append(Scalar(event.value, at, folder, bool(event.style)))
            elif isinstance(event, yaml.CollectionStartEvent):
                levels.append((at, []))
            elif isinstance(event, yaml.CollectionEndEvent):
                at, children = levels.pop()
                is_list = isinstance(event, yaml.SequenceEndEvent)
                levels[-1][1].append(ListNode(tuple(children), at) if is_list else _mapping(children, at))
    except (yaml.YAMLError, UnicodeError) as error:
        mark = getattr(error, "problem_mark", None)
        line = min(mark.line, text.rstrip().count("\n")) if mark else 0
        cause = getattr(error, "problem", None) or "it holds a control character"
        raise InputError(
            f"the file is damaged or truncated: {cause}. Restore it, or save it again in Unity",
            Location(origin.path, origin.line + line),
        ) from None
    return levels[0][1][0]


def _mapping(children: list[Node], at: Location) -> MapNode:
    entries = []
    for key, value in zip(children[::2], children[1::2], strict=True):
        if not isinstance(key, Scalar):
            raise InputError("a key must be a word, not a list or a mapping", key.location)
        entries.append((key, value))
    return MapNode(tuple(entries), at)
