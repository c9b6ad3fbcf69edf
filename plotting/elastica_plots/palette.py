"""One colour for each solver in all plots, and a line and a marker for each of its series."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.colors import to_hex, to_rgb

from .results import Run, grouped

# Okabe and Ito's colour-blind-safe palette; its yellow, too pale for a line, is replaced.
_COLOURS = {
    "dg": "#0072b2",
    "dg-adapt": "#e69f00",
    "dg-parallel": "#332288",
    "dg-auto": "#d55e00",
    "ipiano": "#009e73",
    "gradient-descent": "#56b4e9",
    "heavy-ball": "#cc79a7",
    "lbfgs": "#000000",
    "auto": "#aa1133",
    "splitting": "#8c6d31",
    "halm": "#7b3fbf",
}
# From Paul Tol's muted palette, for solvers added later.
_SPARE_COLOURS = ("#882255", "#999933", "#aa4499", "#117733", "#777777")
_MARKERS = "os^Dv<>PhX*"
# On and off, in line widths.
_DASHES = ((), (4, 1.5), (1, 1.2), (5, 1.2, 1, 1.2), (8, 2), (3, 1, 1, 1, 1, 1))
_DISTINCT_COLOURS = ("#0072b2", "#d55e00", "#000000", "#e69f00", "#009e73", "#cc79a7", "#56b4e9")


def solver_colour(solver: str) -> str:
    """Depends on the name alone, so it is the same in every plot."""
    spare = _SPARE_COLOURS[zlib.crc32(solver.encode()) % len(_SPARE_COLOURS)]
    return _COLOURS.get(solver, spare)


def shade(colour: str, index: int, count: int) -> str:
    """Step `index` of `count` from a dark form of the colour to a light one."""
    if count < 3:
        return colour
    amount = 1.15 * index / (count - 1) - 0.6
    return to_hex(tuple((1 - abs(amount)) * np.array(to_rgb(colour)) + max(amount, 0)))


@dataclass(frozen=True)
class Look:
    colour: str
    dashes: tuple[float, ...] = ()
    marker: str = "o"
    place: int = 0  # Among the figure's series; it staggers their markers.

    def line(self) -> dict[str, Any]:
        """Keywords for matplotlib's `plot`."""
        style = (0, self.dashes) if self.dashes else "-"
        return {"color": self.colour, "linestyle": style, "marker": self.marker}

    def points(self) -> dict[str, Any]:
        """The same, without the line."""
        return self.line() | {"linestyle": ""}


def marker(index: int) -> str:
    return _MARKERS[index % len(_MARKERS)]


def distinct_look(index: int) -> Look:
    """Differs from its neighbours in colour, dashes and marker, and so in grey too."""
    colour = _DISTINCT_COLOURS[index % len(_DISTINCT_COLOURS)]
    return Look(colour, _DASHES[index % len(_DASHES)], marker(index), index)


def series_looks(runs: Iterable[Run]) -> dict[str, Look]:
    """By series, in order of appearance. A colour names a solver, unless there is only one."""
    colours = {run.series: solver_colour(run.solver) for run in runs}
    sharing = grouped(colours, lambda series: colours[series])
    looks = {series: distinct_look(index) for index, series in enumerate(colours)}
    if len(sharing) == 1 and len(looks) > 1:
        return looks
    for colour, group in sharing.items():
        for index, series in enumerate(group):
            lighter = shade(colour, len(group) + index, 2 * len(group) + 1) if index else colour
            looks[series] = replace(looks[series], colour=lighter)
    return looks
