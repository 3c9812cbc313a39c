"""Finds what `#include` names: a file of the user's, or our stand-in for one of Unity's."""

import re
from functools import cache
from pathlib import Path, PurePosixPath

from harness.cases.suite import absolute
from harness.errors import Location, UnsupportedError
from harness.files import shown
from harness.hlsl import Source
from harness.spelling import nearest
from harness.text import find_path, read_text

_FOLDER = Path(__file__).with_name("includes")
_SHOWN_FOLDER = "<built-in>/"

# Unity spreads over several files what one of ours holds.
_BUILT_IN_PIPELINE = {
    "unityinstancing.cginc": "HLSLSupport.cginc",
    "unityshaderutilities.cginc": "UnityShaderVariables.cginc",
    "unitystandardconfig.cginc": "UnityGlobalIllumination.cginc",
    "unityimagebasedlighting.cginc": "UnityGlobalIllumination.cginc",
    "unityshadowlibrary.cginc": "UnityCG.cginc",
    "unitystandardutils.cginc": "UnityStandardBRDF.cginc",
    "unitystandardcoreforward.cginc": "UnityStandardCore.cginc",
}
_UNIVERSAL_PIPELINE = {
    name.lower() + ".hlsl": stand_in
    for stand_in, names in {
        "Core.hlsl": "Core Common Color Input UnityInput UnityInstancing SpaceTransforms Packing Macros "
        "ShaderVariablesFunctions GlobalSamplers CommonMaterial Texture TextureStack",
        "UniversalLighting.hlsl": "Lighting RealtimeLights Shadows",
        "DeclareDepthTexture.hlsl": "DeclareDepthTexture DeclareOpaqueTexture DeclareNormalsTexture",
    }.items()
    for name in names.split()
}
_PIPELINE_PACKAGE = re.compile(r"packages/com\.unity\.render-pipelines\.(core|universal|lightweight)/")
_UNITYS_FILE = re.compile(
    r"packages/com\.unity\..*|(unity|terrain|speedtree|tessellation|editorui|glslsupport)\w*\.(cg|glsl)inc"
)
_UNITYS_NAME = re.compile(r"_?unity_?[a-z]\w*|glstate\w*", re.IGNORECASE)

Stamp = tuple[int, int] | None


def stamp(path: Path) -> Stamp:
    """Changes when the file does."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


@cache
def _stand_ins() -> dict[str, Path]:
    return {path.name.lower(): path for path in _FOLDER.iterdir()}


@cache
def stand_in(name: str) -> Source:
    path = _stand_ins()[name.lower()]
    return Source(path.read_text(encoding="utf-8"), Location(_SHOWN_FOLDER + path.name, 1, 1), library=True)


class Includer:
    """Resolves the includes of one program, and remembers the user's files among them."""

    def __init__(self, program: Location) -> None:
        self._program_folder = absolute(Path(program.path)).parent
        self.files: dict[Path, Stamp] = {}

    def __call__(self, written: str, at: Location) -> Source | None:
        if at.path.startswith(_SHOWN_FOLDER):
            return stand_in(written)
        key = written.replace("\\", "/").lower()
        if _PIPELINE_PACKAGE.match(key) and (ours := _UNIVERSAL_PIPELINE.get(PurePosixPath(key).name)):
            return stand_in(ours)
        if not at.path.startswith("<") and (path := self._find(written, absolute(Path(at.path)).parent)):
            self.files[absolute(path)] = stamp(path)
            return Source(read_text(path, at), Location(shown(path), 1, 1))
        if key in _BUILT_IN_PIPELINE or (key in _stand_ins() and key.endswith(".cginc")):
            return stand_in(_BUILT_IN_PIPELINE.get(key, key))
        if _UNITYS_FILE.fullmatch(key) and not nearest(key, _stand_ins(), likeness=0.92):
            raise UnsupportedError(
                f'Unity\'s include file "{written}" is not among those that are supplied', at
            )
        return None

    def _find(self, written: str, folder: Path) -> Path | None:
        """Beside the including file, beside the shader, or from the root of the project."""
        bases = [folder, self._program_folder]
        first, _, rest = written.replace("\\", "/").partition("/")
        if first.lower() in ("assets", "packages"):
            bases += folder.parents
        for base in bases:
            if (path := find_path(written, base)) and path.is_file():
                return path
        return _in_package(rest, folder) if first.lower() == "packages" else None


def _in_package(written: str, folder: Path) -> Path | None:
    """A package's folder need not have the package's name: its `package.json` does."""
    package, _, inner = written.partition("/")
    naming = re.compile(rf'"name"\s*:\s*"{re.escape(package)}"')
    for parent in (folder, *folder.parents):
        for pattern in ("package.json", "Packages/*/package.json", "Library/PackageCache/*/package.json"):
            for manifest in sorted(parent.glob(pattern)):
                path = find_path(inner, manifest.parent)
                if path and path.is_file() and naming.search(read_text(manifest)):
                    return path
    return None


@cache
def _supplied_names() -> frozenset[str]:
    return frozenset(name for file in _stand_ins() for name in _UNITYS_NAME.findall(stand_in(file).text))


def explain_missing(name: str) -> str | None:
    """For a name that looks like Unity's and that no stand-in has. A slip of the pen stays an error."""
    if not _UNITYS_NAME.fullmatch(name) or nearest(name, _supplied_names(), likeness=0.93):
        return None
    return f"Unity's {name} is not among the names that the supplied include files have"
