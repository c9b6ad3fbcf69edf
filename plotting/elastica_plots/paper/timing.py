"""Tables 1 to 3: iterations and time to the target, for each ε and solver."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

from ..convergence import NamedFigures, convergence_figures
from ..costs import MEASURES, UNKNOWN, Bounds, cost_to
from ..formats import fixed, scientific, short, significant
from ..judging.claims import Claim
from ..judging.verdicts import Expect, judge
from ..results import Run, by_series
from ..statistics import median_ratio
from ..summary import NamedTables
from ..tables import Bold, Table
from ..view import PaperView
from .evidence import by_epsilon, judged_runs, sample_note
from .printed_tables import NAMES, TABLES, PrintedTable
from .speed_claims import GAPS, gap_name, race_ratios, speed_claims
from .timing_figure import timing_figure, typical, typical_cost

_PARAMETERS = {"tau": "τ", "momentum": "momentum", "prox_tolerance": "prox"}
_TABLE_OF_MODEL = {("l2", "exact"): 1, ("l1", "exact"): 2, ("l2", "smooth"): 3}
Cell = Callable[[list[Run], list[Run]], str]  # From a series' runs at an ε, and all runs there.


def _time_cell(own: list[Run], row: list[Run], gap: str) -> str:
    iterations, time = (typical_cost(own, measure, gap) for measure in MEASURES)
    cell = f"{iterations.text(fixed)} / {time.text()}"
    if math.isinf(time.high):
        return f"{cell} (ended at {scientific(typical(own, 'gap'))})"
    if misses := sum(math.isinf(cost_to(run, "iterations", gap).high) for run in own):
        cell += f" ({misses} missed)"
    best = min(typical_cost(runs, "seconds", gap).high for runs in by_series(row).values())
    return Bold(cell) if time.high == best else cell


def time_cells(times: list[Bounds], unit: float = 1) -> list[str]:
    """With the least in bold."""
    best = min((time.high for time in times if math.isfinite(time.high)), default=math.nan)
    texts = (time.text(lambda value: significant(value / unit, 2)) for time in times)
    return [Bold(text) if t.high == best else text for t, text in zip(times, texts, strict=True)]


def _parameter_cell(own: list[Run], _: list[Run]) -> str:
    keys = own[0].text("tuned").split()
    values = ", ".join(f"{_PARAMETERS.get(key, key)} {short(typical(own, key))}" for key in keys)
    flags = " ".join(dict.fromkeys(run.text("tuning_flags") for run in own if run.flagged))
    return f"{values} ({flags})" if flags else values


def _iteration_seconds(runs: list[Run], solver: str) -> float:
    return median_ratio(
        run.number("seconds") / (run.number("iterations") or math.nan)
        for run in runs
        if run.solver == solver
    )


def _sweep_cost(runs: list[Run], rival: str) -> float:
    """In iterations of the rival."""
    return _iteration_seconds(runs, "dg") / (_iteration_seconds(runs, rival) or math.nan)


def _span(values: list[float]) -> str:
    known = sorted(value for value in values if math.isfinite(value)) or [math.nan]
    return " to ".join(dict.fromkeys(significant(known[end], 2) for end in (0, -1))) or "not run"


class TimingView(PaperView):
    @cached_property
    def _printed(self) -> PrintedTable | None:
        first = self.experiment.runs[0]
        by_model = _TABLE_OF_MODEL.get((first.text("fidelity"), first.text("tv")), 0)
        return TABLES.get(self.published.get("table", by_model)) if self.published else None

    @cached_property
    def _papers_runs(self) -> list[Run]:
        return judged_runs(self.experiment)

    def convergence(self) -> NamedFigures:
        if len(self.experiment.samples) == 1:
            yield from convergence_figures(
                self.experiment, "seconds", lambda run: f"ε = {scientific(run.number('epsilon'))}"
            )

    def figures(self) -> NamedFigures:
        yield "timing", timing_figure(self.experiment.runs, self._printed)

    def _pivot(self, caption: str, cell: Cell) -> Table:
        series = list(by_series(self.experiment.runs))
        rows = []
        for epsilon, row in by_epsilon(self.experiment.runs).items():
            cells = {name: cell(own, row) for name, own in by_series(row).items()}
            rows.append([epsilon, *(cells.get(name, "") for name in series)])
        return Table(caption, ["ε", *series], rows).without_empty_columns()

    def _time_table(self, gap: str) -> Table:
        caption = (
            f"Iterations / seconds to a gap of {gap_name(self.experiment.runs[0], gap)}; the "
            "best time is in bold. A run that missed that gap gives a lower bound."
        ) + sample_note(self.experiment)
        if any(run.solver.endswith("auto") for run in self.experiment.runs):
            caption += " An iteration of auto or dg-auto can hold several passes."
        return self._pivot(caption, lambda own, row: _time_cell(own, row, gap))

    def headline_table(self) -> Table:
        """Milliseconds for the series and the gap that `plot.headline` names, a row for each."""
        options = self.experiment.plot_options.get("headline", {})
        gap, series = options.get("gap", "target"), by_series(self.experiment.runs)
        names = [name for name in options.get("series", series) if name in series]
        columns = {
            epsilon: time_cells(
                [typical_cost(by_series(row).get(name, []), "seconds", gap) for name in names],
                unit=1e-3,
            )
            for epsilon, row in by_epsilon(self.experiment.runs).items()
        }
        rows = list(zip(names, *columns.values(), strict=True))
        first = self.experiment.runs[0]
        caption = (
            f"Milliseconds to a relative energy gap of {gap_name(first, gap)}, at "
            f"{first.text('cols')}×{first.text('rows')}.{sample_note(self.experiment)}"
        )
        return Table(caption, ["ε", *columns], rows)

    def sweep_cost(self) -> str:
        """A sentence on what the code adds to the race with the table's last rival."""
        if not (printed := self._printed):
            return ""
        rival, rows = printed.rivals[-1], by_epsilon(self._papers_runs)
        ours = _span([_sweep_cost(row, rival) for row in rows.values()])
        theirs = _span([printed.sweep_cost(rival, epsilon) for epsilon in rows])
        return f"A DG sweep costs {ours} {NAMES[rival]} iterations here, and {theirs} in the paper."

    def _beside_the_paper(self, printed: PrintedTable) -> Table:
        rows = []
        for epsilon, row in by_epsilon(self._papers_runs).items():
            cells = [epsilon]
            for solver in printed.columns:
                ours = typical_cost([run for run in row if run.solver == solver], "iterations")
                ran = not math.isnan(printed.spent(solver, epsilon, "iterations"))
                theirs = printed.cost(solver, epsilon, "iterations").text(fixed) if ran else ""
                cells.append(f"{theirs or 'not run'} / {ours.text(fixed) or 'not run'}")
            for rival in printed.rivals:
                costs = printed.sweep_cost(rival, epsilon), _sweep_cost(row, rival)
                cells.append(" / ".join(significant(cost, 2) or "not run" for cost in costs))
            rows.append(cells)
        header = [f"Iterations: {NAMES[solver]}" for solver in printed.columns]
        header += [f"Cost of a sweep: {NAMES[rival]}" for rival in printed.rivals]
        caption = (
            "The paper's figure / ours. Iterations to the target show the method. The cost of a DG "
            "sweep, in iterations of the rival, shows the code."
        )
        return Table(caption + sample_note(self.experiment), ["ε", *header], rows)

    def _ratio_table(self, printed: PrintedTable) -> Table:
        epsilons = list(by_epsilon(self._papers_runs))
        columns = {}
        for rival, measure in ((r, m) for r in printed.rivals for m in MEASURES):
            ratios = race_ratios(self._papers_runs, printed, "dg", rival, measure).items()
            columns[f"{NAMES[rival]}: {measure}"] = [
                judge({s: own.get(e, UNKNOWN) for s, own in ratios}, Expect.MORE).text()
                for e in epsilons
            ]
        caption = (
            "The rival's cost to the target over DG's: the median over pictures, its 95 % "
            "interval, and the pictures on which DG wins by over 10 %."
        )
        return Table(caption, ["ε", *columns], list(zip(epsilons, *columns.values(), strict=True)))

    def tables(self) -> NamedTables:
        for gap in GAPS:
            yield "table" if gap == "target" else f"table_{gap}", self._time_table(gap)
        yield "parameters", self._pivot("The tuned parameters, with any flags.", _parameter_cell)
        if self._printed:
            yield "beside_the_paper", self._beside_the_paper(self._printed)
            if len(self.experiment.samples) > 1:
                yield "ratios", self._ratio_table(self._printed)

    def claims(self) -> Iterator[Claim]:
        if self._printed:
            yield from speed_claims(self.experiment, self._printed)
