"""What a run spent to reach a gap, and ratios of such costs, when a limit may have cut it."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

from .formats import significant
from .results import Run
from .statistics import Estimate, estimate, median_ratio

MEASURES = ("iterations", "seconds")


@dataclass(frozen=True)
class Bounds:
    """What is known of a cost, or of a ratio of costs."""

    low: float
    high: float

    def __truediv__(self, other: "Bounds") -> "Bounds":
        def quotient(above: float, below: float, unknown: float) -> float:
            if above == below and above in (0, math.inf):
                return unknown
            return above / below if below else math.inf

        return Bounds(quotient(self.low, other.high, 0), quotient(self.high, other.low, math.inf))

    def text(self, show: Callable[[float], str] = significant) -> str:
        """A bound is printed as one, never as a measurement."""
        low, high = show(self.low), show(self.high)
        if low == high:
            return low
        if math.isinf(self.high):
            return f"over {low}" if self.low else "unknown"
        return f"{low} to {high}" if self.low else f"under {high}"

    @property
    def cautious(self) -> float:
        """The possible ratio that is nearest to a draw, so that no limit decides a race."""
        return self.low if math.isnan(self.low) else min(max(1, self.low), self.high)


UNKNOWN = Bounds(0, math.inf)


def exactly(value: float) -> Bounds:
    return Bounds(value, value)


def median_bounds(ratios: Iterable[Bounds]) -> Bounds:
    ratios = list(ratios) or [UNKNOWN]
    return Bounds(median_ratio(r.low for r in ratios), median_ratio(r.high for r in ratios))


@dataclass(frozen=True)
class BoundedEstimate:
    """Over pictures: with every sample at its lower bound, and with every one at its upper."""

    least: Estimate
    most: Estimate

    @property
    def median(self) -> Bounds:
        return Bounds(self.least.median, self.most.median)

    @property
    def interval(self) -> Bounds:
        return Bounds(self.least.low, self.most.high)


def estimate_bounds(samples: Iterable[tuple[Hashable, Bounds]]) -> BoundedEstimate:
    """Each sample is a picture and what is known of a value on it."""
    samples = list(samples)
    return BoundedEstimate(
        estimate((picture, bounds.low) for picture, bounds in samples),
        estimate((picture, bounds.high) for picture, bounds in samples),
    )


def cost_to(run: Run, measure: str, gap: str = "target") -> Bounds:
    """`gap` ends a column of runs.csv. A run that settled above it never arrives."""
    cost, spent = run.number(f"{measure}_to_{gap}"), run.number(measure)
    if not math.isnan(cost):
        return exactly(cost)
    if math.isnan(spent):
        return UNKNOWN
    return Bounds(math.inf if run.settled else spent, math.inf)


def least_cost_to(run: Run, measure: str, gap: str = "target") -> Bounds:
    """As `cost_to`, but any run that missed costs at least what it spent."""
    cost = cost_to(run, measure, gap)
    return Bounds(run.number(measure), math.inf) if math.isinf(cost.low) else cost
