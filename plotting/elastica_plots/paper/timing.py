"""Tables 1 to 3: iterations and time to the target, for each ε and solver."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from .. import drawing
from ..claims import Claim
from ..convergence import NamedFigures, convergence_figures
from ..formats import fixed, scientific, short, significant
from ..palette import series_looks
from ..results import Run, grouped
from ..summary import NamedTables
from ..tables import Bold, Table
from ..view import View
from .race import DG_SOLVERS, Bounds, above_one, exactly, least

_GAPS = ("target", "1e-3", "1e-2")  # The endings of the columns of runs.csv, tightest first.
_PARAMETERS = {"tau": "τ", "momentum": "momentum", "prox_tolerance": "prox"}
_WINNER_RULE = (
    "The figure is the best time of the paper's rivals over the best of DG and DG-ADAPT, at the "
    "tightest of the gaps 1e-4, 1e-3 and 1e-2 that one of them reached. A run cut by a limit "
    "counts as taking at least the time it had, and one that settled above the gap as never "
    "arriving. A side wins if it is surely 1.1 times as fast; else the claim is inconclusive."
)
_SCALING_RULE = (
    "DG scales better if that figure surely grows 1.1-fold from the first ε to the last, and worse "
    "if it surely shrinks as much."
)


def time_to(run: Run, gap: str) -> Bounds:
    seconds = run.number(f"seconds_to_{gap}")
    if not math.isnan(seconds):
        return exactly(seconds)
    return Bounds(math.inf if run.settled else run.number("seconds"), math.inf)


def _gap_name(run: Run, gap: str) -> str:
    return scientific(run.number("target")) if gap == "target" else gap


def _epsilon(runs: list[Run]) -> str:
    return scientific(runs[0].number("epsilon"))


def _time_cell(run: Run, case: list[Run], gap: str, with_iterations: bool) -> str:
    time = time_to(run, gap).high
    if math.isinf(time):
        spent = f"{run.text('iterations')} / " * with_iterations + significant(
            run.number("seconds")
        )
        return f"({spent}; gap {scientific(run.number('gap'))})"
    cell = f"{fixed(run.number(f'iterations_to_{gap}'))} / " * with_iterations + significant(time)
    return Bold(cell) if time == min(time_to(other, gap).high for other in case) else cell


def _parameter_cell(run: Run, _: list[Run]) -> str:
    keys = run.text("tuned").split()
    return ", ".join(f"{_PARAMETERS.get(key, key)} {short(run.number(key))}" for key in keys)


class TimingView(View):
    def convergence(self) -> NamedFigures:
        yield from convergence_figures(
            self.experiment, "seconds", lambda run: f"ε = {_epsilon([run])}"
        )

    def figures(self) -> NamedFigures:
        looks = series_looks(self.experiment.runs)
        figure, panels = drawing.panels(len(_GAPS), len(_GAPS), share_y=True)
        for axes, gap in zip(panels, reversed(_GAPS), strict=True):
            for series, runs in grouped(self.experiment.runs, lambda run: run.series).items():
                epsilons = np.array([run.number("epsilon") for run in runs])
                reached = np.array([run.number(f"seconds_to_{gap}") for run in runs])
                spent = np.where(np.isnan(reached), [run.number("seconds") for run in runs], np.nan)
                line = looks[series].line()
                axes.plot(epsilons, reached, **line)
                line.update(linestyle="", markerfacecolor="none")
                axes.plot(epsilons, spent, **line)
            axes.set(xlabel="ε", title=f"Gap {_gap_name(self.experiment.runs[0], gap)}")
        for axes in panels:
            drawing.log_scale(axes, "xy")
            axes.invert_xaxis()
        panels[0].set_ylabel("Time to the gap (s); hollow: missed")
        drawing.add_legend(figure, looks)
        yield "timing", figure

    def _pivot(self, caption: str, cell: Callable[[Run, list[Run]], str]) -> Table:
        series = list(series_looks(self.experiment.runs))
        rows = []
        for case in self.experiment.cases:
            cells = {run.series: cell(run, case) for run in case}
            rows.append([_epsilon(case), *(cells.get(name, "") for name in series)])
        return Table(caption, ["ε", *series], rows).without_empty_columns()

    def time_table(self, gap: str, with_iterations: bool = True) -> Table:
        measure = "Iterations / seconds" if with_iterations else "Seconds"
        caption = (
            f"{measure} to a relative energy gap of {_gap_name(self.experiment.runs[0], gap)}; the "
            "best time is in bold. In brackets: a run that missed, with the gap at which it ended."
        )
        if with_iterations and any(run.solver == "dg-auto" for run in self.experiment.runs):
            caption += " The first iterations of dg-auto hold several sweeps each."
        return self._pivot(caption, lambda run, case: _time_cell(run, case, gap, with_iterations))

    def tables(self) -> NamedTables:
        for gap in _GAPS:
            yield "table" if gap == "target" else f"table_{gap}", self.time_table(gap)
        yield "parameters", self._pivot("The tuned parameters.", _parameter_cell)

    def _ratios(self, case: list[Run]) -> tuple[Bounds, Bounds, str]:
        """The rivals' time over DG's: published, ours, and the gap at which ours was taken."""
        times = dict(zip(self.published["solvers"], self.published[_epsilon(case)], strict=False))
        rivals = [solver for solver in self.published["solvers"] if solver not in DG_SOLVERS]
        theirs = [
            # null: the paper did not run it, as it had missed the target at a larger ε.
            least(exactly(times[solver] or math.inf) for solver in side)
            for side in (rivals, DG_SOLVERS)
        ]
        for gap in _GAPS:
            ours = [
                least(time_to(run, gap) for run in case if run.solver in side)
                for side in (rivals, DG_SOLVERS)
            ]
            if any(math.isfinite(time.high) for time in ours):
                break
        return theirs[0] / theirs[1], ours[0] / ours[1], _gap_name(case[0], gap)

    def claims(self) -> Iterator[Claim]:
        cases = [case for case in self.experiment.cases if _epsilon(case) in self.published]
        ratios = [self._ratios(case) for case in cases]
        rival = self.published["rival"]
        for case, (theirs, ours, gap) in zip(cases, ratios, strict=True):
            dg_wins = theirs.low > 1
            yield Claim(
                f"DG is {'faster' if dg_wins else 'slower'} than {rival} at ε = {_epsilon(case)}",
                str(theirs),
                f"{ours} (gap {gap})",
                above_one(ours, expected=dg_wins),
                _WINNER_RULE,
            )
        if len(ratios) > 1:
            (theirs_first, ours_first, _), (theirs_last, ours_last, _) = ratios[0], ratios[-1]
            yield Claim(
                f"DG scales better than {rival} as ε falls",
                f"from {theirs_first} to {theirs_last}",
                f"from {ours_first} to {ours_last}",
                above_one(ours_last / ours_first),
                _SCALING_RULE,
            )
