"""The cost of each solver against ε, with the paper's curves behind ours."""

import math
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import drawing
from ..costs import BoundedEstimate, Bounds, estimate_bounds, least_cost_to
from ..palette import Look, series_looks, solver_colour
from ..results import Run, by_series
from ..statistics import estimate, median_ratio
from .evidence import by_epsilon, is_judged
from .printed_tables import PrintedTable
from .speed_claims import gap_name

_SHIFT = 1.45  # Between the arrows of neighbouring series, so that none hides another.


def typical(runs: list[Run], column: str) -> float:
    return estimate((run.sample.picture, run.number(column)) for run in runs).median


def _cost_estimate(runs: list[Run], measure: str, gap: str) -> BoundedEstimate:
    return estimate_bounds((run.sample.picture, least_cost_to(run, measure, gap)) for run in runs)


def typical_cost(runs: list[Run], measure: str, gap: str = "target") -> Bounds:
    return _cost_estimate(runs, measure, gap).median


def _draw_series(axes: Axes, runs: list[Run], measure: str, look: Look, shift: float) -> None:
    groups = by_epsilon(runs)
    x = np.array([float(epsilon) for epsilon in groups])
    costs = (_cost_estimate(group, measure, "target") for group in groups.values())
    rows = [(c.least.median, c.most.median, c.most.low, c.most.high) for c in costs]
    least, median, low, high = np.array(rows).T
    axes.plot(x, median, **look.line())
    axes.vlines(x, low, np.where(np.isfinite(high), high, median), look.colour, linewidth=0.6)
    missed = np.isinf(median)
    arrows = replace(look, marker=r"$\uparrow$").points()
    axes.plot(x[missed] * shift, least[missed], markersize=7, markeredgewidth=0.3, **arrows)


def _time_scale(runs: list[Run], table: PrintedTable) -> float:
    """Our time for a sweep of DG over the paper's."""
    return median_ratio(
        run.number("seconds")
        / (run.number("iterations") or math.nan)
        * table.spent("dg", epsilon, "iterations")
        / table.spent("dg", epsilon, "seconds")
        for epsilon, case in by_epsilon(runs).items()
        for run in case
        if run.solver == "dg"
    )


def _draw_printed(axes: Axes, table: PrintedTable, measure: str, scale: float) -> None:
    x = [float(epsilon) for epsilon in table.epsilons]
    for solver in table.columns:
        y = [scale * table.spent(solver, epsilon, measure) for epsilon in table.epsilons]
        axes.plot(x, y, color=solver_colour(solver), linewidth=4, alpha=0.22, zorder=1)


def timing_figure(runs: list[Run], table: PrintedTable | None) -> Figure:
    looks = series_looks(runs)
    papers, ours = [r for r in runs if is_judged(r)], [r for r in runs if not is_judged(r)]
    contents = [("Iterations", "iterations", papers), ("Seconds", "seconds", papers)]
    if ours:
        contents.append(("Seconds, our additions", "seconds", ours))
    figure, panels = drawing.panels(len(contents), len(contents), height=3)
    for axes, (title, measure, shown) in zip(panels, contents, strict=True):
        if table and shown is papers:
            scale = _time_scale(papers, table) if measure == "seconds" else 1
            _draw_printed(axes, table, measure, scale)
        series = by_series(shown)
        for index, (name, own) in enumerate(series.items()):
            _draw_series(axes, own, measure, looks[name], _SHIFT ** ((len(series) - 1) / 2 - index))
        axes.set(xlabel="ε", title=title)
    if ours:
        panels[2].sharey(panels[1])
    for axes in panels:
        drawing.log_scale(axes, "xy")
        axes.invert_xaxis()
    note = f"To a gap of {gap_name(runs[0], 'target')}. An arrow is a lower bound: the runs missed."
    if table:
        note += (
            "\nBroad and pale: the paper, with its seconds scaled so that its DG sweep costs ours."
        )
    figure.supxlabel(note, size=8)
    drawing.add_legend(figure, looks)
    return figure
