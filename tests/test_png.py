import io

import numpy as np
import pytest
from PIL import Image

from harness.errors import InputError
from harness.png import decode_png, encode_png, is_own_png


def noise(height=5, width=7):
    return np.random.default_rng(1).integers(0, 256, (height, width, 4), dtype=np.uint8)


def saved(image, **options):
    file = io.BytesIO()
    image.save(file, "PNG", **options)
    return file.getvalue()


@pytest.mark.parametrize("size", [(1, 1), (5, 7), (64, 3)])
def test_pillow_and_we_read_back_what_is_written(size):
    pixels = noise(*size)
    data = encode_png(pixels)
    assert Image.open(io.BytesIO(data)).mode == "RGBA"
    assert np.array_equal(Image.open(io.BytesIO(data)), pixels)
    assert np.array_equal(decode_png(data, "a.png"), pixels)


def test_a_view_is_written_as_it_looks():
    flipped = noise()[::-1, ::-1]
    assert np.array_equal(decode_png(encode_png(flipped), "a.png"), flipped)


@pytest.mark.parametrize("mode", ["RGBA", "RGB", "P", "L", "LA", "1"])
def test_what_an_optimiser_writes_is_read(mode):
    image = Image.fromarray(noise()).convert(mode)
    data = saved(image, optimize=True)
    assert np.array_equal(decode_png(data, "a.png"), image.convert("RGBA"))
    assert not is_own_png(data)


def test_sixteen_bit_grey_is_scaled():
    data = saved(Image.fromarray(np.array([[0x8080, 0xFFFF]], np.uint16)))
    assert decode_png(data, "a.png").tolist() == [[[128, 128, 128, 255], [255, 255, 255, 255]]]


def test_every_truncation_is_named():
    data = encode_png(noise())
    for length in range(len(data)):
        with pytest.raises(InputError, match=r"a\.png is truncated"):
            decode_png(data[:length], "a.png")


def test_a_flipped_bit_never_gives_other_pixels():
    data = encode_png(noise())
    for place in range(len(data)):
        damaged = data[:place] + bytes([data[place] ^ 0x10]) + data[place + 1 :]
        try:
            assert np.array_equal(decode_png(damaged, "a.png"), noise())
        except InputError as error:
            assert error.text.startswith("a.png is")


def test_a_wide_image_comes_back_as_it_was():
    pixels = np.random.default_rng(1).integers(0, 256, (5, 300, 4), np.uint8)
    assert np.array_equal(decode_png(encode_png(pixels), "wide.png"), pixels)
