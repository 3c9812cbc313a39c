"""The page's own files in `web/`, joined so that one HTML file holds them."""

import re
from pathlib import Path

_WEB = Path(__file__).with_name("web")
_STYLES = ("theme.css", "layout.css", "overview.css", "case.css", "viewer.css")
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./([a-z]+\.js)";', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async function|function|class|const) (\w+))", re.MULTILINE)


def template() -> str:
    return _read("page.html")


def styles() -> str:
    return "\n".join(map(_read, _STYLES))


def code() -> str:
    """A page on `file://` may not import. So each module becomes a function, after those that it needs."""
    joined: dict[str, str] = {}

    def add(name: str) -> None:
        source = _read(name)
        for _, needed in _IMPORT.findall(source):
            if needed not in joined:
                add(needed)
        exported = ", ".join(match[2] for match in _EXPORT.finditer(source))
        body = _EXPORT.sub(r"\1", _IMPORT.sub(r'const \1 = modules["\2"];', source))
        joined[name] = f'modules["{name}"] = (() => {{\n{body}return {{ {exported} }};\n}})();'

    add("main.js")
    return "\n".join(["const modules = {};", *joined.values()])


def _read(name: str) -> str:
    return (_WEB / name).read_text(encoding="utf-8")
