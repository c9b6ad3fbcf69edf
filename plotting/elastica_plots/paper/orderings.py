"""Figure 7: convergence of DG in each ordering of the pixels."""

import math
from collections.abc import Iterator

from .. import drawing
from ..claims import Claim, decide
from ..convergence import NamedFigures
from ..formats import fixed, scientific, short
from ..palette import series_looks
from ..results import Array, Run
from ..summary import NamedTables
from ..tables import Table
from ..view import FigureView
from .fits import first_below, fit_decay, tail

_FLOOR = 1e-16
_EARLY_ERROR = 1e-3
_RATE_RULE = (
    "Orderings end in different local minima, so the rate is fitted to the decrease of V per "
    "sweep, which needs no minimum, on the last three quarters of the iterations before it reaches "
    "1e-16. The rates are similar if the largest is at most twice the least; the claim is "
    "inconclusive if one is not positive."
)
_EARLY_RULE = (
    "Orderings lead early if each needs fewer iterations to an error of 1e-3 than each of the "
    "others; that claim is inconclusive if none got there."
)


def decreases(run: Run) -> Array:
    """V's decrease in each sweep over V⁰ - V̄, from the step: it equals |step|²/τ, without noise."""
    excess = run.number("initial_energy") - run.number("reference_energy")
    return run.history("step_norm") ** 2 / run.history("tau") / (excess or 1.0)


def _rate(run: Run) -> float:
    return fit_decay(*tail(run.history("iteration"), decreases(run), _FLOOR)).rate


def _early_iterations(run: Run) -> float:
    return first_below(run.history("iteration"), run.errors(), _EARLY_ERROR)


def _rate_claim(runs: list[Run], epsilon: str) -> Claim:
    rates = [_rate(run) for run in runs]
    spread = max(rates) / min(rates) if all(rate > 0 for rate in rates) else math.nan
    return Claim(
        f"The orderings share an asymptotic rate at ε = {epsilon}",
        "similar slopes",
        f"rates from {scientific(min(rates))} to {scientific(max(rates))}",
        decide(spread <= 2, spread > 2),
        _RATE_RULE,
    )


def _early_claim(runs: list[Run], leaders: list[str], epsilon: str) -> Claim:
    counts = {run.text("ordering"): _early_iterations(run) for run in runs}
    ahead = [count for name, count in counts.items() if name in leaders]
    behind = [count for name, count in counts.items() if name not in leaders]
    known = bool(ahead and behind) and math.isfinite(min(counts.values()))
    leads = known and max(ahead) < min(behind)
    return Claim(
        f"The {' and '.join(leaders)} orderings lead early at ε = {epsilon}",
        "better early rate",
        ", ".join(f"{name} {fixed(count)}" for name, count in counts.items()) + " iterations",
        decide(leads, known and not leads),
        _EARLY_RULE,
    )


class OrderingsView(FigureView):
    def figures(self) -> NamedFigures:
        cases, looks = self.experiment.cases, series_looks(self.experiment.runs)
        count = len(cases)
        figure, panels = drawing.panels(2 * count, count, height=2.3)
        for index, runs in enumerate(cases):
            upper, lower = panels[index], panels[count + index]
            for run in runs:
                k = run.history("iteration")[1:]
                drawing.draw_curve(upper, k, run.errors()[1:], looks[run.series])
                shown = decreases(run)
                shown[shown < _FLOOR] = math.nan
                drawing.draw_curve(lower, k, shown[1:], looks[run.series])
            upper.set_title(f"ε = {scientific(runs[0].number('epsilon'))}")
            lower.set_xlabel(drawing.ITERATION)
            for axes in (upper, lower):
                drawing.log_scale(axes, "xy" if index else "y")  # As in Figure 6.
        panels[0].set_ylabel(drawing.OPTIMALITY_ERROR)
        panels[count].set_ylabel(r"$(V^{k-1} - V^k)\,/\,(V^0 - \bar V)$")
        drawing.add_legend(figure, looks)
        yield "orderings", figure

    def tables(self) -> NamedTables:
        rows = [
            (
                scientific(run.number("epsilon")),
                run.series,
                short(run.number("tau")),
                fixed(_early_iterations(run)),
                scientific(_rate(run)),
                scientific(run.number("gap")),
            )
            for run in self.experiment.runs
        ]
        header = ("ε", "Ordering", "τ", "Iterations to 1e-3", "Rate", "Final gap")
        yield (
            "table",
            Table(
                "Iterations to an optimality error of 1e-3, and the fitted rate.",
                header,
                rows,
                text_columns=2,
            ),
        )

    def claims(self) -> Iterator[Claim]:
        for case in self.experiment.cases:
            runs = [run for run in case if run.text("ordering") in self.published["orderings"]]
            if len(runs) < 2:
                continue
            epsilon = scientific(runs[0].number("epsilon"))
            yield _rate_claim(runs, epsilon)
            if leaders := self.published["early_leaders"].get(epsilon):
                yield _early_claim(runs, leaders, epsilon)
