"""What is damaged, too large or unsupported is refused with its cause."""

import io
import struct
from pathlib import Path

import numpy as np
import pytest
import tifffile
from picture_files import (
    GREY,
    SHAPE,
    load,
    noisy,
    overwrite_tags,
    photograph,
    random_picture,
    samples,
    save,
    tags_of,
    write_png,
)
from PIL import Image


def encoded(kind, **options):
    file = io.BytesIO()
    grey = photograph(128, 160)
    Image.fromarray(np.dstack([grey, grey[::-1], grey[:, ::-1]])).save(file, kind, **options)
    return file.getvalue()


def zeroed(content, start, stop):
    return content[:start] + bytes(len(content[start:stop])) + content[stop:]


JPEG_KINDS = [
    {"quality": 95},
    {"quality": 30, "optimize": True},
    {"quality": 90, "progressive": True},
    {"restart_marker_rows": 1},
]


@pytest.mark.parametrize("options", JPEG_KINDS)
def test_a_jpeg_with_a_zeroed_stretch(refusal, options):
    whole = encoded("JPEG", **options)
    middle = len(whole) // 2
    table = whole.index(b"\xff\xdb") + 9
    stretches = [(middle, -2), (middle, middle + 512), (-400, -100), (middle, len(whole))]
    for start, stop in [*stretches, (table, table + 32)]:
        Path("in.jpg").write_bytes(zeroed(whole, start, stop))
        assert "in.jpg: damaged" in refusal("in.jpg")


@pytest.mark.parametrize("optimize", [False, True])
def test_zeros_that_happen_to_code_as_many_blocks_as_they_replace(refusal, optimize):
    whole = encoded("JPEG", quality=95, optimize=optimize)
    for start in range(1000, 5000, 200):
        Path("in.jpg").write_bytes(zeroed(whole, start, start + 64))
        assert "in.jpg: damaged" in refusal("in.jpg")


@pytest.mark.parametrize("options", JPEG_KINDS)
def test_a_flat_or_padded_jpeg_is_not_damaged(read, options):
    save("flat.jpg", np.full((400, 400, 3), 128, "u1"), **options)
    np.testing.assert_allclose(read("flat.jpg"), 128 / 255)
    whole = encoded("JPEG", **options)
    Path("in.jpg").write_bytes(whole[:-2] + bytes(300) + whole[-2:] + bytes(300))
    np.testing.assert_allclose(read("in.jpg") * 255, load(io.BytesIO(whole)), atol=3)


@pytest.mark.parametrize(
    "compression", ["tiff_lzw", "tiff_adobe_deflate", "packbits", "jpeg", "group4"]
)
def test_a_tiff_with_a_zeroed_stretch(refusal, compression):
    picture = Image.fromarray(photograph(128, 160))
    picture.convert("1" if compression == "group4" else "L").save("in.tif", compression=compression)
    whole, tags = Path("in.tif").read_bytes(), tags_of("in.tif")
    start, size = tags[273][0], tags[279][0]
    for first, last in [(size // 2, size // 2 + 256), (size // 2, size)]:
        Path("in.tif").write_bytes(zeroed(whole, start + first, start + last))
        assert "in.tif: damaged" in refusal("in.tif")


def test_other_formats_are_named(refusal):
    random_picture().save("gif.png", "GIF")
    Path("heic.jpg").write_bytes(b"\0\0\0\x18ftypheic")
    Path("text.png").write_text("not a picture")
    np.save("complex.npy", np.zeros(SHAPE, complex))
    np.save("volume.npy", np.zeros((5, 5, 5)))
    tifffile.imwrite("complex.tif", np.zeros(SHAPE, "c8"))
    tifffile.imwrite("mosaic.tif", photograph(), photometric="cfa")
    tifffile.imwrite("codec.tif", photograph())
    overwrite_tags("codec.tif", Compression=34712)
    tifffile.imwrite(
        "lab.tif",
        np.zeros((*SHAPE, 3), "f4"),
        photometric="rgb",
        extratags=[(341, "d", 1, 1.0, True)],
    )
    overwrite_tags("lab.tif", PhotometricInterpretation=8)
    causes = {
        "lab.tif": "scaled to 0..1",
        "gif.png": "GIF",
        "heic.jpg": "HEIC",
        "text.png": "not a PNG",
        "complex.npy": "real",
        "volume.npy": "shape",
        "complex.tif": "complex numbers",
        "mosaic.tif": "camera raw",
        "codec.tif": "JPEG 2000",
    }
    for name, cause in causes.items():
        assert cause in refusal(name)


def test_oversized_files_are_refused_by_their_headers(elastica):
    write_png("huge.png", samples(1), GREY, 8, shape=(60000, 60000))
    with Path("huge.npy").open("wb") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": (2**40, 2**40)}
        np.lib.format.write_array_header_1_0(file, header)
    Image.new("L", (21, 19)).save("huge.jpg")
    size, huge = struct.pack(">HH", *SHAPE), struct.pack(">HH", 60000, 60000)
    Path("huge.jpg").write_bytes(Path("huge.jpg").read_bytes().replace(size, huge))
    tifffile.imwrite("huge.tif", np.zeros(SHAPE, np.uint8))
    overwrite_tags("huge.tif", ImageWidth=60_000_000)
    Path("huge.pgm").write_text("P5 60000 60000 255 ")
    for name in ["huge.png", "huge.npy", "huge.jpg", "huge.tif", "huge.pgm"]:
        complaint = elastica(f"denoise {name} out.png", status=2).stderr
        assert name in complaint
        assert "100 megapixels" in complaint


def test_compare_warns_where_the_scales_differ(elastica):
    grey = photograph()
    save("grey.png", grey)
    save("twelve_bits.png", grey.astype("u2") * 16)
    np.save("levels.npy", grey.astype("f4"))
    np.save("signed.npy", grey / 127.5 - 1)
    for other in ["twelve_bits.png", "levels.npy", "signed.npy"]:
        assert "the scales differ" in elastica(f"compare grey.png {other}").stderr
    assert "white as 1" in elastica("compare levels.npy levels.npy").stderr
    np.save("noisy.npy", noisy(grey / 255, 0.3))
    assert elastica("compare grey.png noisy.npy").stderr == ""
