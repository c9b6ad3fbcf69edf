"""Figure 8: how the linear rate on the square falls as the grid is refined."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .. import drawing
from ..claims import Claim, decide
from ..convergence import NamedFigures
from ..files import csv_text
from ..formats import fixed, scientific, significant
from ..palette import Look, marker, shade, solver_colour
from ..results import Array, Run
from ..summary import NamedTables
from ..tables import Table
from ..view import FigureView
from .fits import Fit, fit_decay

_TOLERANCE = 0.1
_RULE = (
    "The rate is the slope of -ln(error) per iteration, fitted on the last third of the range of "
    "k h² that all levels cover. The claim holds if the ratio is within 10 % of the published one; "
    "it is inconclusive if a level has under four iterations in that window."
)


class Level(NamedTuple):
    run: Run
    level: int
    window: Array  # The iterations of the fit.
    fit: Fit
    ratio: float  # The rate of the level below over this one's; NaN without that level.


class ResolutionView(FigureView):
    @cached_property
    def levels(self) -> list[Level]:
        squares = [run for run in self.experiment.runs if run.text("level")]
        runs = {int(run.number("level")): run for run in reversed(squares)}
        end = min((run.number("iterations") / 4**m for m, run in runs.items()), default=0)
        levels: dict[int, Level] = {}
        for m, run in sorted(runs.items()):
            k = run.history("iteration")
            inside = (k / 4**m >= end * 2 / 3) & (k / 4**m <= end)
            fit = fit_decay(k[inside], run.errors()[inside])
            coarser = levels[m - 1].fit.rate if m - 1 in levels else math.nan
            levels[m] = Level(run, m, k[inside], fit, coarser / (fit.rate or math.nan))
        return list(levels.values())

    def data_files(self) -> Iterator[tuple[str, str]]:
        rows = [(each.level, each.fit.rate, each.ratio) for each in self.levels]
        yield "rates.csv", csv_text(("level", "rate", "ratio"), rows)

    def figures(self) -> NamedFigures:
        if not self.levels:
            return
        figure, (errors, rates) = drawing.panels(2, 2, height=2.7)
        looks = {}
        for index, (run, m, window, fit, _) in enumerate(self.levels):
            look = Look(
                shade(solver_colour(run.solver), index, len(self.levels)), (), marker(index)
            )
            looks[f"m = {m}"] = look
            drawing.draw_curve(errors, run.history("iteration") / 4**m, run.errors(), look)
            fitted = np.exp(fit.intercept - fit.rate * window)
            errors.plot(window / 4**m, fitted, color="#d55e00", linestyle=":", linewidth=1.4)
            rates.plot(m, fit.rate, zorder=3, **look.line())
        ms = np.array([each.level for each in self.levels])
        predicted = self.levels[0].fit.rate * 4.0 ** (ms[0] - ms)
        rates.plot(ms, predicted, color="grey", linewidth=0.8, label=r"$\propto 4^{-m}$")
        rates.legend()
        errors.set(xlabel="$k h^2$, where $h = 2^{-m}$", ylabel=drawing.OPTIMALITY_ERROR)
        rates.set(xlabel="Level $m$", ylabel="Fitted rate per iteration", xticks=ms)
        for axes in (errors, rates):
            drawing.log_scale(axes)
        drawing.add_legend(figure, looks | {"fit": Look("#d55e00", (1, 1.2), "")})
        yield "resolution", figure

    def tables(self) -> NamedTables:
        rows = [
            (str(m), f"{2**m}²", run.text("iterations"), scientific(fit.rate, 3), fixed(ratio, 2))
            for run, m, _, fit, ratio in self.levels
        ]
        header = ("Level", "Pixels", "Iterations", "Rate", "Ratio")
        caption = "The ratio is the previous level's rate over this one's."
        yield "table", Table(caption, header, rows)

    def claims(self) -> Iterator[Claim]:
        expected = self.published["ratio"]
        for each in self.levels[1:]:
            error = abs(each.ratio / expected - 1)
            yield Claim(
                f"The rate falls {expected}-fold from level {each.level - 1} to {each.level}",
                str(expected),
                significant(each.ratio),
                decide(error <= _TOLERANCE, error > _TOLERANCE),
                _RULE,
            )
