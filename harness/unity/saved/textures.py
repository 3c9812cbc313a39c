"""A texture as Unity imports it, by the settings in its `.meta` file."""

import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from harness.assets.images import frozen_image, load_image
from harness.errors import InputError, Location, UnsupportedError
from harness.files import shown
from harness.scene.model import Texture
from harness.text import read_text
from rasterizer.texture import Filter, Image, Sampler, Wrap

T = TypeVar("T")

_UNSET = -1
_FILTERS = {_UNSET: Filter.BILINEAR, 0: Filter.POINT, 1: Filter.BILINEAR, 2: Filter.TRILINEAR}
_WRAPS = {_UNSET: Wrap.REPEAT, 0: Wrap.REPEAT, 1: Wrap.CLAMP, 2: Wrap.MIRROR}
_MIRROR_ONCE = 3
_NORMAL_MAP_TYPE = 1
_NO_ALPHA, _ALPHA_FROM_GRAY = 0, 2
_FLAT_SHAPE, _CUBE_SHAPE = 1, 2

_CUBE_LAYOUTS = {
    (6, 1): [(column, 0) for column in range(6)],
    (1, 6): [(0, row) for row in range(6)],
    (4, 3): [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)],
}
"""By columns and rows: where the faces +x, -x, +y, -y, +z and -z lie."""


@dataclass(frozen=True, slots=True)
class _Conversion:
    normal_map: bool
    opaque: bool
    alpha_from_gray: bool
    cube: bool


@dataclass(frozen=True, slots=True)
class _Meta:
    """The keys that matter stand once in a file, whatever its version nests them under."""

    text: str
    path: str

    def _find(self, key: str) -> re.Match[str] | None:
        return re.search(rf"^ *{key} *: *(\S*)", self.text, re.MULTILINE | re.IGNORECASE)

    def locate(self, key: str) -> Location:
        match = self._find(key)
        return Location(self.path, self.text.count("\n", 0, match.start() if match else 0) + 1)

    def number(self, key: str, default: int) -> int:
        match = self._find(key)
        if match and not re.fullmatch(r"-?[0-9]{1,9}", match[1]):
            raise InputError(f"{key} must be a whole number, not {match[1][:20]!r}", self.locate(key))
        return int(match[1]) if match else default

    def choice(self, key: str, choices: dict[int, T], default: T) -> T:
        number = self.number(key, _UNSET)
        if number not in choices:
            raise InputError(f"{key} must be from -1 to {max(choices)}, not {number}", self.locate(key))
        return default if number == _UNSET else choices[number]


def meta_file(asset: Path) -> Path:
    return asset.with_name(f"{asset.name}.meta")


def import_texture(path: Path, asked_at: Location) -> Texture:
    """The texels are not resized or compressed, as Unity's would be."""
    image = load_image(path, asked_at)
    meta = meta_file(path)
    sampler, conversion = _settings(_Meta(read_text(meta, asked_at), shown(meta)))
    if conversion.cube and _cube_layout(image) is None:
        raise UnsupportedError(
            f"{path.name} is imported as a cube map from a panorama or an upright cross, which is not "
            "supported. Lay its faces out in a row, a column or a cross that is 4 wide",
            asked_at,
        )
    return Texture(_converted(image, conversion), sampler)


@lru_cache(maxsize=256)
def _settings(meta: _Meta) -> tuple[Sampler, _Conversion]:
    for key in ("wrapMode", "wrapU", "wrapV"):
        if meta.number(key, _UNSET) == _MIRROR_ONCE:
            raise UnsupportedError("the wrap mode Mirror Once is not supported", meta.locate(key))
    wrap = meta.choice("wrapMode", _WRAPS, Wrap.REPEAT)
    sampler = Sampler(
        meta.choice("filterMode", _FILTERS, Filter.BILINEAR),
        meta.choice("wrapU", _WRAPS, wrap),
        meta.choice("wrapV", _WRAPS, wrap),
        mipmaps=bool(meta.number("enableMipMap", 1)),
    )
    kind = meta.number("textureType", _UNSET)
    # Files from before textureShape mark a normal map with either of two flags, and a cube map with a third.
    shape = meta.number("textureShape", 0)
    from_heights = bool(meta.number("convertToNormalMap", 0))
    is_flagged = not shape and (from_heights or bool(meta.number("externalNormalMap", 0)))
    normal_map = kind == _NORMAL_MAP_TYPE or is_flagged
    if normal_map and from_heights:
        text = "a normal map made by Create from Grayscale is not supported. Save the normals as an image"
        raise UnsupportedError(text, meta.locate("convertToNormalMap"))
    if shape not in (0, _FLAT_SHAPE, _CUBE_SHAPE):
        raise UnsupportedError(
            "3D textures and texture arrays are not supported", meta.locate("textureShape")
        )
    alpha = meta.number("alphaUsage", _ALPHA_FROM_GRAY if meta.number("grayScaleToAlpha", 0) else _UNSET)
    cube = shape == _CUBE_SHAPE if shape else bool(meta.number("generateCubemap", 0))
    return sampler, _Conversion(normal_map, alpha == _NO_ALPHA, alpha == _ALPHA_FROM_GRAY, cube)


def _cube_layout(image: Image) -> list[tuple[slice, slice]] | None:
    """The rows and columns of each face."""
    for (columns, rows), places in _CUBE_LAYOUTS.items():
        side = image.width // columns
        if (side * columns, side * rows) == (image.width, image.height):
            return [(slice(y * side, (y + 1) * side), slice(x * side, (x + 1) * side)) for x, y in places]
    return None


@lru_cache(maxsize=8)
def _converted(image: Image, conversion: _Conversion) -> Image:
    texels: NDArray[Any] = image.texels
    if conversion.cube:
        texels = np.concatenate([texels[:, rows, columns] for rows, columns in _cube_layout(image) or ()])
    full = 255 if texels.dtype == np.uint8 else 1
    if conversion.normal_map:  # DXT5nm, as on a desktop: x in alpha and y in green
        texels = texels[..., (0, 1, 1, 0)]
        texels[..., 0] = full
    elif conversion.opaque:
        texels = texels.copy()
        texels[..., 3] = full
    elif conversion.alpha_from_gray:
        texels = texels.copy()
        mean = ((texels[..., 0].astype(np.float32) + texels[..., 1]) + texels[..., 2]) / 3
        texels[..., 3] = np.floor(mean + 0.5) if full == 255 else mean
    return image if texels is image.texels else frozen_image(texels)
