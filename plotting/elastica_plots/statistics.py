"""Statistics of measurements on several pictures, each with several seeds.

The seeds of one picture are not independent evidence. So a picture counts once, by the median of
its seeds, and intervals resample pictures.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from .formats import significant

Samples = Iterable[tuple[Hashable, float]]  # The picture, and what was measured on it.

MARGIN = 1.1  # Costs within this ratio of each other are a tie.
# Even the range of n samples holds the true median only with a chance of 1 - 2^(1 - n).
LEAST_FOR_INTERVAL = 6
_RESAMPLES = 4000


@dataclass(frozen=True)
class Estimate:
    """A median over pictures and its 95 % bootstrap interval, which is NaN for one picture."""

    median: float
    low: float
    high: float
    pictures: int
    samples: int

    def without_doubtful_interval(self) -> "Estimate":
        """Too few pictures cannot give 95 %: their interval is only their least and greatest."""
        enough = self.pictures >= LEAST_FOR_INTERVAL
        return self if enough else replace(self, low=math.nan, high=math.nan)

    def text(self, show: Callable[[float], str] = significant) -> str:
        if math.isnan(self.low) or self.low == self.high:
            return show(self.median)
        return f"{show(self.median)} [{show(self.low)}, {show(self.high)}]"

    def __str__(self) -> str:
        return self.text()


@dataclass(frozen=True)
class Comparison:
    """An estimate, and how many samples won, tied within the margin, and lost."""

    estimate: Estimate
    wins: int
    ties: int
    losses: int
    lead: int  # 1 or -1 if the median wins or loses and the interval excludes a draw; else 0.

    @property
    def score(self) -> str:
        return f"{self.wins} of {self.estimate.samples}"

    def __str__(self) -> str:
        return f"{self.estimate}; {self.score}"


def _medians(rows: NDArray[np.float64]) -> NDArray[np.float64]:
    """Of each row. Midway between -∞ and ∞ lies 0."""
    ordered, count = np.sort(rows, axis=-1), rows.shape[-1]
    lower, upper = ordered[..., (count - 1) // 2], ordered[..., count // 2]
    opposed = lower == -upper
    return np.where(opposed, 0, lower) / 2 + np.where(opposed, 0, upper) / 2


def _log(ratio: float) -> float:
    return math.log(ratio) if ratio else -math.inf


def median_ratio(ratios: Iterable[float]) -> float:
    """Geometric between the middle two, so that the inverse ratios give the inverse."""
    logs = [_log(ratio) for ratio in ratios if not math.isnan(ratio)]
    return math.exp(_medians(np.array(logs))) if logs else math.nan


def estimate(samples: Samples) -> Estimate:
    """NaN samples are left out; ∞ stands for a run that never arrived. The result repeats."""
    by_picture = defaultdict(list)
    for picture, value in samples:
        if not math.isnan(value):
            by_picture[picture].append(value)
    medians = np.sort([_medians(np.array(values, float)) for values in by_picture.values()])
    count, total = len(medians), sum(map(len, by_picture.values()))
    if count < 2:
        return Estimate(float(medians[0]) if count else math.nan, math.nan, math.nan, count, total)
    # RandomState's stream is frozen across NumPy's releases.
    drawn = np.random.RandomState(0).randint(count, size=(_RESAMPLES, count))
    resampled = np.sort(_medians(medians[drawn]))
    tail = _RESAMPLES // 40
    low, high = float(resampled[tail]), float(resampled[-1 - tail])
    return Estimate(float(_medians(medians)), low, high, count, total)


def compare_differences(
    differences: Samples, margin: float, *, draw: float = 0, lower_wins: bool = False
) -> Comparison:
    """A difference over `margin` above `draw` wins: give the contender's score less the rival's."""
    differences = list(differences)
    summary = estimate(differences)

    def side(value: float, margin: float) -> int:
        above = int(value > draw + margin) - int(value < draw - margin)
        return -above if lower_wins else above

    sides = [side(value, margin) for _, value in differences if not math.isnan(value)]
    middle = side(summary.median, margin)
    sure = side(summary.low, 0) == side(summary.high, 0) == middle
    counts = sides.count(1), sides.count(0), sides.count(-1)
    return Comparison(summary, *counts, lead=middle if sure else 0)


def compare_ratios(
    ratios: Samples, margin: float = MARGIN, *, draw: float = 1, lower_wins: bool = False
) -> Comparison:
    """A ratio over `margin` times `draw` wins: give the rival's cost over the contender's."""
    logs = ((picture, _log(ratio)) for picture, ratio in ratios)
    found = compare_differences(logs, math.log(margin), draw=math.log(draw), lower_wins=lower_wins)
    summary = found.estimate
    median, low, high = map(math.exp, (summary.median, summary.low, summary.high))
    return replace(found, estimate=replace(summary, median=median, low=low, high=high))
