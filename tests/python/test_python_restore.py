import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import elastica_dg as dg


@pytest.fixture(scope="module")
def colour(clean):
    planes = np.stack([clean, 0.8 * clean, 1 - clean], axis=-1)
    return planes + np.random.default_rng(3).normal(0, 0.05, planes.shape)


def test_denoising_comes_closer_to_the_truth(clean, noisy):
    assert dg.psnr(dg.denoise(noisy), clean) > dg.psnr(noisy, clean) + 4


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.int16, ">u2"])
def test_integers_are_scaled_by_their_type(noisy, dtype):
    top = np.iinfo(dtype).max
    image = np.round(noisy.clip(0, 1) * top).astype(dtype)
    assert_array_equal(dg.denoise(image), dg.denoise(image / top))


@pytest.mark.parametrize("dtype", [np.int32, np.uint32, np.int64, np.uint64])
def test_wide_integers_are_counts_and_keep_their_scale(clean, dtype):
    counts = np.random.default_rng(4).poisson(30 * clean).astype(dtype)
    assert_array_equal(dg.denoise(counts, no_data=0), dg.denoise(counts.astype(float), no_data=0))
    assert_array_equal(dg.Problem(counts, a=1, b=1).data, counts)
    assert dg.psnr(counts, counts + 1) == 0


def test_measures_leave_out_what_the_command_leaves_out(elastica, colour):
    truth = colour.round(1)
    hidden = np.zeros(colour.shape, bool)
    hidden[:9, :5, 0] = hidden[..., 2] = True
    with_nan = np.where(hidden, np.nan, colour)
    np.save("a.npy", with_nan)
    np.save("b.npy", truth)
    measures = json.loads(elastica("compare a.npy b.npy --json").stdout)
    assert_allclose(measures["psnr"], -10 * np.log10(np.nanmean((with_nan - truth) ** 2)))
    for given in [with_nan, np.ma.array(np.where(hidden, -9999, colour), mask=hidden)]:
        for pair in [(given, truth), (truth, given)]:
            assert_allclose(dg.psnr(*pair, channel_axis=-1), measures["psnr"])
            assert_allclose(dg.ssim(*pair, channel_axis=-1), measures["ssim"])


@pytest.mark.parametrize(
    ("given", "returned"),
    [("f2", "f4"), ("f4", "f4"), ("f8", "f8"), (">f8", "f8"), ("u1", "f8"), ("?", "f8")],
)
def test_result_type_is_that_of_scikit_image(noisy, given, returned):
    assert dg.denoise(noisy.clip(0, 1).astype(given)).dtype == returned


def unaligned(image):
    return np.frombuffer(b"x" + image.tobytes(), offset=1).reshape(image.shape)


@pytest.mark.parametrize(
    "stored",
    [
        np.asfortranarray,
        lambda image: image[::-1, ::-1].copy()[::-1, ::-1],
        lambda image: np.repeat(image, 3, axis=1)[:, ::3],
        unaligned,
        np.ndarray.tolist,
    ],
)
def test_storage_does_not_matter(noisy, stored):
    assert_array_equal(dg.denoise(stored(noisy)), dg.denoise(noisy))


@pytest.mark.parametrize("axis", [0, 1, 2, -2])
def test_channels_may_lie_on_any_axis(colour, axis):
    restored = dg.denoise(np.moveaxis(colour, -1, axis), channel_axis=axis)
    assert_array_equal(np.moveaxis(restored, axis, -1), dg.denoise(colour, channel_axis=-1))


def test_input_is_neither_changed_nor_shared(noisy, holes):
    image, mask = noisy.copy(), holes.astype(np.uint8)
    results = [dg.denoise(image), dg.inpaint(image, mask), dg.inpaint(image, 0 * mask)]
    assert_array_equal(image, noisy)
    assert_array_equal(mask, holes)
    for result in results:
        assert result.flags.writeable and not np.shares_memory(result, image)


def test_inpainting_ignores_the_holes_and_keeps_the_rest(clean, holes):
    restored = dg.inpaint(np.where(holes, np.nan, clean), holes)
    assert_array_equal(restored, dg.inpaint(clean, holes))
    assert_array_equal(restored[~holes], clean[~holes])
    assert dg.psnr(restored, clean) > 20


@pytest.mark.parametrize("mark", [np.uint8(255), np.uint16(256), 0.25, -1])
def test_any_non_zero_value_marks_a_hole(clean, holes, mark):
    assert_array_equal(dg.inpaint(clean, holes * mark), dg.inpaint(clean, holes))


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, []),
        ({"sigma": 0.07, "strength": 1.5}, ["--sigma", "0.07", "--strength", "1.5"]),
        ({"noise": "impulse"}, ["--noise", "impulse"]),
        ({"a": 0.1, "b": 0.01, "epsilon": 0.01}, ["-a", "0.1", "-b", "0.01", "--epsilon", "0.01"]),
        ({"solver": "lbfgs", "threads": 1}, ["--solver", "lbfgs"]),
    ],
)
def test_denoise_equals_the_command(command, colour, options, flags):
    np.save("in.npy", colour)
    command("denoise", "in.npy", "out.npy", *flags)
    assert_array_equal(dg.denoise(colour, channel_axis=-1, **options), np.load("out.npy"))


def test_inpaint_equals_the_command(command, clean, holes):
    np.save("in.npy", clean)
    Image.fromarray(holes).save("mask.png")
    command("inpaint", "in.npy", "mask.png", "out.npy")
    assert_array_equal(dg.inpaint(clean, holes), np.load("out.npy"))


def test_eight_bits_are_scaled_as_by_the_command(command, noisy):
    image = np.round(noisy.clip(0, 1) * 255).astype(np.uint8)
    Image.fromarray(image).save("in.png")
    command("denoise", "in.png", "out.png")
    assert_array_equal(dg.read_image("in.png"), image / 255)
    assert_array_equal(np.round(dg.denoise(image).clip(0, 1) * 255), Image.open("out.png"))


def test_measures_equal_the_command(command, clean, noisy):
    np.save("a.npy", clean)
    np.save("b.npy", noisy)
    measures = json.loads(command("compare", "a.npy", "b.npy", "--json").stdout)
    assert (dg.psnr(clean, noisy), dg.ssim(clean, noisy)) == (measures["psnr"], measures["ssim"])
    assert_allclose(dg.psnr(clean, clean + 0.1), 20)


def test_poisson_noise_equals_the_command(command, clean):
    counts = np.random.default_rng(4).poisson(30 * clean) / 30
    np.save("in.npy", counts)
    command("denoise", "in.npy", "out.npy", "--noise", "poisson")
    restored = dg.denoise(counts, noise="poisson")
    assert_array_equal(restored, np.load("out.npy"))
    assert dg.psnr(restored, clean) > dg.psnr(counts, clean) + 4


@pytest.mark.parametrize(("stack_axis", "channel_axis"), [(0, -1), (3, 0), (1, 2), (2, 1)])
def test_slices_may_lie_on_any_axis(colour, holes, stack_axis, channel_axis):
    def laid_out(slices):
        return np.moveaxis(np.array(slices), (0, 3), (stack_axis, channel_axis))

    slices = [colour[:9, :12], colour[9:18, :12]]
    masks = [holes[:9, :12], holes[9:18, :12]]
    axes = {"stack_axis": stack_axis, "channel_axis": channel_axis}
    # Slices share their weights, so each is near its result alone, but not equal to it.
    together = dg.denoise(np.array(slices), sigma=0.1, stack_axis=0, channel_axis=-1)
    alone = [dg.denoise(one, sigma=0.1, channel_axis=-1) for one in slices]
    assert np.abs(together - alone).max() < 0.2 * np.abs(together - slices).max()
    assert_array_equal(dg.denoise(laid_out(slices), sigma=0.1, **axes), laid_out(together))

    mask = laid_out(np.array(masks)[..., None]).squeeze(channel_axis)
    alone = [dg.inpaint(*pair, channel_axis=-1) for pair in zip(slices, masks, strict=True)]
    assert_array_equal(dg.inpaint(laid_out(slices), mask, **axes), laid_out(alone))


def test_every_mark_for_no_data_means_the_same(noisy):
    stored = np.round(noisy.clip(0, 0.9) * 255).astype(np.uint8)
    gap = np.zeros(stored.shape, bool)
    gap[10:20, :30] = True
    with_nan = np.where(gap, np.nan, stored / 255)
    expected = dg.denoise(with_nan)
    assert_array_equal(np.isnan(expected), gap)

    marked = np.where(gap, 255, stored)
    assert_array_equal(dg.denoise(marked, no_data=255), np.where(gap, 1, expected))
    masked = dg.denoise(np.ma.MaskedArray(stored, gap))
    assert_array_equal(masked.mask, gap)
    assert_array_equal(masked.filled(np.nan), expected)
    narrow = np.where(gap, -9999.9, noisy).astype(np.float32)
    assert_array_equal(dg.denoise(narrow, no_data=-9999.9) < -1, gap)

    for filled in (dg.inpaint(with_nan), dg.inpaint(marked, no_data=255)):
        assert_array_equal(filled, dg.inpaint(stored, gap))


FLAT = np.zeros((4, 5))


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: dg.denoise(np.zeros((4, 5, 3))), "channel_axis"),
        (lambda: dg.denoise(FLAT, channel_axis=-1), "channel_axis"),
        (lambda: dg.denoise(np.zeros((4, 5, 3)), channel_axis=3), "channel_axis"),
        (lambda: dg.denoise(np.zeros((4, 5, 0)), channel_axis=2), "channel"),
        (lambda: dg.denoise(np.zeros((2, 4, 5, 3)), channel_axis=-1, stack_axis=3), "both"),
        (lambda: dg.denoise(FLAT.astype(np.uint8), no_data=-1), "no_data"),
        (lambda: dg.denoise(np.zeros((0, 5))), "0"),
        (lambda: dg.denoise(np.broadcast_to(0.0, (10**5, 10**5))), "pixels"),
        (lambda: dg.denoise(FLAT.astype(complex)), "real numbers"),
        (lambda: dg.denoise(FLAT + np.nan), "NaN|finite"),
        (lambda: dg.denoise(FLAT, epsilon=0), "epsilon"),
        (lambda: dg.denoise(FLAT, noise="pink"), "gaussian"),
        (lambda: dg.denoise(FLAT, solver="newton"), "dg-auto"),
        (lambda: dg.denoise(FLAT, threads=-1), "threads"),
        (lambda: dg.inpaint(FLAT, FLAT.T), r"\(5, 4\).*\(4, 5\)"),
        (lambda: dg.inpaint(FLAT, FLAT + 1), "mask"),
        (lambda: dg.ssim(FLAT, FLAT), "11"),
        (lambda: dg.psnr(FLAT, FLAT.T), r"\(4, 5\).*\(5, 4\)"),
        (lambda: dg.psnr(FLAT, FLAT + np.nan), "nothing to compare"),
        (lambda: dg.read_image("absent.png"), "absent.png"),
    ],
)
def test_bad_input_is_a_value_error_that_names_the_cause(call, named):
    with pytest.raises(ValueError, match=named):
        call()
