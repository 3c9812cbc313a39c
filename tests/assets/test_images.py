import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from harness.assets.decoding import decode_image
from harness.assets.images import default_image, image_from_rows, load_image
from harness.errors import HarnessError, InputError, Location, UnsupportedError

ADAM7 = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))
GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6
CHANNELS = {GREY: 1, RGB: 3, PALETTE: 1, GREY_ALPHA: 2, RGBA: 4}
PIXELS = np.array([[[255, 0, 0, 255], [0, 255, 0, 128], [9, 8, 7, 0]], [[0, 0, 255, 1]] * 3], np.uint8)


def chunk(kind, body):
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def png(samples, kind, depth, interlaced=False, extra=b"", size=None):
    """Written from the PNG specification, so that pillow is not checked against itself."""

    def scanline(values):
        bits = (values.reshape(-1, 1) >> np.arange(depth)[::-1]) & 1
        return b"\0" + np.packbits(bits.astype(np.uint8)).tobytes()

    parts = [samples[y::dy, x::dx] for x, y, dx, dy in ADAM7] if interlaced else [samples]
    raw = b"".join(scanline(line) for part in parts if part.size for line in part)
    header = struct.pack(">IIBBBBB", *(size or samples.shape[1::-1]), depth, kind, 0, 0, interlaced)
    body = chunk(b"IHDR", header) + extra + chunk(b"IDAT", zlib.compress(raw)) + chunk(b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + body


def psd(pixels, depth=8):
    height, width, channels = pixels.shape
    header = b"8BPS" + struct.pack(">H6xHIIHH", 1, channels, height, width, depth, 3)
    return header + bytes(14) + pixels.transpose(2, 0, 1).tobytes()


def saved(kind, pixels=PIXELS, **options):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, kind, **options)
    return file.getvalue()


def as_floats(texels):
    return texels / 255 if texels.dtype == np.uint8 else texels


@pytest.mark.parametrize("interlaced", [False, True])
@pytest.mark.parametrize(
    ("kind", "depth"),
    [(GREY, depth) for depth in (1, 2, 4)]
    + [(kind, depth) for kind in (GREY, RGB, GREY_ALPHA, RGBA) for depth in (8, 16)],
)
def test_every_kind_of_png_keeps_all_its_bits(kind, depth, interlaced):
    samples = np.random.default_rng(depth).integers(0, 2**depth, (5, 11, CHANNELS[kind]))
    expected = np.ones((5, 11, 4))
    expected[..., :3] = samples[..., : 3 if kind in (RGB, RGBA) else 1] / (2**depth - 1)
    if kind in (GREY_ALPHA, RGBA):
        expected[..., 3] = samples[..., -1] / (2**depth - 1)
    texels = decode_image(png(samples, kind, depth, interlaced), "a.png")
    assert np.abs(as_floats(texels) - expected).max() < 1e-7


@pytest.mark.parametrize("depth", [1, 2, 4, 8])
def test_a_palette_keeps_its_alpha_and_the_colour_under_it(depth):
    extra = chunk(b"PLTE", bytes([10, 20, 30, 40, 50, 60])) + chunk(b"tRNS", b"\0")
    texels = decode_image(png(np.array([[[0], [1]]]), PALETTE, depth, extra=extra), "a.png")
    assert texels.tolist() == [[[10, 20, 30, 0], [40, 50, 60, 255]]]


@pytest.mark.parametrize(("kind", "depth"), [(GREY, d) for d in (1, 2, 4, 8, 16)] + [(RGB, 8), (RGB, 16)])
def test_a_colour_key_is_transparent(kind, depth):
    samples = np.array([[[1] * CHANNELS[kind], [0] * CHANNELS[kind]]])
    data = png(samples, kind, depth, extra=chunk(b"tRNS", b"\0\1" * CHANNELS[kind]))
    assert as_floats(decode_image(data, "a.png"))[0, :, 3].tolist() == [0, 1]


def test_gamma_is_not_applied():
    data = png(np.array([[[100]]]), GREY, 8, extra=chunk(b"gAMA", struct.pack(">I", 100_000)))
    assert decode_image(data, "a.png").tolist() == [[[100, 100, 100, 255]]]


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("PNG", {}),
        ("TGA", {"orientation": 1}),
        ("TGA", {"orientation": -1, "compression": "tga_rle"}),
        ("TIFF", {}),
        ("TIFF", {"compression": "tiff_lzw"}),
    ],
)
def test_lossless_formats_keep_the_top_row_first_and_colour_under_zero_alpha(kind, options):
    assert (decode_image(saved(kind, **options), f"a.{kind}") == PIXELS).all()


def test_a_flattened_psd_is_read():
    assert (decode_image(psd(PIXELS), "a.psd") == PIXELS).all()


def test_a_bmp_is_opaque_and_upright():
    texels = decode_image(saved("BMP", PIXELS[..., :3]), "a.bmp")
    assert (texels[..., :3] == PIXELS[..., :3]).all() and (texels[..., 3] == 255).all()


@pytest.mark.parametrize("progressive", [False, True])
def test_a_jpeg_is_read_whatever_its_file_is_called(progressive):
    data = saved("JPEG", np.full((9, 7, 3), (200, 100, 50), np.uint8), quality=100, progressive=progressive)
    assert np.abs(decode_image(data, "a.png") - np.array([200, 100, 50, 255])).max() <= 1


@pytest.mark.parametrize(
    ("name", "data", "kind", "words"),
    [
        ("a.png", b"", InputError, "is empty"),
        ("a.png", b"<html>", InputError, "not an image"),
        ("a.png", saved("PNG")[:-30], InputError, "truncated"),
        ("a.png", b"version https://git-lfs.github.com/spec/v1\n", InputError, "git lfs pull"),
        ("a.png", png(np.zeros((1, 1, 1), int), GREY, 8, size=(16_385, 1)), InputError, "past the limit"),
        ("a.png", png(np.zeros((1, 1, 1), int), GREY, 8, size=(9000, 9000)), InputError, "past the limit"),
        ("a.png", png(np.zeros((1, 1, 1), int), GREY, 8, size=(2**30, 2**30)), InputError, "past the limit"),
        ("a.tif", saved("TIFF", np.full((1, 1), np.nan, np.float32)), InputError, "not finite"),
        ("a.psd", psd(PIXELS, depth=16), UnsupportedError, "more than 8 bits"),
        ("a.exr", b"v/1\x01", UnsupportedError, "save it as PNG"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_used_is_named_where_it_is_asked_for(tmp_path, name, data, kind, words):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(kind, match=f"^case.yaml:7: .*{name}.*{words}"):
        load_image(tmp_path / name, Location("case.yaml", 7))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TGA", "BMP", "TIFF", "PSD"])
def test_a_damaged_image_gives_texels_or_a_message(kind):
    whole = psd(PIXELS) if kind == "PSD" else saved(kind, PIXELS[..., :3])
    random = np.random.default_rng(1)
    refusals = 0
    for _ in range(60):
        data = bytearray(whole[: random.integers(len(whole) // 2, 2 * len(whole))])
        data[random.integers(len(data))] ^= 1 << random.integers(8)
        try:
            assert decode_image(bytes(data), "a").shape[2] == 4
        except HarnessError:
            refusals += 1
    assert refusals


def test_an_image_is_read_again_only_when_its_file_changes(tmp_path):
    path = tmp_path / "a.png"
    path.write_bytes(saved("PNG"))
    assert load_image(path) is load_image(path)
    path.write_bytes(saved("PNG", PIXELS[:1]))
    assert load_image(path).height == 1


@pytest.mark.parametrize(
    ("name", "color"),
    {
        "white": [1, 1, 1, 1],
        "Black": [0, 0, 0, 0],
        "gray": [0.5] * 4,
        "": [0.5] * 4,
        "_Sky": [0.5] * 4,
        "bump": [0.5, 0.5, 1, 0.5],
        "red": [1, 0, 0, 0],
    }.items(),
)
def test_default_textures_are_exact(name, color):
    assert as_floats(default_image(name).texels).ravel().tolist() == color


def test_pixels_are_bytes_only_if_that_loses_nothing():
    assert image_from_rows([[(0.4, 0, 1, 1)]]).texels.ravel().tolist() == [102, 0, 255, 255]
    assert image_from_rows([[(0.5, 0, 1, 1)]]).texels.ravel().tolist() == [0.5, 0, 1, 1]
