"""Pictures side by side, each with its title, an enlarged detail underneath, and its scores."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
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


class Block(NamedTuple):
    """Versions of one picture."""

    tiles: Sequence[Tile]
    heading: str = ""

    def first_picture(self) -> Array:
        return next(tile.picture for tile in self.tiles if tile.picture is not None)


class Region(NamedTuple):
    top: int
    left: int
    rows: int
    cols: int

    def of(self, picture: Array) -> Array:
        return picture[self.top : self.top + self.rows, self.left : self.left + self.cols]


def busiest_region(picture: Array, rows: int, cols: int) -> Region:
    """The region of this size with the most total variation, among those half a side apart.

    Variation is weighted by brightness, since detail in the dark is hard to see.
    """

    def variation(region: Region) -> float:
        part = region.of(picture)
        return float(part.mean() * sum(np.abs(np.diff(part, axis=i)).sum() for i in (0, 1)))

    tops = range(0, picture.shape[0] - rows + 1, max(rows // 2, 1))
    lefts = range(0, picture.shape[1] - cols + 1, max(cols // 2, 1))
    return max((Region(top, left, rows, cols) for top in tops for left in lefts), key=variation)


def _region(picture: Array, centre: tuple[float, float] | None = None) -> Region:
    rows, cols = picture.shape
    across = max(cols // _ENLARGEMENT, 1)
    down = min(max(int(across * _DETAIL_SHAPE), 1), rows)
    if centre is None:
        return busiest_region(picture, down, across)
    left = min(max(round(centre[0] * cols - across / 2), 0), cols - across)
    top = min(max(round(centre[1] * rows - down / 2), 0), rows - down)
    return Region(top, left, down, across)


def _text_height(*texts: str) -> float:
    return _LINE * max(len(text.splitlines()) for text in texts)


class _Layout:
    """Of one block, in inches."""

    def __init__(self, block: Block, columns: int, width: float, detail: Region | None) -> None:
        self._block, self._columns, self._width = block, columns, width
        self._first = block.first_picture()
        rows, cols = self._first.shape
        self._detail = detail or _region(self._first, (0, 0))
        self._side = width / columns - _GAP
        self._whole = self._side * min(rows / cols, _TALLEST)
        self._part = self._side * min(self._detail.rows / self._detail.cols, _TALLEST)
        letters = max(int(self._side / _LETTER), 4)
        self._titles = [drawing.literal(tile.title, letters) for tile in block.tiles]
        self._heading = drawing.literal(block.heading, int(width / _LETTER))
        self._above = _text_height(*self._titles) + _GAP
        below = _text_height(*(tile.scores for tile in block.tiles)) + 2 * _GAP
        self._row = self._above + self._whole + _GAP + self._part + below
        self.height = _text_height(self._heading) + self._row * math.ceil(
            len(block.tiles) / columns
        )

    def draw(self, figure: Figure, top: float) -> None:
        inches = figure.dpi_scale_trans
        figure.text(_GAP / 2, top, self._heading, transform=inches, va="top", weight="bold")
        top -= _text_height(self._heading)
        size = np.tile(figure.get_size_inches(), 2)
        for index, (tile, title) in enumerate(zip(self._block.tiles, self._titles, strict=True)):
            if tile.picture is None:
                continue
            row, column = divmod(index, self._columns)
            left = column * self._width / self._columns + _GAP / 2
            bottom = top - row * self._row - self._above - self._whole
            whole = figure.add_axes(tuple((left, bottom, self._side, self._whole) / size))
            drawing.show_picture(whole, tile.picture)
            if tile.picture.shape[1] > self._side * drawing.DOTS_PER_INCH:
                whole.images[0].set_interpolation("auto")  # Dropping pixels would add noise.
            whole.set_title(title, pad=1, va="bottom", linespacing=1.15)
            bottom -= _GAP + self._part
            part = figure.add_axes(tuple((left, bottom, self._side, self._part) / size))
            comparable = tile.picture.shape == self._first.shape
            drawing.show_picture(part, self._detail.of(tile.picture) if comparable else None)
            part.set_xlabel(tile.scores, labelpad=2, linespacing=1.15)
            if comparable:
                _frame(whole, part, self._detail)


def _frame(whole: Axes, part: Axes, detail: Region) -> None:
    part.spines[:].set(visible=True, color=_FRAME_COLOUR, linewidth=0.8)
    corner = (detail.left - 0.5, detail.top - 0.5)
    frame = Rectangle(corner, detail.cols, detail.rows, fill=False, color=_FRAME_COLOUR)
    frame.set(linewidth=0.8, clip_on=False)
    whole.add_patch(frame)


def _figure(layouts: Sequence[_Layout], width: float, title: str = "") -> Figure:
    top = sum(layout.height for layout in layouts)
    figure = Figure(figsize=(width, top + drawing.title_height(title, width) + _GAP))
    drawing.add_title(figure, title)
    for layout in layouts:
        layout.draw(figure, top)
        top -= layout.height
    return figure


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
    block = Block(tiles)
    return _figure(
        [_Layout(block, columns, width, detail or _region(block.first_picture()))], width
    )


def block_height(block: Block, columns: int, width: float) -> float:
    return _Layout(block, columns, width, None).height


def picture_blocks(
    blocks: Sequence[Block],
    columns: int,
    width: float,
    title: str = "",
    centre: tuple[float, float] | None = None,
) -> Figure:
    """Several `picture_rows`, each under its heading. `centre` places the details, as fractions."""
    layouts = [_Layout(b, columns, width, _region(b.first_picture(), centre)) for b in blocks]
    return _figure(layouts, width, title)
