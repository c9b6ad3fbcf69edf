"""The points of a convergence curve, for the figures and the report alike."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .results import DIVERGED, Array, Run

_PSNR_DROP = 10  # In dB below the start. A run that falls further is of no interest there.
_OFF_THE_AXIS = 1e6  # A factor that takes a point well outside the panel, yet overflows nothing.


class Curve(NamedTuple):
    """A value for each row of the history after the start."""

    values: Array
    in_range: Array  # Those that the axis must hold: not those of a run that has blown up.

    @property
    def leaves_range(self) -> bool:
        return bool((np.isfinite(self.values) & np.isnan(self.in_range)).any())


def least_trusted_excess(case: Sequence[Run]) -> float:
    """The least V - V̄ worth drawing.

    A run that set V̄ while still falling says little of the true minimum, and curves would plunge
    as they meet it. So V̄ is taken to be uncertain by that run's fall in its last quarter.
    """
    reference = case[0].number("reference_energy")
    least = 1e-15 * reference
    for run in case:
        if run.number("energy") <= reference and run.status != "target":
            k, energy = run.history("iteration"), run.history("energy")
            least = max(least, float(np.interp(0.75 * k[-1], k, energy)) - reference)
    return least


def _limited(values: Array, outside: NDArray[np.bool_], far: Array) -> Curve:
    """A run that leaves the range for good is drawn up to its first point outside."""
    last_inside = np.flatnonzero(~outside).max(initial=-1)
    drawn = np.where(outside, far, values)
    drawn[last_inside + 2 :] = np.nan
    return Curve(drawn[1:], np.where(outside, np.nan, values)[1:])


def gap_curve(run: Run, least_excess: float = -math.inf) -> Curve:
    gaps, energy = run.gaps(), run.history("energy")
    ceiling = DIVERGED * max(1, gaps[0])
    trusted = np.where(energy - run.number("reference_energy") >= least_excess, gaps, np.nan)
    return _limited(trusted, gaps > ceiling, np.minimum(gaps, ceiling * _OFF_THE_AXIS))


def psnr_curve(run: Run) -> Curve:
    psnr = run.history("psnr")
    floor = min(psnr[0], run.number("data_psnr")) - _PSNR_DROP
    lowest = 1 / _OFF_THE_AXIS  # Curves are drawn above 0 only.
    outside = psnr < (floor if 0 < floor < math.inf else 0)
    return _limited(psnr, outside, np.maximum(psnr, lowest))


def comparable(runs: Sequence[Run], column: str) -> list[Run]:
    """Those that have this column of the history, and that it does not flatter."""
    runs = [run for run in runs if np.isfinite(run.history(column)[1:]).any()]
    if column == "iteration":
        return [run for run in runs if not run.has_long_iterations] or runs
    return runs
