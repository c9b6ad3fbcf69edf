"""Files that other programs wrote are read correctly, and others can read ours."""

import itertools
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms, ImageOps

SHAPE = (19, 21)
ADAM7 = [(0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2)]
ADAM7 += [(1, 0, 2, 1)]
GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6
PNG_BITS = {GREY: (1, 2, 4, 8, 16), PALETTE: (1, 2, 4, 8)}
PNG_PLANES = {GREY: 1, RGB: 3, PALETTE: 1, GREY_ALPHA: 2, RGBA: 4}


def samples(planes, bits=8):
    return np.random.default_rng(1).integers(0, 2**bits, (*SHAPE, planes))


@pytest.fixture
def copy(elastica):
    return lambda source, target: elastica(f"denoise {source} {target} -a 0 -b 0")


@pytest.fixture
def read(copy):
    def decode(name):
        copy(name, "copy.npy")
        array = np.atleast_3d(np.load("copy.npy"))
        return array / (np.iinfo(array.dtype).max if array.dtype.kind in "iu" else 1)

    return decode


def chunk(kind, content=b""):
    body = kind + content
    return struct.pack(">I", len(content)) + body + struct.pack(">I", zlib.crc32(body))


def write_png(name, values, kind, bits, interlaced=False, extra=b"", shape=SHAPE):
    lines = b""
    for top, left, down, across in ADAM7 if interlaced else [(0, 0, 1, 1)]:
        for row in values[top::down, left::across]:
            digits = row.reshape(-1, 1) >> np.arange(bits)[::-1] & 1
            lines += b"\0" + np.packbits(digits).tobytes()
    header = struct.pack(">IIBBBBB", shape[1], shape[0], bits, kind, 0, 0, interlaced)
    chunks = chunk(b"IHDR", header) + extra + chunk(b"IDAT", zlib.compress(lines)) + chunk(b"IEND")
    Path(name).write_bytes(b"\x89PNG\r\n\x1a\n" + chunks)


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


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif"])
def test_every_orientation(read, suffix):
    picture = Image.fromarray(samples(3).astype(np.uint8))
    for orientation in range(1, 9):
        exif = Image.Exif()
        exif[0x0112] = orientation
        picture.save(f"in.{suffix}", exif=exif)
        with Image.open(f"in.{suffix}") as stored:
            expected = np.asarray(ImageOps.exif_transpose(stored)) / 255
        np.testing.assert_allclose(read(f"in.{suffix}"), expected, atol=3 / 255)


@pytest.mark.parametrize(
    ("name", "mode", "options"),
    [
        ("in.jpg", "L", {}),
        ("in.jpg", "RGB", {"progressive": True}),
        ("in.jpg", "CMYK", {}),
        ("in.tif", "1", {"compression": "group4"}),
        ("in.tif", "P", {}),
        ("in.tif", "CMYK", {}),
        ("in.tif", "RGB", {"compression": "tiff_lzw"}),
    ],
)
def test_other_kinds_of_jpeg_and_tiff(read, name, mode, options):
    Image.fromarray(samples(3).astype(np.uint8)).convert(mode).save(name, **options)
    with Image.open(name) as stored:
        expected = np.asarray(stored.convert("RGB")) / 255
    assert np.abs(read(name) - expected).max() < 3 / 255


@pytest.mark.parametrize("dtype", ["u1", "u2", "i2", "f4", "f8"])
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
    np.testing.assert_array_equal(tifffile.imread("out.TIFF"), values, strict=True)


def test_tiff_with_white_as_zero_or_with_premultiplied_alpha(read):
    tifffile.imwrite("in.tif", np.full(SHAPE, 51, np.uint8), photometric="miniswhite")
    np.testing.assert_allclose(read("in.tif"), 0.8)
    half_covered = np.full((*SHAPE, 4), [0.1, 0.2, 0.3, 0.5])
    tifffile.imwrite("in.tif", half_covered, photometric="rgb", extrasamples=["assocalpha"])
    np.testing.assert_allclose(read("in.tif")[0, 0], [0.2, 0.4, 0.6, 0.5])


@pytest.mark.parametrize("dtype", ["?", "u1", "i1", "u2", "i2", "u4", "i4", "i8", "f2", "f4", "f8"])
def test_npy_in_either_order_and_byte_order(read, dtype):
    white = {"u1": 255, "u2": 65535, "i2": 32767}.get(dtype, 1)
    for order, byte_order, planes in itertools.product("CF", "<>", [1, 3]):
        values = (samples(planes, 7) - (0 if dtype[0] == "u" else 9)).astype(byte_order + dtype)
        np.save("in.npy", np.array(values.squeeze(), order=order))
        np.testing.assert_allclose(read("in.npy"), values / white)


def test_the_colour_profile_survives_any_change_of_format(copy):
    icc = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    for source, target in itertools.product(["png", "jpg", "tif"], repeat=2):
        Image.fromarray(samples(3).astype(np.uint8)).save(f"in.{source}", icc_profile=icc)
        copy(f"in.{source}", f"out.{target}")
        with Image.open(f"out.{target}") as written:
            assert written.info["icc_profile"] == icc


def test_png_keeps_its_gamma_without_applying_it(copy, read):
    gamma = chunk(b"gAMA", struct.pack(">I", 35000))
    write_png("in.png", samples(1), GREY, 8, extra=gamma)
    copy("in.png", "out.png")
    assert gamma in Path("out.png").read_bytes()
    np.testing.assert_allclose(read("out.png"), samples(1) / 255)


def test_oversized_files_are_refused_by_their_headers(elastica):
    write_png("huge.png", samples(1), GREY, 8, shape=(60000, 60000))
    with Path("huge.npy").open("wb") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": (2**40, 2**40)}
        np.lib.format.write_array_header_1_0(file, header)
    Image.new("L", (21, 19)).save("huge.jpg")
    size, huge = struct.pack(">HH", *SHAPE), struct.pack(">HH", 60000, 60000)
    Path("huge.jpg").write_bytes(Path("huge.jpg").read_bytes().replace(size, huge))
    tifffile.imwrite("huge.tif", np.zeros(SHAPE, np.uint8))
    with tifffile.TiffFile("huge.tif", mode="r+") as file:
        file.pages[0].tags["ImageWidth"].overwrite(60_000_000)
    for name in ["huge.png", "huge.npy", "huge.jpg", "huge.tif"]:
        complaint = elastica(f"denoise {name} out.png", status=2).stderr
        assert name in complaint
        assert "100 megapixels" in complaint


def test_what_is_no_single_picture_is_refused(elastica):
    np.save("complex.npy", np.zeros(SHAPE, complex))
    np.save("volume.npy", np.zeros((5, 5, 5)))
    tifffile.imwrite("stack.tif", np.zeros((5, *SHAPE), np.uint8))
    Path("text.png").write_text("not a picture")
    causes = {"complex.npy": "real", "volume.npy": "shape", "stack.tif": "pages", "text.png": "PNG"}
    for name, cause in causes.items():
        assert cause in elastica(f"denoise {name} out.png", status=2).stderr
