"""A table as LaTeX that needs no package, in as many floats as its length needs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from .grid import Grid, split_at_point
from .latex_columns import (
    COLUMN_GAP,
    TEXT_WIDTH,
    Column,
    Part,
    key_count,
    measure_columns,
    split_columns,
    total,
)
from .measuring import Line, glyphs, width_of, words_of, wrapped
from .text import Bold

# Heights are in lines of \footnotesize. `article` has 45 at 12 pt, and more at 10 and 11 pt.
_PAGE_LINES = 43
_CAPTION_LINE = 1.3
_CAPTION_WIDTH = 0.75 * TEXT_WIDTH  # In its own, larger ems, and less its stretched spaces.
_MOST_CAPTION_LINES = 12  # The rest of a longer caption follows the table as a paragraph.
_MOST_CELL_LINES = 18  # So that a row always fits on a page, under its headings.
_MOST_HEADING_LINES = 8
_RULES = 1.5  # The rules of a tabular and the space around them.
_ROW_GAP = 0.3
_LONG_WORD = 8  # Ems. A longer word in a caption may be broken anywhere.
_FLOATS_AT_ONCE = 6  # LaTeX holds back only so many before it stops with an error.
# On both sides of a group's heading, to show its span. Those of \cline would run together.
_RULE_BESIDE = (
    r"\hskip0pt plus.02fill\leaders\hrule height.6ex depth-.52ex\hfill\hskip0pt plus.02fill{}"
)


class _Block(NamedTuple):
    latex: str
    height: float


def _source(line: Line, bold: bool = False) -> str:
    text = "".join(glyph.latex for glyph in line)
    if not (bold and text):
        return text
    return rf"\textbf{{\boldmath {text}}}" if "$" in text else rf"\textbf{{{text}}}"


def _cell(text: str, width: float, side: str, most_lines: int, foot: bool = False) -> _Block:
    """With `foot`, its last line is level with the row, as suits a heading."""
    lines = wrapped(glyphs(text), width)
    if len(lines) > most_lines:
        lines[most_lines - 1 :] = [glyphs("…")]
    sources = [_source(line, isinstance(text, Bold)) for line in lines]
    if len(lines) == 1:
        return _Block(sources[0], 1)
    start = rf"\begin{{tabular}}[{'b' if foot else 't'}]{{@{{}}{side}@{{}}}}"
    return _Block(start + r"\\".join(sources) + r"\end{tabular}", len(lines))


def _with_minus_signs(cell: str) -> str:
    return type(cell)(re.sub(r"(?<![^\s(\[])-(?=[\d∞])", "−", cell))


class _Tabulars:
    def __init__(self, grid: Grid) -> None:
        texts = grid.text_columns
        rows = [[*row[:texts], *map(_with_minus_signs, row[texts:])] for row in grid.rows]
        self._grid = replace(grid, rows=rows)
        self._columns: list[Column] = measure_columns(self._grid)
        self._keys = key_count(self._grid, self._columns)
        self.parts = split_columns(self._grid, self._columns, self._keys)

    def _side(self, index: int) -> str:
        return "l" if index < self._grid.text_columns else "r"

    def _head(self, part: Part) -> _Block:
        def heading(text: str, width: float, side: str) -> _Block:
            return _cell(text, width, side, _MOST_HEADING_LINES, foot=True)

        names = [heading(self._grid.header[i], width, self._side(i)) for i, width in part.items()]
        lines = [" & ".join(name.latex for name in names) + r" \\"]
        height = max(name.height for name in names)
        spans = self._grid.spans(part)
        if any(group for group, _ in spans):
            groups = [heading(group, total([part[i] for i in span]), "c") for group, span in spans]
            cells = []
            for group, (_, span) in zip(groups, spans, strict=True):
                start = "@{}" if span[0] == min(part) else ""
                end = "@{}" if span[-1] == max(part) else ""
                ruled = f"{_RULE_BESIDE}{group.latex}{_RULE_BESIDE}"
                own = rf"\multicolumn{{{len(span)}}}{{{start}c{end}}}{{{ruled}}}"
                cells.append(own if group.latex else "&" * (len(span) - 1))
            lines.insert(0, " & ".join(cells) + r" \\")
            height += max(group.height for group in groups)
        return _Block("\n".join(lines), height + _RULES)

    def _body_cell(self, cell: str, index: int, width: float) -> _Block:
        room, number = self._columns[index].decimals, split_at_point(cell)
        if not (room and number):
            return _cell(cell, width, self._side(index), _MOST_CELL_LINES)
        line, point, bold = glyphs(cell), len(number[0]), isinstance(cell, Bold)
        whole, rest = _source(line[:point], bold), _source(line[point:], bold)
        return _Block(rf"{whole}\makebox[{room:.2f}em][l]{{{rest}}}", 1)

    def _row(self, part: Part, row: Sequence[str], above: Sequence[str] | None) -> _Block:
        """Leaves out the names that only repeat those of the row above."""
        repeated = 0
        while above and repeated < self._keys - 1 and row[repeated] == above[repeated]:
            repeated += 1
        cells = [self._body_cell("" if i < repeated else row[i], i, w) for i, w in part.items()]
        latex = " & ".join(cell.latex for cell in cells) + r" \\"
        height = max(cell.height for cell in cells)
        if above and (height > 1 or (self._keys > 1 and not repeated)):
            return _Block(r"\noalign{\vskip.3em}" + latex, height + _ROW_GAP)
        return _Block(latex, height)

    def tabular(self, part: Part, first: int, room: float) -> tuple[_Block, int]:
        """The rows from `first` that fit in `room`, but one at least; and the next row."""
        head, rows = self._head(part), self._grid.rows
        lines, height, end = [], head.height, first
        while end < len(rows):
            row = self._row(part, rows[end], rows[end - 1] if end > first else None)
            if end > first and height + row.height > room:
                break
            lines.append(row.latex)
            height, end = height + row.height, end + 1
        rule = r"\hline\noalign{\vskip2pt}"
        start = rf"\begin{{tabular}}{{@{{}}{''.join(map(self._side, part))}@{{}}}}"
        latex = [start, rule, head.latex, rule, *lines, r"\hline", r"\end{tabular}"]
        return _Block("\n".join(latex), height), end


def _prose(line: Line) -> str:
    may_break = r"\hfil\penalty0\hfilneg{}"
    return "".join(
        (may_break if width_of(word) > _LONG_WORD else "").join(glyph.latex for glyph in word)
        for word in words_of(line)
    )


def _split_caption(caption: Line) -> tuple[Line, Line]:
    """What stands above the table, up to the end of a sentence if there is one, and the rest."""
    lines = wrapped(caption, _CAPTION_WIDTH)
    if len(lines) <= _MOST_CAPTION_LINES:
        return caption, ()
    most = sum(map(len, lines[:_MOST_CAPTION_LINES]))
    ends = (i for i in range(most, 0, -1) if _source(caption[i - 1 : i + 1]) == ". ")
    end = next(ends, most)
    return caption[:end], caption[end:]


def _pages(grid: Grid, first_room: float) -> Iterator[list[str]]:
    """The tabulars of each float. A part that fits on a page of its own is not broken."""
    tabulars, full = _Tabulars(grid), _PAGE_LINES - 2 * _CAPTION_LINE
    page: list[str] = []
    room = first_room
    for part in tabulars.parts:
        row = 0
        while True:
            block, end = tabulars.tabular(part, row, full if page else room)
            if page and block.height > room:
                yield page
                page, room = [], full
            page.append(block.latex)
            room -= block.height + 1
            if (row := end) == len(grid.rows):
                break
    yield page


def latex_table(grid: Grid) -> str:
    caption, rest = _split_caption(glyphs(grid.caption))
    room = _PAGE_LINES - _CAPTION_LINE * (len(wrapped(caption, _CAPTION_WIDTH)) + 1)
    lines = []
    for number, page in enumerate(_pages(grid, room)):
        continued = r"{\normalsize\tablename~\thetable, continued\par}"
        lines += [
            r"\begin{table}[!htbp]",
            rf"\centering\footnotesize\setlength{{\tabcolsep}}{{{COLUMN_GAP / 2}em}}",
            continued if number else rf"\caption{{{_prose(caption)}}}",
            *(f"\\medskip\n{tabular}\\par" for tabular in page),
            r"\end{table}",
        ]
        if (number + 1) % _FLOATS_AT_ONCE == 0:
            lines.append(r"\clearpage")
    if rest:
        lines.append(rf"{{\par\sloppy\noindent\tablename~\thetable:{_prose(rest)}\par}}")
    return "\n".join(lines) + "\n"
