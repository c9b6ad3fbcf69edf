"""Who is faster, DG or its rival, when a limit may have cut either run short."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from ..claims import Verdict, decide
from ..formats import significant

DG_SOLVERS = ("dg", "dg-adapt")  # The paper's own.
MARGIN = 1.1  # Times closer than this ratio are a tie.


@dataclass(frozen=True)
class Bounds:
    """What is known of a time, or of a ratio of times."""

    low: float
    high: float

    def __truediv__(self, other: "Bounds") -> "Bounds":
        def quotient(above: float, below: float, unknown: float) -> float:
            if above == below and above in (0, math.inf):
                return unknown
            return above / below if below else math.inf

        return Bounds(quotient(self.low, other.high, 0), quotient(self.high, other.low, math.inf))

    def __str__(self) -> str:
        if self.low == self.high:
            return significant(self.low)
        if self.high == math.inf:
            return f"over {significant(self.low)}" if self.low else "unknown"
        upper = significant(self.high)
        return f"{significant(self.low)} to {upper}" if self.low else f"under {upper}"


def exactly(value: float) -> Bounds:
    return Bounds(value, value)


def least(times: Iterable[Bounds]) -> Bounds:
    """The best of several times; nothing is known of the best of none."""
    times = list(times) or [Bounds(0, math.inf)]
    return Bounds(min(time.low for time in times), min(time.high for time in times))


def above_one(ratio: Bounds, expected: bool = True) -> Verdict:
    """The verdict on a claim that `ratio` is above 1 (or, if not `expected`, below)."""
    above, below = ratio.low > MARGIN, ratio.high < 1 / MARGIN
    return decide(above, below) if expected else decide(below, above)
