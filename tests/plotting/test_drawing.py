"""What all figures share: their PNG form, logarithmic axes and rows of pictures."""

import io
import itertools

import numpy as np
import pytest
from PIL import Image

from elastica_plots import drawing
from elastica_plots.log_ticks import LogLabels, LogTicks
from elastica_plots.palette import distinct_look
from elastica_plots.pictures import Tile, busiest_region, picture_rows
from elastica_plots.png import png_bytes


@pytest.mark.parametrize(("with_picture", "error"), [(False, 7), (True, 2)])
def test_greys_stay_grey_and_pictures_keep_their_shades(with_picture, error):
    with drawing.journal_style():
        figure, (left, right) = drawing.panels(2, 2, 1.5, 3)
        for index in range(7):
            left.plot(np.sin(np.arange(20) + index), **distinct_look(index).line())
        if with_picture:
            drawing.show_picture(right, np.linspace(0, 1, 256).reshape(16, 16))
        packed, exact = io.BytesIO(png_bytes(figure)), io.BytesIO()
        figure.savefig(exact, format="png")
    packed, exact = (np.asarray(Image.open(f).convert("RGB"), int) for f in (packed, exact))
    grey = np.ptp(exact, axis=-1) == 0
    assert not np.ptp(packed, axis=-1)[grey].any()
    assert np.abs(packed - exact)[grey].max() <= error
    assert np.abs(packed - exact).max() < 32


def test_a_logarithmic_axis_of_any_range_has_two_to_seven_different_labels():
    starts = [*np.geomspace(1, 10, 23), 1.1e-12, 3e7]
    for low, ratio in itertools.product(
        starts, [1.0001, 1.05, 1.5, 2.4, 9, 39, 41, 95, 1e8, 1e290]
    ):
        ticks = LogTicks().tick_values(low, low * ratio)
        assert all(low <= tick <= low * ratio for tick in ticks)
        assert 2 <= len(set(LogLabels().format_ticks(ticks))) == len(ticks) <= 7, (low, ratio)


def test_ticks_follow_limits_that_are_set_later():
    _, (axes,) = drawing.panels(1, 1)
    axes.plot([1, 1e6], [1, 2])
    drawing.log_scale(axes, "x")
    axes.set_xlim(11, 60)
    assert [label.get_text() for label in axes.get_xticklabels()] == ["20", "50"]


def test_the_enlarged_detail_is_where_the_picture_varies():
    picture = np.zeros((40, 60))
    picture[:, :15] = 1  # One strong edge is less of a detail than a fine pattern.
    picture[10:20, 46:55:2] = 0.5
    assert busiest_region(picture, 10, 10)[:2] == (10, 45)


@pytest.mark.parametrize("shape", [(32, 32), (8, 90), (90, 8), (1, 1)])
def test_a_detail_hides_nothing_of_any_picture(shape):
    picture = np.random.default_rng(0).random(shape)
    tiles = [Tile(picture, "A title " * 6, "20 dB\n0.9")] * 3 + [Tile(None, "Not saved")]
    with drawing.journal_style():
        figure = picture_rows(tiles, 2, width=4)
        figure.draw_without_rendering()
    texts = [t for axes in figure.axes for t in (axes.title, axes.xaxis.label) if t.get_text()]
    boxes = [part.get_window_extent() for part in (*figure.axes, *texts)]
    assert len(boxes) == 12
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(box.y0 >= 0 and box.y1 <= figure.bbox.y1 for box in boxes)
