"""What is read off convergence curves: fitted rates, crossings and medians."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..results import Array, Run


class Fit(NamedTuple):
    """log y ≈ intercept - rate·x. All NaN where there were too few points."""

    rate: float
    intercept: float
    residual: float  # Root mean square, in log y.


def fit_decay(x: Array, y: Array) -> Fit:
    """Fits on evenly spaced x, so that the dense start of a thinned history has no extra weight."""
    usable = np.isfinite(x) & (y > 0)
    x, y = x[usable], y[usable]
    if x.size < 4:
        return Fit(math.nan, math.nan, math.nan)
    even = np.linspace(x[0], x[-1], 200)
    log_y = np.interp(even, x, np.log(y))
    slope, intercept = np.polyfit(even, log_y, 1)
    residual = np.sqrt(np.mean((log_y - slope * even - intercept) ** 2))
    return Fit(-float(slope), float(intercept), float(residual))


def halfway(run: Run) -> float:
    """The iterations of a run with half the limit. One that ended by itself is complete."""
    return math.inf if run.settled else run.number("iterations") / 2


def tail(iterations: Array, values: Array, floor: float) -> tuple[Array, Array]:
    """The last three quarters of the iterations before `values` first falls below `floor`."""
    end = min(first_below(iterations, values, floor), iterations[-1])
    inside = (iterations >= max(end / 4, 1)) & (iterations <= end)
    return iterations[inside], values[inside]


def first_below(x: Array, values: Array, level: float) -> float:
    """The x at which `values` first is at most `level`; infinite if it never is.

    A history is thinned, so the fall between two of its rows is taken to be exponential.
    """
    reached = np.flatnonzero(values <= level)
    if not reached.size:
        return math.inf
    i = int(reached[0])
    if i == 0 or values[i] <= 0 or not math.isfinite(values[i - 1]):
        return float(x[i])
    return float(np.interp(math.log(level), np.log(values[[i, i - 1]]), x[[i, i - 1]]))


def median_curve(curves: Sequence[tuple[Array, Array]]) -> tuple[Array, Array]:
    """At the iterations of the longest curve. One that has ended keeps its last value."""
    k = max((k for k, _ in curves), key=lambda k: float(k[-1]))
    return k, np.median([np.interp(k, *curve) for curve in curves], axis=0)
