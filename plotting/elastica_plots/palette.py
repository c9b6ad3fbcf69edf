"""One colour for each solver in all plots, and a line and a marker for each of its series."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex, to_rgb

from .results import Run, by_series, grouped
from .words import series_label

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
_MOST_SHADES = 3  # Of one colour, that can be told apart in thin lines.
_PALEST_OF_RAMP = 0.85  # The rest of it is too pale for a line.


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


def _grid_looks(runs: Sequence[Run], colours: Sequence[str], first: int) -> dict[str, Look]:
    """For many series of one solver. If colours run short, each stands for one value of the first
    key that varies, and the dashes and markers for the other keys."""
    values = [tuple(series_label(run).values.items()) for run in runs]
    by_key = (
        len(runs) > len(colours) and len(set(values)) == len(runs) and min(map(len, values)) > 1
    )
    hues: list[object] = [own[0] for own in values] if by_key else list(range(len(runs)))
    styles: list[object] = [own[1:] for own in values] if by_key else hues
    hue_order, style_order = list(dict.fromkeys(hues)), list(dict.fromkeys(styles))
    if len(hue_order) > len(colours):
        steps = np.linspace(0, _PALEST_OF_RAMP, len(hue_order))
        colours = [to_hex(colormaps["plasma"](step)) for step in steps]
    return {
        run.series: replace(
            distinct_look(first + style_order.index(style)),
            colour=colours[hue_order.index(hue)],
            place=first + index,
        )
        for index, (run, hue, style) in enumerate(zip(runs, hues, styles, strict=True))
    }


def series_looks(runs: Iterable[Run]) -> dict[str, Look]:
    """By series, in order of appearance. A colour names a solver, unless it has many series."""
    firsts = [own[0] for own in by_series(runs).values()]
    sharing = grouped(firsts, lambda run: solver_colour(run.solver))
    looks = {run.series: distinct_look(index) for index, run in enumerate(firsts)}
    most = _MOST_SHADES if len(sharing) > 1 else 1
    taken = {colour for colour, group in sharing.items() if len(group) <= most}
    for colour, group in sharing.items():
        if len(group) > most:
            free = [each for each in (*_DISTINCT_COLOURS, *_SPARE_COLOURS) if each not in taken]
            own = _grid_looks(group, free, looks[group[0].series].place)
            taken |= {look.colour for look in own.values()}
            looks |= own
            continue
        for index, run in enumerate(group):
            lighter = shade(colour, len(group) + index, 2 * len(group) + 1) if index else colour
            looks[run.series] = replace(looks[run.series], colour=lighter)
    return looks
