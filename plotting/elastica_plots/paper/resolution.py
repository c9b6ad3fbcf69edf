"""Figure 8: how the linear rate on the square falls as the grid is refined."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .. import drawing
from ..convergence import NamedFigures
from ..costs import Bounds
from ..files import csv_text
from ..formats import fixed, scientific
from ..judging.claims import Claim
from ..judging.verdicts import EQUAL_RATIOS, Expect, Finding, judge, unless_still_changing
from ..palette import Look, distinct_look
from ..results import Array, Run, Sample, by_series
from ..summary import NamedTables
from ..tables import Table
from ..view import PaperView
from .fits import Fit, fit_decay

_RULE = (
    "A rate is the slope of -ln(error) per iteration, fitted on the last third of the range of "
    "k h² that all levels cover. Each pair of neighbouring levels counts as a picture, and one is "
    "enough. The first half of the runs must give the same verdict."
)


class Level(NamedTuple):
    run: Run
    level: int
    window: Array  # The iterations of the fit.
    fit: Fit
    ratio: float  # The rate of the level below over this one's; NaN without that level.


def _fit_levels(squares: list[Run], part: float = 1) -> list[Level]:
    """On the first `part` of each run."""
    runs = {int(run.number("level")): run for run in reversed(squares)}
    end = part * min(run.number("iterations") / 4**m for m, run in runs.items())
    levels: dict[int, Level] = {}
    for m, run in sorted(runs.items()):
        k, errors = run.history("iteration"), run.errors()
        window = np.linspace(2 / 3, 1, 20) * end * 4**m
        # A thin history has few rows in the window; between them the error falls exponentially.
        logs = np.interp(window, k, np.log(drawing.positive(errors)))
        fit = fit_decay(window, np.exp(logs) if np.ptp(window) >= 3 else np.zeros_like(logs))
        coarser = levels[m - 1].fit.rate if m - 1 in levels else math.nan
        levels[m] = Level(run, m, window, fit, coarser / (fit.rate or math.nan))
    return list(levels.values())


def _judge(levels: list[Level], expected: float) -> Finding:
    equal = Bounds(expected * EQUAL_RATIOS.low, expected * EQUAL_RATIOS.high)

    def on(part: float) -> Finding:
        fitted = _fit_levels([each.run for each in levels], part)[1:]
        ratios = {Sample(str(each.level), ""): each.ratio for each in fitted}
        return judge(ratios, Expect.EQUAL, equal, least_pictures=1)

    return unless_still_changing(on(1), on(0.5))


class ResolutionView(PaperView):
    @cached_property
    def levels(self) -> dict[str, list[Level]]:
        """By series."""
        squares = by_series(run for run in self.experiment.runs if run.text("level"))
        return {series: _fit_levels(runs) for series, runs in squares.items()}

    def data_files(self) -> Iterator[tuple[str, str]]:
        rows = [(e.level, e.fit.rate, e.ratio, s) for s, own in self.levels.items() for e in own]
        yield "rates.csv", csv_text(("level", "rate", "ratio", "series"), rows)

    def figures(self) -> NamedFigures:
        if not self.levels:
            return
        count = len(self.levels) + 1
        figure, (*curves, rates) = drawing.panels(count, count, height=2.7)
        ms = sorted({each.level for own in self.levels.values() for each in own})
        looks = {m: distinct_look(index) for index, m in enumerate(ms)}
        fit_look = Look("#bbbbbb", (), "")
        for errors, (series, levels) in zip(curves, self.levels.items(), strict=True):
            for run, m, window, fit, _ in levels:
                fitted = np.exp(fit.intercept - fit.rate * window)
                errors.plot(window / 4**m, fitted, linewidth=5, zorder=1.8, **fit_look.line())
                drawing.draw_curve(errors, run.history("iteration") / 4**m, run.errors(), looks[m])
                rates.plot(m, fit.rate, zorder=3, **looks[m].line())
            own = np.array([each.level for each in levels])
            predicted = levels[-1].fit.rate * 4.0 ** (own[-1] - own)
            rates.plot(own, predicted, color="grey", linewidth=0.8)
            errors.set(xlabel="$k h^2$, where $h = 2^{-m}$", title=drawing.literal(series, 36))
            drawing.log_scale(errors)
        curves[0].set_ylabel(drawing.OPTIMALITY_ERROR)
        rates.set(xlabel="Level $m$", title=r"Fitted rates; lines $\propto 4^{-m}$", xticks=ms)
        drawing.log_scale(rates)
        drawing.add_legend(figure, {f"m = {m}": looks[m] for m in ms} | {"fit": fit_look})
        yield "resolution", figure

    def tables(self) -> NamedTables:
        rows = [
            (series, str(m), run.text("iterations"), scientific(fit.rate, 3), fixed(ratio, 2))
            for series, levels in self.levels.items()
            for run, m, _, fit, ratio in levels
        ]
        header = ("Solver", "Level", "Iterations", "Rate", "Ratio")
        caption = "The ratio is the previous level's rate over this one's."
        yield "table", Table(caption, header, rows)

    def claims(self) -> Iterator[Claim]:
        expected = self.published["ratio"]
        findings = {f"for {series}": _judge(own, expected) for series, own in self.levels.items()}
        if findings:
            yield Claim(
                "4.3",
                f"Figure 8: the rate falls {expected}-fold as the pixels quadruple",
                "a level's rate ÷ the next one's",
                str(expected),
                findings.pop(next(iter(findings))),
                _RULE,
                "rate",
                evidence=findings,
            )
