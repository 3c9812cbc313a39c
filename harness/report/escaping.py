"""Keeps users' text as text in each format that a report is written in."""

import json
import re

import msgspec

# Control characters, lone surrogates, the two non-characters that XML bars, and marks that reorder text.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")
# What means something anywhere; what starts a link or an emoji; and what starts a block.
_MARKDOWN_PUNCTUATION = re.compile(r"[\\`*_\[\]|~$@]|:(?=//|[a-z][\w+-]*:)|(?<=www)\.|^[#+-]", re.IGNORECASE)
_LIST_NUMBER = re.compile(r"^(\d+)([.)](?: |$))")
_PLAIN_NAME = re.compile(r"[\w/=,.+-]+( [\w/=,.+-]+)*")
_MARKDOWN_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def printable(text: str) -> str:
    """Spells out each character that XML or a terminal would not show. Tabs and line feeds stay."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def one_line(text: str) -> str:
    return " ".join(printable(text).split())


def markdown_text(text: str) -> str:
    """Prose that fits in a heading or a table's cell, and forms no link, tag or emphasis."""
    escaped = _MARKDOWN_PUNCTUATION.sub(r"\\\g<0>", one_line(text))
    return _LIST_NUMBER.sub(r"\1\\\2", escaped).translate(_MARKDOWN_ENTITIES)


def markdown_name(name: str) -> str:
    """An id, as code that can be copied and searched for."""
    return f"`{name}`" if _PLAIN_NAME.fullmatch(name) else markdown_text(name)


def json_bytes(value: object) -> bytes:
    try:
        return msgspec.json.encode(value)
    except UnicodeEncodeError:
        # A file name that is not UTF-8 arrives with lone surrogates.
        return json.dumps(msgspec.to_builtins(value), ensure_ascii=False).encode(errors="replace")


def script_json(value: object) -> bytes:
    """JSON that cannot end the `script` element that holds it."""
    return json_bytes(value).replace(b"<", b"\\u003c")
