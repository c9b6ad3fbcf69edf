"""The content of a table, apart from how it is written."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_WHOLE_PART = re.compile(r"(?:[(<>≤≥] ?)?[-−+]?[0-9]+")


def split_at_point(cell: str) -> tuple[str, str] | None:
    """A cell that starts with a number, cut where its decimal point is or would be."""
    whole = _WHOLE_PART.match(cell)
    return (whole[0], cell[whole.end() :]) if whole else None


@dataclass
class Grid:
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1  # These come first and are aligned left; the others hold numbers.
    groups: Sequence[str] = ()  # For each column, a heading that it shares with its neighbours.

    def spans(self, columns: Iterable[int]) -> list[tuple[str, list[int]]]:
        """Neighbours under one heading. A column that has none stands alone."""

        def heading(column: int) -> str:
            return self.groups[column] if self.groups else ""

        runs = [list(run) for _, run in itertools.groupby(columns, lambda c: heading(c) or c)]
        return [(heading(run[0]), run) for run in runs]
