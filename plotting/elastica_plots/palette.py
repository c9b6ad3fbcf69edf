"""One colour for each solver in all plots, and a line and a marker for each of its series."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass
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
}
# From Paul Tol's muted palette, for solvers added later.
_SPARE_COLOURS = ("#882255", "#999933", "#aa4499", "#117733", "#777777")
_MARKERS = "os^Dv<>Ph"
_DASHES = ((), (4, 1.5), (1, 1.2), (5, 1.2, 1, 1.2), (8, 2))  # On and off, in line widths.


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

    def line(self) -> dict[str, Any]:
        """Keywords for matplotlib's `plot`."""
        style = (0, self.dashes) if self.dashes else "-"
        return {"color": self.colour, "linestyle": style, "marker": self.marker}


def marker(index: int) -> str:
    return _MARKERS[index % len(_MARKERS)]


def series_looks(runs: Iterable[Run]) -> dict[str, Look]:
    """By series, in order of appearance. Series of one colour differ in dashes and shade."""
    colours = {run.series: solver_colour(run.solver) for run in runs}
    sharing = grouped(colours, lambda series: colours[series])
    looks = {}
    for number, (series, colour) in enumerate(colours.items()):
        index, count = sharing[colour].index(series), len(sharing[colour])
        dashes = _DASHES[index % len(_DASHES)]
        looks[series] = Look(shade(colour, index, count), dashes, marker(number))
    return looks
