"""Fits the columns of a table to a page: wraps its text, and splits it into parts if it must."""

from dataclasses import dataclass

from .grid import Grid, split_at_point
from .measuring import glyphs, width_of, words_of

# All in ems of \footnotesize.
TEXT_WIDTH = 38.8  # That of `article` at 11 pt. It is a little more at 10 and at 12 pt.
COLUMN_GAP = 0.9
_NARROWEST_TEXT = 8.0  # Text is hard to read in a narrower column.
_WIDEST_NUMBER = 17.0  # A median with its interval fits.
_KEYS_SHARE = 0.5  # Of the width, for the columns that every part repeats.
_STEP = 0.25

Part = dict[int, float]  # The width of each of its columns.


@dataclass
class Column:
    least: float
    natural: float  # With nothing wrapped.
    decimals: float  # The room to the right of the decimal points; 0 if they are not aligned.


def _longest_word(text: str) -> float:
    return min(max(map(width_of, words_of(glyphs(text)))), _NARROWEST_TEXT)


def _measure(grid: Grid, index: int) -> Column:
    cells = [row[index] for row in grid.rows]
    body = max((width_of(glyphs(cell)) for cell in cells), default=0)
    least, decimals = min(body, _NARROWEST_TEXT), 0.0
    if index >= grid.text_columns:
        numbers = [(glyphs(c), len(parts[0])) for c in cells if (parts := split_at_point(c))]
        whole = max((width_of(line[:point]) for line, point in numbers), default=0)
        tail = max((width_of(line[point:]) for line, point in numbers), default=0)
        if whole + tail <= _WIDEST_NUMBER:
            body, decimals = max(body, whole + tail), tail
        least = min(body, _WIDEST_NUMBER)
    heading = grid.header[index]
    return Column(
        max(least, _longest_word(heading)), max(body, width_of(glyphs(heading))), decimals
    )


def measure_columns(grid: Grid) -> list[Column]:
    columns = [_measure(grid, index) for index in range(len(grid.header))]
    for heading, span in grid.spans(range(len(columns))):
        for column in (columns[index] for index in span):
            column.least = max(column.least, _longest_word(heading) / len(span))
            column.natural = max(
                column.natural, column.least, width_of(glyphs(heading)) / len(span)
            )
    return columns


def key_count(grid: Grid, columns: list[Column]) -> int:
    """How many of the first columns name a row: the fewest that tell the rows apart."""
    count = min(grid.text_columns, 1)
    while (
        count < min(grid.text_columns, len(columns))
        and len({tuple(row[:count]) for row in grid.rows}) < len(grid.rows)
        and total([column.least for column in columns[: count + 1]]) <= _KEYS_SHARE * TEXT_WIDTH
    ):
        count += 1
    return count


def total(widths: list[float]) -> float:
    return sum(widths) + COLUMN_GAP * (len(widths) - 1)


def _widened(columns: list[Column], indices: list[int]) -> Part:
    """Spare room goes to the narrowest of the columns that wrap."""
    widths = {index: columns[index].least for index in indices}
    while wrapping := [index for index in indices if widths[index] < columns[index].natural]:
        if total(list(widths.values())) + _STEP > TEXT_WIDTH:
            break
        index = min(wrapping, key=lambda each: widths[each])
        widths[index] = min(widths[index] + _STEP, columns[index].natural)
    return widths


def split_columns(grid: Grid, columns: list[Column], keys: int) -> list[Part]:
    """The fewest parts that fit, of about equal width. A group stays whole if it can."""

    def fits(indices: list[int], room: float) -> bool:
        return total([columns[index].least for index in (*range(keys), *indices)]) <= room

    blocks: list[list[int]] = []
    for _, span in grid.spans(range(keys, len(columns))):
        blocks += [span] if fits(span, TEXT_WIDTH) else [[index] for index in span]

    def packed(room: float) -> list[list[int]]:
        parts: list[list[int]] = [[]]
        for block in blocks:
            if parts[-1] and not fits(parts[-1] + block, room):
                parts.append([])
            parts[-1] += block
        return parts

    room, fewest = TEXT_WIDTH, len(packed(TEXT_WIDTH))
    while room > 1 and len(packed(room - 1)) == fewest:
        room -= 1
    return [_widened(columns, [*range(keys), *part]) for part in packed(room)]
