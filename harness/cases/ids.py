"""Ids, which are also paths below goldens/ and reports/ on any system."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from harness.cases.suite import Suite
from harness.files import absolute

# File systems allow 255 bytes, and a golden adds an extension and a temporary suffix.
_MAX_NAME_BYTES = 180

_BARRED = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f-\x9f\ud800-\udfff]|^[. ]|[. ]$')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9\xb9\xb2\xb3]) *(\.|$)", re.IGNORECASE)


def safe_name(name: str) -> str:
    """The name as typed, but for %XX in place of what Windows or macOS would refuse, drop or hide."""
    safe = _BARRED.sub(lambda match: _escaped(match[0]), unicodedata.normalize("NFC", name))
    if _DEVICE.match(safe):
        safe = _escaped(safe[0]) + safe[1:]
    encoded = safe.encode()
    if len(encoded) > _MAX_NAME_BYTES:
        head = encoded[: _MAX_NAME_BYTES - 13].decode(errors="ignore")
        return f"{head}~{hashlib.sha256(encoded).hexdigest()[:12]}"
    return safe


def _escaped(letter: str) -> str:
    return "".join(f"%{byte:02X}" for byte in letter.encode(errors="surrogatepass"))


def file_id(path: Path, suite: Suite) -> str:
    below = absolute(path).relative_to(suite.root)
    return "/".join(map(safe_name, (*below.parent.parts, below.stem)))


def cell_name(cell: Iterable[tuple[str, str]]) -> str:
    return safe_name(",".join(f"{axis}={label}" for axis, label in cell))


def folded(name: str) -> str:
    """Equal for two ids that would be one file on Windows or macOS."""
    return unicodedata.normalize("NFC", name).casefold()
