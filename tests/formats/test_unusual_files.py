"""Files that look damaged, and are valid."""

import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
import tifffile
from picture_files import load, overwrite_tags, photograph, save, tags_of
from PIL import Image


def segment(marker, content):
    return struct.pack(">BBH", 0xFF, marker, len(content) + 2) + content


def jpeg_of_zeros(progressive, spare_table=b""):
    """256 blocks with no mean and one code each for DC and AC, so that every bit is zero."""
    parts = [
        segment(0xDB, b"\0" + b"\x10" * 64 + spare_table),
        segment(0xC2 if progressive else 0xC0, struct.pack(">BHHB3B", 8, 128, 128, 1, 1, 17, 0)),
        segment(0xC4, b"\x00\1" + bytes(15) + b"\0"),
        segment(0xC4, b"\x10\1" + bytes(15) + b"\1"),
    ]
    for first, last in [(0, 0), (1, 1), (2, 63)] if progressive else [(0, 63)]:
        bits = 2 * (last - first + 1) - (first == 0)
        parts += [segment(0xDA, bytes([1, 1, 0, first, last, 0])), bytes(256 * bits // 8)]
    return b"\xff\xd8" + b"".join(parts) + b"\xff\xd9"


@pytest.mark.parametrize("progressive", [False, True])
@pytest.mark.parametrize("spare_table", [b"", b"\1" + bytes(64)], ids=["", "blank spare table"])
def test_a_jpeg_whose_pattern_codes_to_zeros(read, progressive, spare_table):
    Path("in.jpg").write_bytes(jpeg_of_zeros(progressive, spare_table))
    assert load("in.jpg").std() > 10
    np.testing.assert_allclose(read("in.jpg")[..., 0] * 255, load("in.jpg"), atol=1.001)


@pytest.mark.parametrize(
    "compression", ["raw", "tiff_lzw", "tiff_adobe_deflate", "packbits", "lzma", "jpeg", "group4"]
)
@pytest.mark.parametrize("strip_rows", [16, 48])
def test_a_last_strip_with_more_rows_than_the_picture(read, compression, strip_rows):
    picture = Image.fromarray(photograph()).convert("1" if compression == "group4" else "L")
    picture.save("in.tif", compression=compression, tiffinfo={278: strip_rows})
    expected = load("in.tif", "L")[:41]
    overwrite_tags("in.tif", ImageLength=41)
    np.testing.assert_allclose(read("in.tif")[..., 0] * 255, expected, atol=1.001)


@pytest.mark.parametrize("level", [0, 9])
@pytest.mark.parametrize("tiled", [False, True])
def test_every_deflated_block_may_be_longer_than_needed(read, refusal, level, tiled):
    values = np.repeat(photograph(32, 2), 8, axis=1)
    blocks = [zlib.compress(half.tobytes() * 3, level) + bytes(5) for half in np.split(values, 2)]
    layout = {"tile": (16, 16)} if tiled else {"rowsperstrip": 16}
    tifffile.imwrite(
        "in.tif", iter(blocks), shape=values.shape, dtype="u1", compression="zlib", **layout
    )
    np.testing.assert_allclose(read("in.tif")[..., 0] * 255, values)
    wrong_checksum = blocks[1][:-7] + bytes(7)
    Path("in.tif").write_bytes(Path("in.tif").read_bytes().replace(blocks[1], wrong_checksum))
    assert "damaged" in refusal("in.tif")


def test_a_run_that_crosses_into_a_strips_spare_rows(read):
    save("in.tif", np.zeros((8, 8), "u1"))
    content, start = Path("in.tif").read_bytes(), tags_of("in.tif")[273][0]
    Path("in.tif").write_bytes(content[:start] + bytes([257 - 64, 51]) + content[start + 2 :])
    overwrite_tags("in.tif", Compression=32773, StripByteCounts=2, ImageLength=5)
    np.testing.assert_allclose(read("in.tif"), np.full((5, 8, 1), 0.2))


@pytest.mark.parametrize("follower", ["padding", "overview"])
def test_a_slice_that_keeps_its_stacks_description_is_not_truncated(read, follower):
    with tifffile.TiffWriter("in.tif") as file:
        file.write(photograph(), description="ImageJ=1.54\nimages=3\n", metadata=None)
        if follower == "overview":
            file.write(photograph()[::2, ::2], subfiletype=1, metadata=None)
    rows = 40 if follower == "padding" else 48
    overwrite_tags("in.tif", ImageLength=rows)
    np.testing.assert_allclose(read("in.tif")[..., 0] * 255, photograph()[:rows])


def test_a_private_tag_of_no_known_type_is_skipped(read):
    tifffile.imwrite("in.tif", photograph(), extratags=[(65001, "H", 1, 7, True)])
    entry, untyped = struct.pack("<HHI", 65001, 3, 1), struct.pack("<HHI", 65001, 0, 1)
    Path("in.tif").write_bytes(Path("in.tif").read_bytes().replace(entry, untyped))
    np.testing.assert_allclose(read("in.tif")[..., 0] * 255, photograph())


def test_a_bmp_without_padding_after_its_last_row(read):
    save("in.bmp", photograph(8, 5))
    Path("in.bmp").write_bytes(Path("in.bmp").read_bytes()[:-3])
    np.testing.assert_allclose(read("in.bmp")[..., 0] * 255, photograph(8, 5))
