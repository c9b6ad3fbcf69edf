"""PNG, JPEG, WebP, BMP, PNM and .npy, against other readers and writers."""

import itertools
import struct
from pathlib import Path

import numpy as np
import pytest
from picture_files import (
    GREY,
    GREY_ALPHA,
    PALETTE,
    RGB,
    RGBA,
    chunk,
    load,
    photograph,
    random_picture,
    samples,
    save,
    write_png,
)
from PIL import Image

PNG_BITS = {GREY: (1, 2, 4, 8, 16), PALETTE: (1, 2, 4, 8)}
PNG_PLANES = {GREY: 1, RGB: 3, PALETTE: 1, GREY_ALPHA: 2, RGBA: 4}


@pytest.mark.parametrize("kind", PNG_PLANES)
def test_every_kind_of_png(read, kind):
    transparencies = [False] if kind in (GREY_ALPHA, RGBA) else [False, True]
    cases = itertools.product(PNG_BITS.get(kind, (8, 16)), [False, True], transparencies)
    for bits, interlaced, transparent in cases:
        values = samples(PNG_PLANES[kind], bits)
        expected, extra = values / (2**bits - 1), b""
        if kind == PALETTE:
            palette = np.random.default_rng(2).integers(0, 256, (2**bits, 4), np.uint8)
            extra = chunk(b"PLTE", palette[:, :3].tobytes())
            extra += chunk(b"tRNS", palette[:, 3].tobytes()) if transparent else b""
            expected = palette[values[..., 0], : 3 + transparent] / 255
        elif transparent:
            extra = chunk(b"tRNS", values[0, 0].astype(">u2").tobytes())
            expected = np.dstack([expected, (values != values[0, 0]).any(axis=2)])
        write_png("in.png", values, kind, bits, interlaced, extra)
        np.testing.assert_allclose(read("in.png"), expected, err_msg=f"{bits=} {interlaced=}")


@pytest.mark.parametrize("dtype", ["?", "u1", "i1", "u2", "i2", "u4", "i4", "i8", "f2", "f4", "f8"])
def test_npy_in_either_order_and_byte_order(read, dtype):
    white = {"u1": 255, "u2": 65535, "i2": 32767}.get(dtype, 1)
    for order, byte_order, planes in [("C", "<", 1), ("F", ">", 1), ("C", ">", 3), ("F", "<", 3)]:
        values = (samples(planes, 7) - (0 if dtype[0] == "u" else 9)).astype(byte_order + dtype)
        np.save("in.npy", np.array(values.squeeze(), order=order))
        np.testing.assert_allclose(read("in.npy"), values / white)


@pytest.mark.parametrize(
    ("name", "mode", "options"),
    [
        ("in.jpg", "L", {}),
        ("in.jpg", "RGB", {"progressive": True}),
        ("in.jpg", "CMYK", {}),
        ("in.webp", "RGB", {"quality": 80}),
    ],
)
def test_lossy_files(read, name, mode, options):
    random_picture().convert(mode).save(name, **options)
    assert np.abs(read(name) - load(name, "RGB") / 255).max() < 3 / 255


@pytest.mark.parametrize(
    ("suffix", "modes"),
    [
        ("png", "1 L LA RGB RGBA I;16"),
        ("webp", "RGB RGBA"),
        ("bmp", "1 L P RGB"),
        ("pnm", "1 L RGB I;16"),
        ("pfm", "F"),
    ],
)
def test_lossless_files_come_back_as_they_were(copy, read, suffix, modes):
    for mode in modes.split():
        deep = {"I;16": "u2", "F": "f4"}.get(mode)
        picture = (
            Image.fromarray(samples(1, 16)[..., 0].astype(deep)) if deep else random_picture(mode)
        )
        picture.save(f"in.{suffix}", lossless=True, exact=True)
        expected = np.asarray(picture.convert("RGB") if mode == "P" else picture)
        white = {"1": 1, "F": 1, "I;16": 65535}.get(mode, 255)
        np.testing.assert_allclose(read(f"in.{suffix}"), np.atleast_3d(expected) / white)
        assert copy(f"in.{suffix}", f"out.{suffix}") == ""
        np.testing.assert_array_equal(load(f"out.{suffix}"), expected, mode)


@pytest.mark.parametrize("suffix", ["png", "tif"])
def test_a_photograph_is_packed_about_as_tightly_as_pillow_packs_it(copy, suffix):
    values = np.dstack(
        [photograph(400, 300), photograph(400, 300)[::-1], photograph(400, 300)[:, ::-1]]
    )
    save("in.png", values)
    copy("in.png", f"out.{suffix}")
    np.testing.assert_array_equal(load(f"out.{suffix}"), values)
    assert Path(f"out.{suffix}").stat().st_size < 1.3 * Path("in.png").stat().st_size


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b"P1\n# a\n3 1\n010", [1, 0, 1]),
        (b"P2 3 1 # a\r\n1023\r\n0 341\t1023\r\n", [0, 1 / 3, 1]),
        (b"P3 1 1 15 0 5 15", [0, 1 / 3, 1]),
        (b"P5 3 1 255\n\n #", [10 / 255, 32 / 255, 35 / 255]),
        (b"P5 2 1 4095\n\x05\x55\x0f\xff", [1 / 3, 1]),
        (
            b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 3\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\1\2",
            [1 / 3, 2 / 3],
        ),
        (b"Pf\n1 2\n1.0\n" + struct.pack(">2f", 0.25, 7), [7, 0.25]),
    ],
)
def test_kinds_of_pnm(read, content, expected):
    Path("in.pnm").write_bytes(content)
    np.testing.assert_allclose(read("in.pnm").ravel(), expected)


def test_pnm_keeps_its_greatest_value_its_comments_and_its_further_pictures(copy):
    content = b"P5\n# first\n2 1\n4095\n\x05\x55\x0f\xffP5\n1 1\n100\n\x07"
    Path("in.pgm").write_bytes(content)
    copy("in.pgm", "in.pgm")
    assert Path("in.pgm").read_bytes() == content


def bmp(rows, bits, coding, table, pixels):
    start = 54 + 4 * len(table)
    colours = len(table) if bits <= 8 else 0
    header = struct.pack("<IiiHHII8xI4x", 40, 4, rows, 1, bits, coding, len(pixels), colours)
    start_of_file = b"BM" + struct.pack("<I4xI", start + len(pixels), start)
    return start_of_file + header + struct.pack(f"<{len(table)}I", *table) + pixels


@pytest.mark.parametrize(
    "content",
    [
        bmp(2, 8, 1, [0xFF0000, 0x80, 0x1000], b"\4\1\0\0\0\3\2\0\1\0\1\2\0\1"),
        bmp(2, 4, 2, [0xFF0000, 0x80, 0x1000], b"\4\x12\0\0\0\4\x20\x11\0\1"),
        bmp(-2, 24, 0, [], bytes(range(24))),
        bmp(2, 16, 0, [], bytes(range(100, 116))),
        bmp(2, 16, 3, [0xF800, 0x7E0, 0x1F], bytes(range(200, 216))),
        bmp(1, 32, 0, [], b"\1\2\3\0" * 4),
    ],
    ids=["runs of 8", "runs of 4", "top down", "555", "565", "spare byte"],
)
def test_kinds_of_bmp(read, content):
    Path("in.bmp").write_bytes(content)
    np.testing.assert_allclose(read("in.bmp") * 255, load("in.bmp", "RGB"), atol=1.001)


RGB_MASKS = (0xFF0000, 0xFF00, 0xFF)


def write_bmp_of_32_bits(size, coding, masks, fourth):
    """Four pixels of red 3, green 2 and blue 1."""
    header = struct.pack("<IiiHHI20x", size, 4, 1, 1, 32, coding)
    header = (header + struct.pack(f"<{len(masks)}I", *masks)).ljust(size, b"\0")
    pixels = b"".join(bytes([1, 2, 3, value]) for value in fourth)
    start = 14 + len(header)
    Path("in.bmp").write_bytes(b"BM" + struct.pack("<I4xI", start + 16, start) + header + pixels)


@pytest.mark.parametrize(
    ("size", "coding", "masks", "has_alpha"),
    [
        (40, 0, (), False),
        (40, 3, RGB_MASKS, False),
        (40, 6, (*RGB_MASKS, 0xFF000000), True),
        (52, 3, RGB_MASKS, False),
        (56, 3, (*RGB_MASKS, 0xFF000000), True),
        (64, 0, (*RGB_MASKS, 0xFF000000), False),
        (108, 0, (), False),
        (108, 3, (*RGB_MASKS, 0), False),
        (108, 3, (*RGB_MASKS, 0xFFFFFFFF), False),
        (124, 0, (0, 0, 0, 0xFF000000), True),
        (124, 3, (*RGB_MASKS, 0xFF000000), True),
    ],
)
def test_a_bmp_has_alpha_only_if_its_header_says_so(copy, read, size, coding, masks, has_alpha):
    fourth = [0, 9, 0, 255]
    write_bmp_of_32_bits(size, coding, masks, fourth)
    expected = [[[3, 2, 1, alpha][: 3 + has_alpha] for alpha in fourth]]
    np.testing.assert_allclose(read("in.bmp") * 255, expected)
    assert ("spare fourth byte" in copy("in.bmp", "out.bmp")) == (coding == 0 and not has_alpha)
    np.testing.assert_array_equal(load("out.bmp"), expected)


def test_a_plain_bmp_whose_alpha_is_unused_is_opaque(read):
    write_bmp_of_32_bits(124, 0, (0, 0, 0, 0xFF000000), [0] * 4)
    np.testing.assert_allclose(read("in.bmp") * 255, [[[3, 2, 1]] * 4])
