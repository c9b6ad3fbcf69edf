"""A race as one PDF of A4 pages. It needs no LaTeX."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from itertools import pairwise

from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..drawing import PAGE_WIDTH
from ..tables import Bold, Table
from .document import Document
from .tables import header_lines

# In inches.
_PAPER = (8.27, 11.69)
_MARGIN = 0.5
_LINE = 0.16
_SPACE = 0.18
_LETTERS = 138  # Of the usual size, that fit a line.
_FONT_SIZE = 9
_ROWS_OF_A_PART = 14  # At least; a quarter of a page.

Block = list[Figure]  # Parts that stay on one page, from top to bottom.


def _write(figure: Figure, x: float, line: int, text: str, side: str, size: float) -> None:
    y = 1 - _LINE * (line + 0.75) / figure.get_figheight()
    weight = "bold" if isinstance(text, Bold) else "normal"
    figure.text(x, y, text, ha=side, weight=weight, size=size, parse_math=False)


def _prose(text: str) -> Figure:
    lines = textwrap.wrap(text, _LETTERS)
    figure = Figure(figsize=(PAGE_WIDTH, _LINE * (len(lines) + 0.3)))
    for number, line in enumerate(lines):
        _write(figure, 0, number, line, "left", _FONT_SIZE)
    return figure


def _heading(text: str, size: float) -> Figure:
    figure = Figure(figsize=(PAGE_WIDTH, 2.5 * _LINE))
    _write(figure, 0, 1, Bold(text), "left", size)
    return figure


def _grid(table: Table, rows: Sequence[Sequence[str]]) -> Figure:
    head = [[Bold(cell) for cell in line] for line in header_lines(table)]
    lines = (*head, *rows)
    figure = Figure(figsize=(PAGE_WIDTH, _LINE * (len(lines) + 0.4)))
    widths = [3 + max(len(row[i]) for row in lines) for i in range(len(table.header))]
    size = _FONT_SIZE * min(1, 0.85 * _LETTERS / sum(widths))
    for i, width in enumerate(widths):
        is_text = i < table.text_columns
        x = (sum(widths[:i]) + (0 if is_text else width)) / sum(widths)
        for number, row in enumerate(lines):
            _write(figure, x, number, row[i], "left" if is_text else "right", size)
    for below in (0, len(head), len(lines)):
        y = 1 - _LINE * below / figure.get_figheight()
        figure.add_artist(Line2D([0, 1], [y, y], color="black", linewidth=0.4))
    return figure


def _parts(rows: Sequence[Sequence[str]]) -> list[Sequence[Sequence[str]]]:
    """A long table is cut where a group of rows begins, so that it can run over a page's end."""
    cuts = [0]
    for number, row in enumerate(rows):
        if row[0] and number - cuts[-1] >= _ROWS_OF_A_PART <= len(rows) - number:
            cuts.append(number)
    return [rows[begin:end] for begin, end in pairwise([*cuts, len(rows)])]


def _blocks(document: Document) -> Iterator[Block]:
    opening = [_heading(document.title, 15)]
    for section in document.sections:
        opening += [_heading(section.title, 12), _prose(section.text)]
        for table in section.tables.values():
            opening.append(_prose(table.caption))
            for rows in _parts(table.rows):
                yield [*opening, _grid(table, rows)]
                opening = []
        for exhibit in section.exhibits:
            yield [*opening, exhibit.figure, _prose(f"{exhibit.title}. {exhibit.caption}")]
            opening = []


def paginate(heights: Sequence[float], room: float) -> list[list[int]]:
    """The blocks of each page, in order, with the least sum of squares of the empty space."""
    # For each count of blocks from the first: the least such sum, and its pages.
    best: list[tuple[float, list[list[int]]]] = [(0, [])]
    for end in range(1, len(heights) + 1):
        choices = (
            (waste + (room - sum(heights[begin:end])) ** 2, [*pages, list(range(begin, end))])
            for begin, (waste, pages) in enumerate(best)
            if begin == end - 1 or sum(heights[begin:end]) <= room
        )
        best.append(min(choices))
    return best[-1][1]


class _Placed(Artist):
    """Draws a whole figure on a page, with its lower left corner at `corner`, in inches."""

    def __init__(self, part: Figure, corner: tuple[float, float]) -> None:
        super().__init__()
        self._part, self._corner = part, corner

    def draw(self, renderer: RendererBase) -> None:
        part = self._part
        box, dpi = part.bbox_inches.get_points().copy(), part.get_dpi()
        part.bbox_inches.set_points(box + self._corner)
        part.set_dpi(72)  # A PDF's unit.
        part.draw(renderer)
        part.set_dpi(dpi)
        part.bbox_inches.set_points(box)


def pdf_document(document: Document) -> bytes:
    """The exhibits must have been laid out, as they are once saved."""
    blocks = list(_blocks(document))
    heights = [_SPACE + sum(part.get_figheight() for part in block) for block in blocks]
    content = io.BytesIO()
    with PdfPages(content, metadata={"Title": document.title, "CreationDate": None}) as pages:
        for numbers in paginate(heights, _PAPER[1] - 2 * _MARGIN):
            # A figure with very many solvers can be higher than the paper.
            height = max(_PAPER[1], 2 * _MARGIN + heights[numbers[0]])
            page, y = Figure(figsize=(_PAPER[0], height)), height - _MARGIN
            for number in numbers:
                for part in blocks[number]:
                    y -= part.get_figheight()
                    part.set_frameon(False)
                    page.add_artist(_Placed(part, ((_PAPER[0] - part.get_figwidth()) / 2, y)))
                y -= _SPACE
            pages.savefig(page)
    return content.getvalue()
