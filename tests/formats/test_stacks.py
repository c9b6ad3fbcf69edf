"""Stacks are restored slice by slice, and written as the same stack."""

from pathlib import Path

import numpy as np
import pytest
import tifffile
from picture_files import noisy, photograph, random_picture, rms, tags_of

RAMP = np.outer([257, 128, 0], np.arange(256)).astype("u2")
HYPERSTACK = {"axes": "TZCYX", "spacing": 0.5, "unit": "um", "Labels": list("abcdefghijkl")}


def stack(shape, dtype="u1"):
    return np.random.default_rng(1).integers(0, 256, shape).astype(dtype)


def layout_of(name):
    with tifffile.TiffFile(name) as file:
        pages = [(page.shape, page.photometric, page.resolution) for page in file.pages]
        series = [(one.kind, one.axes, one.shape, one.dtype) for one in file.series]
        return series, pages, file.imagej_metadata, file.ome_metadata, file.byteorder


@pytest.mark.parametrize(
    ("shape", "layout"),
    [
        ((5, 19, 21), {}),
        ((5, 19, 21), {"metadata": None, "compression": "zlib", "bigtiff": True}),
        ((5, 19, 21), {"truncate": True}),
        ((5, 19, 21), {"truncate": True, "metadata": {"axes": "TYX"}, "rowsperstrip": 4}),
        ((2, 5, 19, 21, 3), {"photometric": "rgb"}),
        ((5, 19, 21), {"volumetric": True}),
        ((5, 19, 21), {"volumetric": True, "tile": (2, 16, 16), "compression": "zlib"}),
        ((2, 3, 5, 19, 21), {"volumetric": True, "photometric": "rgb", "planarconfig": 2}),
        ((2, 3, 2, 19, 21), {"imagej": True, "metadata": HYPERSTACK, "resolution": (4, 2.5)}),
        ((2, 3, 2, 19, 21), {"imagej": True, "metadata": HYPERSTACK, "truncate": True}),
        ((5, 19, 21, 3), {"imagej": True, "truncate": True, "byteorder": ">"}),
        ((5, 19, 21), {"imagej": True, "colormap": RAMP}),
        ((5, 2, 19, 21), {"ome": True, "metadata": {"axes": "ZCYX", "PhysicalSizeX": 0.2}}),
    ],
)
def test_every_layout_is_kept(copy, shape, layout):
    values = stack(shape)
    tifffile.imwrite("in.tif", values, **layout)
    before = layout_of("in.tif")
    assert copy("in.tif", "in.tif") == ""
    assert layout_of("in.tif") == before
    np.testing.assert_array_equal(tifffile.imread("in.tif"), values)


@pytest.mark.parametrize("layout", [{}, {"imagej": True, "truncate": True}, {"volumetric": True}])
def test_each_slice_is_restored_with_one_estimate(elastica, layout):
    truth = np.stack([np.roll(photograph(), 9 * k) for k in range(5)]).astype("u2") * 200 + 6000
    given = noisy(truth, 3000)
    given[3] = truth[3]
    given[4] = noisy(truth[4], 9000)
    tifffile.imwrite("in.tif", given, **layout)
    assert "5 slices" in elastica("denoise in.tif in.tif").stdout
    result = tifffile.imread("in.tif")
    assert max(map(rms, result[:3], truth)) < 2000
    # The last is noisier than the shared estimate says, so it would do better alone.
    tifffile.imwrite("alone.tif", given[4])
    elastica("denoise alone.tif alone.tif")
    assert rms(result[4], truth[4]) > 1.5 * rms(tifffile.imread("alone.tif"), truth[4])


TURNED = [(274, "H", 1, 6, False)]


@pytest.mark.parametrize("layout", [{"colormap": RAMP}, {"extratags": TURNED}])
def test_slices_become_pages_where_their_description_turns_false(copy, layout):
    values = stack((5, 19, 21))
    tifffile.imwrite("in.tif", values, truncate=True, **layout)
    copy("in.tif", "in.tif")
    expected = RAMP.T[values] if "colormap" in layout else np.rot90(values, -1, (1, 2))
    np.testing.assert_array_equal(tifffile.imread("in.tif", key=range(5)), expected)


@pytest.mark.parametrize("kind", ["imagej", "ome"])
def test_a_microscopes_stack_is_not_turned(copy, kind):
    tifffile.imwrite("in.tif", stack((5, 19, 21)), extratags=TURNED, **{kind: True})
    copy("in.tif", "in.tif")
    np.testing.assert_array_equal(tifffile.imread("in.tif"), stack((5, 19, 21)))
    assert tags_of("in.tif")[274] == 6


@pytest.mark.parametrize("subfiletype", [0, 1])
def test_pages_of_different_sizes_and_types(copy, subfiletype):
    pages = [stack((19, 21)), stack((8, 9, 3), "u2"), stack((30, 7), "f4")]
    with tifffile.TiffWriter("in.tif") as file:
        for k, page in enumerate(pages):
            file.write(page, description=f"page {k}", subfiletype=subfiletype, metadata=None)
    copy("in.tif", "out.tif")
    for k, page in enumerate(pages):
        np.testing.assert_array_equal(tifffile.imread("out.tif", key=k), page, strict=True)
        assert tags_of("out.tif", k)[270] == f"page {k}"


@pytest.mark.parametrize("arrangement", ["after", "before", "below", "above"])
def test_previews_are_not_pages(copy, arrangement):
    pages = [stack((32, 40)), stack((16, 20))]
    with tifffile.TiffWriter("in.tif") as file:
        for page in pages:
            parts = [(page, 0), (page[::4, ::4], 1)]
            first, second = parts if arrangement in ("after", "below") else parts[::-1]
            children = 1 if arrangement in ("below", "above") else None
            file.write(first[0], subfiletype=first[1], subifds=children, metadata=None)
            file.write(second[0], subfiletype=second[1], metadata=None)
    assert "dropped thumbnails and overviews" in copy("in.tif", "out.tif")
    with tifffile.TiffFile("out.tif") as file:
        assert [page.asarray().tolist() for page in file.pages] == [p.tolist() for p in pages]


@pytest.mark.parametrize("count", [1, 2])
def test_slices_cut_out_of_a_stack_may_keep_its_description(copy, count):
    values = stack((count, 4, 5))
    tifffile.imwrite("in.tif", values, description="ImageJ=1.54\nimages=3\n", metadata=None)
    copy("in.tif", "out.npy")
    np.testing.assert_array_equal(np.load("out.npy"), values.squeeze())


@pytest.mark.parametrize("layout", [{}, {"imagej": True, "truncate": True}, {"truncate": True}])
def test_a_stack_that_was_cut_short_is_refused(refusal, layout):
    tifffile.imwrite("in.tif", stack((5, 40, 50)), **layout)
    Path("in.tif").write_bytes(Path("in.tif").read_bytes()[:7000])
    assert "truncated" in refusal("in.tif")


def test_a_stack_is_never_reduced_to_its_first_picture(refusal):
    tifffile.imwrite("in.tif", stack((5, 19, 21)))
    assert "5 pages or slices; write .tif" in refusal("in.tif", "out.png")
    for name in ["in.png", "in.webp"]:
        random_picture().save(name, save_all=True, append_images=[random_picture().rotate(90)])
        assert "animated" in refusal(name, name)


def test_a_stack_takes_one_mask_or_one_for_each_slice(elastica):
    truth = np.stack([np.full((19, 21), 10 * k + 10, "u1") for k in range(5)])
    holes = stack(truth.shape) < 30
    for marks in [holes, holes[0]]:
        tifffile.imwrite("in.tif", truth * ~marks)
        tifffile.imwrite("mask.tif", marks.astype("u1"))
        elastica("inpaint in.tif mask.tif out.tif")
        np.testing.assert_array_equal(tifffile.imread("out.tif"), truth)
    tifffile.imwrite("mask.tif", holes[:2].astype("u1"))
    assert "5 slices but the mask has 2" in elastica("inpaint in.tif mask.tif out.tif", 2).stderr


GREY_PAGES = {"photometric": "minisblack"}


@pytest.mark.parametrize(
    ("shape", "layout"),
    [
        ((5, 19, 21), GREY_PAGES),
        ((5, 19, 3), GREY_PAGES),
        ((2, 19, 21, 3), {"photometric": "rgb"}),
        ((19, 21, 4), {"photometric": "rgb", "extrasamples": [0]}),
        ((19, 21, 3), {**GREY_PAGES, "planarconfig": 1, "extrasamples": [0, 0]}),
        ((2, 19, 21, 6), {"photometric": "rgb", "extrasamples": [0, 0, 2]}),
    ],
)
def test_an_array_that_we_wrote_is_read_back_as_it_was_meant(copy, shape, layout):
    tifffile.imwrite("in.tif", stack(shape), metadata=None, **layout)
    copy("in.tif", "out.npy")
    np.testing.assert_array_equal(np.load("out.npy", mmap_mode="r"), stack(shape))
    copy("out.npy", "out.tif")
    assert layout_of("out.tif")[1] == layout_of("in.tif")[1]
    assert tags_of("out.tif").get(338) == tags_of("in.tif").get(338)
    np.testing.assert_array_equal(tifffile.imread("out.tif"), stack(shape))


@pytest.mark.parametrize("order", "CF")
def test_another_programs_array_is_a_stack_only_with_four_axes(copy, refusal, order):
    values = stack((5, 19, 21))
    np.save("in.npy", values)
    assert "(slices, rows, columns, 1 to 4)" in refusal("in.npy")
    np.save("in.npy", np.array(values[..., None], order=order))
    copy("in.npy", "out.tif")
    np.testing.assert_array_equal(tifffile.imread("out.tif"), values)
