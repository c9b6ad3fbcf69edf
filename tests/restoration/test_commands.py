"""The denoise, inpaint and compare commands, as a user runs them."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

CAMERA = Path(__file__).parents[2] / "data/camera.png"


def load(name):
    with Image.open(name) as picture:
        return np.asarray(picture)


def save(name, array):
    Image.fromarray(array).save(name)


@pytest.fixture
def photo(elastica):
    """Writes clean.png, noisy.png and mask.png, and returns the clean picture and the holes."""
    clean = load(CAMERA)[100:148, 200:264]
    random = np.random.default_rng(1)
    holes = random.random(clean.shape) < 0.3
    save("clean.png", clean)
    save("noisy.png", np.clip(random.normal(clean, 20), 0, 255).astype(np.uint8))
    save("mask.png", holes)
    return clean, holes


def test_denoise_improves_the_picture_and_says_what_it_chose(elastica, photo):
    assert "gaussian noise, sigma 0.0" in elastica("denoise noisy.png out.png").stdout
    before = json.loads(elastica("compare clean.png noisy.png --json").stdout)
    after = json.loads(elastica("compare clean.png out.png --json").stdout)
    assert after["psnr"] > before["psnr"] + 4
    assert after["ssim"] > before["ssim"]


def test_options_override_the_choices(elastica, photo):
    chosen = elastica("denoise noisy.png out.png --sigma 0.2 -a 0.1 -b 0 --epsilon 1e-3").stdout
    assert "sigma 0.2; a = 0.1, b = 0, epsilon = 0.001" in chosen
    assert "impulse" in elastica("denoise noisy.png out.png --noise Impulse").stdout


def test_every_spelling_of_a_mask_gives_one_result(elastica, photo):
    clean, holes = photo
    elastica("inpaint clean.png mask.png expected.png")
    expected = load("expected.png")
    assert np.array_equal(expected[~holes], clean[~holes])
    assert not np.array_equal(expected, clean)

    one = holes.astype(np.uint8)
    none, opaque = np.zeros_like(one), np.full_like(one, 255)
    spellings = {
        "one.png": one,
        "white.png": one * 255,
        "deep.png": one.astype(np.uint16),
        "bilevel.tif": holes,
        "lossy.jpg": one * 255,
        "blue.png": np.dstack([none, none, one]),
        "opaque.png": np.dstack([one, one, one, opaque]),
        "black_on_clear_white.png": np.dstack([255 - one * 255] * 3 + [one * 255]),
        "black_on_clear_black.png": np.dstack([none, one * 255]),
    }
    for name, mask in spellings.items():
        save(name, mask)
        elastica(f"inpaint clean.png {name} out.png")
        assert np.array_equal(load("out.png"), expected), name
    save("keep.png", ~holes)
    elastica("inpaint clean.png keep.png out.png --invert-mask")
    assert np.array_equal(load("out.png"), expected)


@pytest.mark.parametrize("command", ["denoise {0} {1}", "inpaint {0} mask.png {1}"])
def test_every_depth_gives_one_result_and_is_kept(elastica, photo, command):
    noisy = load("noisy.png")
    save("deep.png", noisy.astype(np.uint16) * 257)
    save("float.tif", (noisy / 255).astype(np.float32))
    for name in ["noisy.png", "deep.png", "float.tif"]:
        elastica(command.format(name, f"out_{name}"))
        assert load(f"out_{name}").dtype == load(name).dtype
    deep = load("out_deep.png") / 65535
    assert np.abs(load("out_noisy.png") / 255 - deep).max() < 0.51 / 255
    # float32 rounds the input, and the solver's loose roots magnify that at a few pixels.
    difference = np.abs(np.clip(load("out_float.tif"), 0, 1) - deep)
    assert difference.mean() < 1 / 65535
    assert difference.max() < 0.5 / 255


def test_alpha_is_kept(elastica, photo):
    clean, _ = photo
    save("in.png", np.dstack([load("noisy.png")] * 3 + [clean]))
    elastica("denoise in.png out.png")
    assert np.array_equal(load("out.png")[..., 3], clean)


@pytest.mark.parametrize("command", ["denoise {}", "inpaint {} mask.png"])
def test_a_batch_goes_on_past_a_bad_file(elastica, photo, command):
    Path("bad.png").write_bytes(Path("clean.png").read_bytes()[:200])
    done = elastica(command.format("clean.png bad.png noisy.png") + " --out-dir a/b", status=2)
    assert "bad.png: damaged PNG: the file is truncated" in done.stderr
    assert sorted(path.name for path in Path("a/b").iterdir()) == ["clean.png", "noisy.png"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("denoise noisy.png clean.png --epsilon 0", "epsilon"),
        ("denoise noisy.png clean.png -a -1", "weight a"),
        ("denoise noisy.png clean.png -b nan", "weight b"),
        ("denoise noisy.png clean.png --sigma 25", "0.098"),
        ("denoise noisy.png clean.png --noise pink", "gaussian, impulse, poisson or speckle"),
        ("denoise noisy.png clean.png --solver best", "dg-auto"),
        ("denoise nan.npy clean.png", "NaN"),
        ("denoise absent.png clean.png", "absent.png"),
        ("denoise noisy.png clean.png mask.png", "--out-dir"),
        ("denoise clean.png --out-dir .", "overwritten"),
        ("denoise clean.png other/clean.png --out-dir out", "both"),
        ("inpaint noisy.png clean.png", "too few"),
        ("inpaint noisy.png nan.npy clean.png", "64x48 but the mask is 5x5"),
        ("compare clean.png small.npy", "64x48 but small.npy is 5x5"),
        ("compare nan.npy small.npy", "NaN"),
    ],
)
def test_bad_input_is_named_and_damages_nothing(elastica, photo, arguments, cause):
    np.save("nan.npy", np.full((5, 5), np.nan))
    np.save("small.npy", np.zeros((5, 5)))
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert cause in elastica(arguments, status=2).stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_compare_on_unrelated_noise(elastica):
    random = np.random.default_rng(1)
    for name in ["a.png", "b.png"]:
        save(name, random.integers(0, 256, (200, 200), np.uint8))
    result = json.loads(elastica("compare a.png b.png --json").stdout)
    assert result == {"psnr": pytest.approx(7.75, abs=0.1), "ssim": pytest.approx(0, abs=0.03)}


def test_compare_on_identical_pictures(elastica, photo):
    save("rgb.png", np.dstack([photo[0]] * 3))
    result = json.loads(elastica("compare clean.png rgb.png --json").stdout)
    assert result == {"psnr": None, "ssim": pytest.approx(1)}
    assert "identical" in elastica("compare clean.png clean.png").stdout


def test_compare_on_a_tiny_pair(elastica):
    np.save("a.npy", np.zeros((5, 5)))
    np.save("b.npy", np.full((5, 5), 0.1))
    printed = elastica("compare a.npy b.npy").stdout
    assert "PSNR 20.00 dB" in printed
    assert "11x11" in printed
    assert json.loads(elastica("compare a.npy b.npy --json").stdout)["ssim"] is None
