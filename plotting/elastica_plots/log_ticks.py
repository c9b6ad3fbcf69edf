"""The ticks of a logarithmic axis. However short it is, at least two have a label."""

import math
from collections.abc import Sequence

from matplotlib.axis import XAxis
from matplotlib.ticker import Formatter, LogLocator, MaxNLocator

_MOST_DECADES = 7  # More labels would touch in a small panel.
_DECADES_SUFFICE = 40  # The ratio of an axis' ends above which 1, 2, 5 would crowd it.
_PLAIN = (1e-3, 1e4)  # Numbers in this range are no longer than their powers of ten.


class LogTicks(LogLocator):
    """Chooses when the figure is drawn, since shared axes and later limits change the range."""

    def _is_crowded(self, ticks: Sequence[float]) -> bool:
        return isinstance(self.axis, XAxis) and len(ticks) > max(self.axis.get_tick_space() - 1, 2)

    def tick_values(self, vmin: float, vmax: float) -> list[float]:
        low, high = sorted((float(vmin), float(vmax)))
        if not 0 < low < high < math.inf:
            return []
        powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)

        def multiples(factors: Sequence[int], stride: int = 1) -> list[float]:
            ticks = (float(f"{f}e{p}") for p in powers if p % stride == 0 for f in factors)
            return [tick for tick in ticks if low <= tick <= high]

        if high / low > _DECADES_SUFFICE:
            decades = multiples([1], math.ceil(len(multiples([1])) / _MOST_DECADES))
            choices = [decades, multiples([1, 3])]
        else:
            choices = [multiples([1, 2, 5])]
        for ticks in choices:
            if len(ticks) >= 2:
                return ticks[::2] if self._is_crowded(ticks) else ticks
        even = MaxNLocator(3, steps=[1, 2, 5, 10], min_n_ticks=2).tick_values(low, high)
        return [float(tick) for tick in even if low <= tick <= high]


class LogLabels(Formatter):
    """Powers of ten on an axis of decades, and plain numbers on a shorter one where they fit."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        parts = [f"{value:.11e}".split("e") for value in values]
        factors = [f"{float(factor):.12g}" for factor, _ in parts]
        if set(factors) != {"1"} and all(_PLAIN[0] <= value <= _PLAIN[1] for value in values):
            return [f"{value:.12g}" for value in values]
        starts = ("" if factor == "1" else factor + r"{\times}" for factor in factors)
        return [f"${start}10^{{{int(p)}}}$" for start, (_, p) in zip(starts, parts, strict=True)]
