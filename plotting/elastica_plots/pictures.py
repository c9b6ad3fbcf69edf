"""Pictures side by side, each with its title, an enlarged detail underneath, and its scores."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from . import drawing
from .results import Array

_ENLARGEMENT = 4
_DETAIL_SHAPE = 0.5  # Its height over its width: a strip, so that a row stays low.
_TALLEST = 1.5  # A picture's height over its column's width; a taller one is drawn narrower.
_FRAME_COLOUR = "#e69f00"  # Shows on black and on white.
# In inches.
_GAP = 0.05
_LINE = 0.16
_LETTER = 0.062


class Tile(NamedTuple):
    picture: Array | None  # On the scale 0..1; None leaves a space.
    title: str
    scores: str = ""  # May have several lines.


class Region(NamedTuple):
    top: int
    left: int
    rows: int
    cols: int

    def of(self, picture: Array) -> Array:
        return picture[self.top : self.top + self.rows, self.left : self.left + self.cols]


def busiest_region(picture: Array, rows: int, cols: int) -> Region:
    """The region of this size with the most total variation, among those half a side apart."""

    def variation(region: Region) -> float:
        return sum(float(np.abs(np.diff(region.of(picture), axis=i)).sum()) for i in (0, 1))

    tops = range(0, picture.shape[0] - rows + 1, max(rows // 2, 1))
    lefts = range(0, picture.shape[1] - cols + 1, max(cols // 2, 1))
    return max((Region(top, left, rows, cols) for top in tops for left in lefts), key=variation)


def _lines(texts: Sequence[str]) -> int:
    return max(len(text.splitlines()) for text in texts)


def picture_rows(
    tiles: Sequence[Tile],
    columns: int,
    width: float = drawing.PAGE_WIDTH,
    detail: Region | None = None,
) -> Figure:
    """A figure `width` inches wide, filled row by row. At least one tile must have a picture.

    The detail is by default the busiest part of the first picture, so put the original first.
    A picture of another shape than the first has no detail.
    """
    first = next(tile.picture for tile in tiles if tile.picture is not None)
    rows, cols = first.shape
    if detail is None:
        across = max(cols // _ENLARGEMENT, 1)
        detail = busiest_region(first, min(max(int(across * _DETAIL_SHAPE), 1), rows), across)

    pitch = width / columns
    side = pitch - _GAP
    picture_height = side * min(rows / cols, _TALLEST)
    detail_height = side * min(detail.rows / detail.cols, _TALLEST)
    titles = [drawing.literal(tile.title, max(int(side / _LETTER), 8)) for tile in tiles]
    above = _LINE * _lines(titles) + _GAP
    below = _LINE * _lines([tile.scores for tile in tiles]) + 2 * _GAP
    row_height = above + picture_height + _GAP + detail_height + below
    height = row_height * math.ceil(len(tiles) / columns)
    figure = Figure(figsize=(width, height))

    for index, (tile, title) in enumerate(zip(tiles, titles, strict=True)):
        if tile.picture is None:
            continue
        left = (index % columns * pitch + _GAP / 2) / width
        bottom = height - index // columns * row_height - above - picture_height
        whole = figure.add_axes((left, bottom / height, side / width, picture_height / height))
        drawing.show_picture(whole, tile.picture)
        whole.set_title(title, pad=1, va="bottom", linespacing=1.15)
        bottom -= _GAP + detail_height
        part = figure.add_axes((left, bottom / height, side / width, detail_height / height))
        comparable = tile.picture.shape == first.shape
        drawing.show_picture(part, detail.of(tile.picture) if comparable else None)
        part.set_xlabel(tile.scores, labelpad=2, linespacing=1.15)
        if comparable:
            part.spines[:].set(visible=True, color=_FRAME_COLOUR, linewidth=0.8)
            corner = (detail.left - 0.5, detail.top - 0.5)
            frame = Rectangle(corner, detail.cols, detail.rows, fill=False, color=_FRAME_COLOUR)
            frame.set(linewidth=0.8, clip_on=False)
            whole.add_patch(frame)
    return figure
