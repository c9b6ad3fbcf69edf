"""`deblur` and `zoom`, as commands and from Python."""

import json
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image
from scipy import ndimage, signal

import elastica_dg as dg

CAMERA = dg.read_image(Path(__file__).parents[2] / "data/camera.png")
SCENE = CAMERA[90:210, 190:330]
# Of even size and lopsided, so that a flip or a shift would show.
KERNEL = np.zeros((10, 12))
KERNEL[2, 1:9], KERNEL[2:9, 9] = 1, 2


def photographed(scene, sigma=0.01):
    """The truth and the data, whose edge saw light from outside the frame."""
    frame = np.s_[10:-10, 10:-10]
    blurred = ndimage.convolve(scene, KERNEL / KERNEL.sum(), axes=(0, 1))[frame]
    return scene[frame], blurred + np.random.default_rng(1).normal(0, sigma, blurred.shape)


def block_means(large, factor):
    rows, cols = large.shape[0] // factor, large.shape[1] // factor
    return large.reshape(rows, factor, cols, factor, *large.shape[2:]).mean((1, 3))


def test_deblur_estimates_the_noise_and_does_not_ring_at_the_edges(elastica):
    truth, data = photographed(SCENE)
    np.save("in.npy", data)
    Image.fromarray((100 * KERNEL).astype(np.uint8)).save("kernel.png")
    said = elastica("deblur in.npy out.npy --kernel kernel.png").stdout
    assert float(said.split("sigma ")[1].split(";")[0]) == pytest.approx(0.01, rel=0.15)
    result = np.load("out.npy")
    assert dg.psnr(result, truth) > dg.psnr(data, truth) + 9
    errors = (result - truth) ** 2
    inside = errors[8:-8, 8:-8]
    assert (errors.sum() - inside.sum()) / (errors.size - inside.size) < 3 * inside.mean()
    np.testing.assert_array_equal(dg.deblur(data, KERNEL, threads=3), result)


@pytest.mark.parametrize(
    ("option", "kernel"),
    [
        ("--gaussian 1.5", dg.gaussian_kernel(1.5)),
        ("--disc 2.5", dg.disc_kernel(2.5)),
        ("--motion 9,-30", dg.motion_kernel(9, -30)),
    ],
)
def test_a_blur_can_be_given_by_its_size(elastica, option, kernel):
    data = signal.fftconvolve(
        np.pad(SCENE, [(n // 2,) for n in kernel.shape], "edge"), kernel, "valid"
    )
    np.save("in.npy", data)
    elastica(f"deblur in.npy out.npy {option}")
    assert dg.psnr(np.load("out.npy"), SCENE) > dg.psnr(data, SCENE) + 3


@pytest.mark.parametrize(("ending", "contrast"), [("jpg", 1), ("png", 0.15)])
def test_deblur_does_not_sharpen_the_errors_of_jpeg_or_of_rounding(elastica, ending, contrast):
    truth = 0.5 + contrast * (CAMERA[60:260, 150:350] - 0.5)
    data = ndimage.gaussian_filter(truth, 1.5)
    Image.fromarray(np.round(255 * data).astype(np.uint8)).save(f"in.{ending}", quality=85)
    elastica(f"deblur in.{ending} out.npy --gaussian 1.5")
    assert dg.psnr(np.load("out.npy"), truth) > dg.psnr(data, truth) + 2


def test_given_weights_give_the_models_minimiser():
    truth, data = photographed(SCENE)
    assert dg.psnr(dg.deblur(data, KERNEL, a=2e-3, b=0), truth) > dg.psnr(data, truth) + 8
    small, weights = block_means(SCENE[:40, :40], 2), {"a": 1e-3, "b": 0, "epsilon": 1e-2}
    problem = dg.Problem(small, operator=dg.Zoom(2, (40, 40)), **weights)
    lowest = dg.solve(problem, tolerance=1e-12).energy
    assert problem.energy(dg.zoom(small, 2, **weights)) == pytest.approx(lowest, rel=1e-5)


@pytest.mark.parametrize("factor", [1, 2, 3, 4])
def test_zoom_keeps_the_means_and_beats_bicubic(factor):
    truth = CAMERA[:360, :480]  # Several tiles.
    small = block_means(truth, factor)
    result = dg.zoom(small, factor, threads=1)
    np.testing.assert_allclose(block_means(result, factor), small, atol=1e-13)
    np.testing.assert_array_equal(dg.zoom(small, factor, threads=3), result)
    cubic = Image.fromarray(small.astype(np.float32)).resize((480, 360), Image.Resampling.BICUBIC)
    assert dg.psnr(result, truth) > dg.psnr(np.asarray(cubic), truth) + 0.6


RESTORERS = {
    "deblur": (lambda image, **how: dg.deblur(image, KERNEL, **how), 1),
    "zoom": (lambda image, **how: dg.zoom(image, 3, **how), 3),
}


@pytest.mark.parametrize(("restore", "factor"), RESTORERS.values(), ids=RESTORERS)
class TestBoth:
    def test_the_scale_of_the_values_does_not_matter(self, restore, factor):
        _, data = photographed(SCENE[:70, :80])
        np.testing.assert_allclose(
            (restore(4000 * data + 1e6) - 1e6) / 4000, restore(data), atol=5e-3
        )

    def test_flat_and_smallest_pictures_stay_finite(self, restore, factor):
        flat = restore(np.full((13, 12), 0.3))
        np.testing.assert_allclose(flat, np.full((13 * factor, 12 * factor), 0.3))
        assert np.isfinite(restore(np.random.default_rng(1).random(KERNEL.shape))).all()

    def test_no_data_stays_and_affects_nothing(self, restore, factor):
        _, data = photographed(SCENE)
        whole = restore(data)
        gaps = np.zeros(data.shape, bool)
        gaps[30:40, 50:70] = gaps[5, 5] = True
        results = [restore(np.where(gaps, mark, data), no_data=mark) for mark in (-9999.0, 50.0)]
        gaps = np.kron(gaps, np.ones((factor, factor), bool))
        np.testing.assert_array_equal(results[0] == -9999, gaps)
        np.testing.assert_array_equal(results[0][~gaps], results[1][~gaps])
        assert np.sqrt(np.mean((results[0] - whole)[~gaps] ** 2)) < 0.015

    def test_grey_stored_as_colour_stays_grey_in_a_stack(self, restore, factor):
        _, data = photographed(SCENE[:70, :80])
        stack = np.stack([np.dstack([data] * 3)] * 2).astype(np.float32)
        result = restore(stack, stack_axis=0, channel_axis=-1)
        assert (result.shape, result.dtype) == ((2, 50 * factor, 60 * factor, 3), np.float32)
        np.testing.assert_array_equal(result[0, ..., 0], result[1, ..., 2])
        assert dg.psnr(result[0, ..., 1], restore(data)) > 33


def test_colour_depth_and_alpha_survive_a_batch(elastica):
    truth, data = photographed(np.dstack([SCENE, SCENE**2, 1 - SCENE]))
    alpha = np.tile(np.linspace(-0.2, 1, data.shape[1]).clip(0), (len(data), 1))
    pixels = np.round(65535 * np.dstack([data.clip(0, 1), alpha])).astype(np.uint16)
    tifffile.imwrite("a.tif", pixels, photometric="rgb", extrasamples=["unassalpha"])
    np.save("kernel.npy", KERNEL)
    elastica("deblur a.tif --out-dir sharp --kernel kernel.npy")
    sharp, seen = tifffile.imread("sharp/a.tif"), alpha > 0
    np.testing.assert_array_equal(sharp[..., 3], pixels[..., 3])
    np.testing.assert_array_equal(sharp[~seen], pixels[~seen])
    assert np.std((sharp[..., :3] / 65535 - truth)[seen]) < np.std((data - truth)[seen]) / 2.5

    assert "zoomed by 2" in elastica("zoom a.tif --out-dir large --factor 2").stdout
    large = tifffile.imread("large/a.tif")
    assert large.dtype == np.uint16
    np.testing.assert_array_equal(large[..., 3] > 0, np.kron(seen, np.ones((2, 2), bool)))
    np.testing.assert_allclose(block_means(large[..., 3], 2), pixels[..., 3], atol=200)


SMALL = (255 * SCENE[:20, :30]).astype(np.uint8)


@pytest.mark.parametrize("ending", ["png", "jpg", "tif", "bmp"])
def test_zoom_scales_the_resolution(elastica, ending):
    exif = Image.Exif()
    exif.update({282: 100, 283: 200, 296: 2})
    exif.get_ifd(0x8769).update({0xA002: 30, 0xA003: 20})
    extras = {"exif": exif, "xmp": b'<x tiff:XResolution="100/1"/>'} if ending == "jpg" else {}
    Image.fromarray(SMALL).save(f"in.{ending}", dpi=(100, 200), **extras)
    elastica(f"zoom in.{ending} out.{ending} --factor 3")
    with Image.open(f"out.{ending}") as large:
        assert large.size == (90, 60)
        assert tuple(map(float, large.info["dpi"])) == pytest.approx((300, 600), abs=0.1)
        if ending == "jpg":
            assert large.getexif()[282] == 300
            assert large.getexif().get_ifd(0x8769) == {0xA002: 90, 0xA003: 60}
            assert large.info["xmp"] == b'<x tiff:XResolution="300/1"/>'


@pytest.mark.parametrize(("raster_type", "corner"), [(1, 0), (2, -0.5)], ids=["area", "point"])
def test_a_zoomed_map_covers_the_same_ground(elastica, raster_type, corner):
    matrix = np.array([[8.0, 1, 0, 500], [2, -6, 0, 900], [0, 0, 0, 0], [0, 0, 0, 1]])
    tags = {33550: [8.0, 6, 0], 33922: [3.0, 5, 0, 500, 900, 0], 34264: matrix.ravel().tolist()}
    extra = [(number, "d", len(values), values) for number, values in tags.items()]
    keys = (34735, "H", 8, [1, 1, 0, 1, 1025, 0, 1, raster_type])
    tifffile.imwrite("in.tif", SMALL, extratags=[*extra, keys])
    elastica("zoom in.tif out.tif --factor 4")

    def corners(file):
        with tifffile.TiffFile(file) as tiff:
            page = tiff.pages[0]
            scale, tie, turned = (np.ravel(page.tags[number].value) for number in tags)
        places = np.array([[0, 0], page.shape[::-1]]) + corner
        turned = turned.reshape(4, 4)
        return [
            tie[3:5] + (places - tie[:2]) * scale[:2] * [1, -1],
            places @ turned[:2, :2].T + turned[:2, 3],
        ]

    np.testing.assert_allclose(corners("out.tif"), corners("in.tif"), atol=1e-10)


@pytest.mark.parametrize("flavour", [{}, {"imagej": True}, {"ome": True}], ids=str)
def test_a_zoomed_stack_describes_its_new_size(elastica, flavour):
    metadata = {"axes": "ZYX", "unit": "um", "PhysicalSizeX": 0.5}
    stack = np.stack([SMALL[:, :20]] * 20)
    tifffile.imwrite("in.tif", stack, resolution=(1, 1), metadata=metadata, **flavour)
    elastica("zoom in.tif out.tif --factor 2")
    with tifffile.TiffFile("out.tif") as tiff:
        assert tiff.asarray().shape == (20, 40, 40)
        assert tiff.pages[0].resolution == (2, 2)
        if "ome" in flavour:
            pixels = tifffile.xml2dict(tiff.ome_metadata)["OME"]["Image"]["Pixels"]
            assert (pixels["SizeX"], pixels["SizeY"], pixels["PhysicalSizeX"]) == (40, 40, 0.25)
        elif not flavour:
            assert json.loads(tiff.pages[0].description)["shape"] == [20, 40, 40]


@pytest.mark.parametrize(
    ("words", "fault"),
    [
        ("deblur --kernel zero.npy", "zero.npy: the kernel sums to zero"),
        ("deblur --kernel nan.npy", "nan.npy: the kernel holds nan"),
        ("deblur --kernel empty.npy", "empty.npy"),
        ("deblur --kernel absent.png", "absent.png"),
        ("deblur --disc 20", "in.png: the kernel is 41x41, larger than the picture of 30x20"),
        ("deblur --gaussian 0", "sigma is 0"),
        ("deblur --motion 5;30", "such as 15,30"),
        ("deblur --disc 2 --gaussian 1", "exactly one"),
        ("deblur", "exactly one"),
        ("deblur --disc 2 --sigma 5", "white as 1"),
        ("zoom", "--factor"),
        ("zoom --factor 1.5", "factor"),
        ("zoom --factor 500", "15000x10000, past the limit"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(elastica, words, fault):
    Image.fromarray(SMALL).save("in.png")
    for name, kernel in {
        "zero": [[1.0, -1.0]],
        "nan": [[1, np.nan]],
        "empty": np.ones((0, 3)),
    }.items():
        np.save(name, kernel)
    assert fault in elastica(f"{words} in.png out.png", status=2).stderr
    assert not Path("out.png").exists()
