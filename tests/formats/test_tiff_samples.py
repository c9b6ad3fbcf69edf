"""What a TIFF's samples mean, against tifffile and Pillow."""

from pathlib import Path

import numpy as np
import pytest
import tifffile
from picture_files import (
    SHAPE,
    load,
    no_data_tag,
    noisy,
    overwrite_tags,
    packed,
    photograph,
    random_picture,
    rms,
    samples,
    tags_of,
)
from PIL import Image, ImageCms


@pytest.mark.parametrize("dtype", ["u1", "u2", "i2", "i4", "f4", "f8"])
@pytest.mark.parametrize(
    "layout",
    [
        {"rowsperstrip": 4, "byteorder": ">"},
        {"tile": (16, 16), "compression": "zlib"},
        {"planarconfig": "separate", "bigtiff": True},
    ],
)
def test_tiff_keeps_its_samples(copy, dtype, layout):
    values = (samples(4, 16) / (1 if dtype[0] != "f" else 7)).astype(np.int64).astype(dtype)
    stored = np.moveaxis(values, 2, 0) if "planarconfig" in layout else values
    tifffile.imwrite("in.tif", stored, photometric="rgb", extrasamples=["unassalpha"], **layout)
    copy("in.tif", "out.TIFF")
    np.testing.assert_array_equal(tifffile.imread("out.TIFF"), stored, strict=True)


def test_tiff_with_white_as_zero_or_with_premultiplied_alpha(read):
    tifffile.imwrite("in.tif", np.full(SHAPE, 51, np.uint8), photometric="miniswhite")
    np.testing.assert_allclose(read("in.tif"), 0.8)
    half_covered = np.full((*SHAPE, 4), [0.1, 0.2, 0.3, 0.5])
    tifffile.imwrite("in.tif", half_covered, photometric="rgb", extrasamples=["assocalpha"])
    np.testing.assert_allclose(read("in.tif")[0, 0], [0.2, 0.4, 0.6, 0.5])


@pytest.mark.parametrize(
    ("mode", "compression"),
    [
        ("1", "group3"),
        ("1", "group4"),
        ("P", "packbits"),
        ("CMYK", "raw"),
        ("RGB", "tiff_lzw"),
        ("RGB", "jpeg"),
        ("YCbCr", "jpeg"),
    ],
)
def test_what_pillow_writes(copy, mode, compression):
    random_picture().convert(mode).save("in.tif", compression=compression)
    copy("in.tif", "out.tif")
    np.testing.assert_allclose(load("out.tif", "RGB"), load("in.tif", "RGB"), atol=2)


def test_floats_with_white_as_zero(copy, read):
    values = (samples(1) / 255).astype("f4")
    tifffile.imwrite("in.tif", values[..., 0], photometric="miniswhite")
    np.testing.assert_allclose(read("in.tif"), 1 - values, atol=1e-7)
    copy("in.tif", "out.tif")
    assert tags_of("out.tif")[262] == tifffile.PHOTOMETRIC.MINISWHITE
    np.testing.assert_array_equal(tifffile.imread("out.tif"), values[..., 0])


@pytest.mark.parametrize("byteorder", "<>")
@pytest.mark.parametrize("bits", [6, 10, 12, 14])
def test_packed_samples(copy, read, bits, byteorder):
    values = samples(1, bits)
    rows = b"".join(packed(row, bits) for row in values)
    stored = np.frombuffer(rows, "u1").reshape(SHAPE[0], -1)
    tifffile.imwrite("in.tif", stored, byteorder=byteorder, metadata=None)
    overwrite_tags("in.tif", ImageWidth=SHAPE[1], BitsPerSample=bits)
    level = 1 / (255 if bits < 8 else 65535)
    np.testing.assert_allclose(read("in.tif"), values / (2**bits - 1), atol=level / 2)
    copy("in.tif", "out.tif")
    assert tags_of("out.tif")[258] == bits
    assert rows in Path("out.tif").read_bytes()


@pytest.mark.parametrize(("photometric", "dtype"), [(8, "u1"), (8, "u2"), (9, "u1"), (8, "f4")])
def test_cielab(copy, read, photometric, dtype):
    colours = np.asarray(random_picture()) // 2 + 64
    profiles = ImageCms.createProfile("sRGB"), ImageCms.createProfile("LAB")
    lab = ImageCms.profileToProfile(Image.fromarray(colours), *profiles, outputMode="LAB")
    lightness = np.asarray(lab.getchannel("L")).astype(int)
    chroma = np.dstack([lab.getchannel(name) for name in "AB"]).astype(int) - 128
    scales = {"u1": (1, 1), "u2": (257, 256), "f4": (100 / 255, 1)}[dtype]
    offset = 128 if photometric == 9 else 0
    stored = np.dstack([lightness * scales[0], chroma * scales[1] + offset]).astype(dtype)
    tifffile.imwrite("in.tif", stored, photometric="rgb")
    overwrite_tags("in.tif", PhotometricInterpretation=photometric)
    assert rms(read("in.tif") * 255, colours) < 1
    copy("in.tif", "out.tif")
    assert tags_of("out.tif")[262] == photometric
    np.testing.assert_allclose(tifffile.imread("out.tif"), stored, atol=1e-3)


@pytest.mark.parametrize("blank", [0, -9999])
def test_tiles_that_were_never_written_hold_no_data_or_zero(copy, read, blank):
    tile = np.full((16, 16), 5, "f4")
    tags = [no_data_tag(blank)] if blank else []
    tiles = iter([tile, None, None, tile])
    tifffile.imwrite("in.tif", tiles, shape=(32, 32), dtype="f4", tile=(16, 16), extratags=tags)
    expected = np.kron([[5, blank], [blank, 5]], np.ones((16, 16)))
    np.testing.assert_array_equal(read("in.tif")[..., 0], expected)
    assert "unwritten tiles" in copy("in.tif", "out.tif")


@pytest.mark.parametrize(
    ("photometric", "extras"), [("rgb", (0,)), ("rgb", (0, 2, 0)), ("minisblack", (0, 0, 0, 0))]
)
def test_bands_are_restored_and_alpha_is_not(elastica, refusal, photometric, extras):
    kinds = (0,) * (3 if photometric == "rgb" else 1) + extras
    truth = np.dstack([photograph() // 2 + 80] * len(kinds))
    given = noisy(truth, 15)
    tifffile.imwrite(
        "in.tif", given, photometric=photometric, planarconfig="contig", extrasamples=extras
    )
    elastica("denoise in.tif out.tif")
    assert tags_of("out.tif")[338] == extras
    result = tifffile.imread("out.tif")
    for k, kind in enumerate(kinds):
        if kind == tifffile.EXTRASAMPLE.UNASSALPHA:
            np.testing.assert_array_equal(result[..., k], given[..., k])
        else:
            assert rms(result[..., k], truth[..., k]) < 10
    assert "extra bands" in refusal("in.tif", "out.png")


def test_a_palette_with_a_no_data_index_becomes_transparent(read):
    indices = samples(1, 2)[..., 0].astype("u1")
    palette = np.random.default_rng(3).integers(0, 256, (3, 256), "u2")
    tifffile.imwrite("in.tif", indices, colormap=palette * 257, extratags=[no_data_tag(2)])
    np.testing.assert_allclose(read("in.tif"), np.dstack([palette.T[indices] / 255, indices != 2]))


def test_a_mask_page_is_alpha_and_stays_a_page(copy, read):
    values, opaque = samples(1)[..., 0].astype("u1"), samples(2)[..., 1] > 99
    with tifffile.TiffWriter("in.tif") as file:
        file.write(values, metadata=None)
        file.write(opaque, subfiletype=4, photometric="mask", metadata=None)
    np.testing.assert_allclose(read("in.tif"), np.dstack([values / 255, opaque]))
    copy("in.tif", "out.tif")
    assert tags_of("out.tif", 1)[254] == 4
    np.testing.assert_array_equal(tifffile.imread("out.tif", key=1), opaque)


@pytest.mark.parametrize(
    ("dtype", "planes", "planar", "compression"),
    [
        ("u1", 1, False, 8),
        ("u2", 1, False, 8),
        ("f4", 1, False, 8),
        ("u1", 3, True, 8),
        ("u2", 3, False, 8),
        ("?", 1, False, 1),
        ("u2", 3, True, 1),
        ("u2", 4, False, 1),
    ],
)
def test_only_compression_that_imagej_reads_is_written(copy, dtype, planes, planar, compression):
    values = samples(planes, 1 if dtype == "?" else 8).astype(dtype).squeeze()
    values = np.moveaxis(values, -1, 0) if planar else values
    layout = {"photometric": "rgb", "planarconfig": 1 + planar} if planes > 1 else {}
    tifffile.imwrite("in.tif", values, compression="zlib", predictor=dtype[0] == "u", **layout)
    copy("in.tif", "out.tif")
    with tifffile.TiffFile("out.tif") as file:
        assert (file.pages[0].compression, file.pages[0].predictor) == (compression, 1)
        np.testing.assert_array_equal(file.asarray(), values)
