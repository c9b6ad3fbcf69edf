"""Figure 7: convergence of DG in each ordering of the pixels."""

import math
from collections.abc import Iterator

import numpy as np

from .. import drawing
from ..convergence import NamedFigures, least_trusted_excess
from ..formats import fixed, scientific, short
from ..judging.claims import Claim
from ..judging.verdicts import Expect, Finding, unless_still_changing, weakest
from ..palette import series_looks
from ..results import Array, Run, by_series
from ..statistics import estimate
from ..summary import NamedTables
from ..tables import Table
from ..view import PaperView
from .evidence import by_epsilon, by_variant, judge_samples, sample_note
from .fits import first_below, fit_decay, halfway, median_curve, tail

_FLOOR = 1e-16
_LEAST_SEMILOGARITHMIC = 1e-5  # The paper draws a smaller ε on logarithmic axes.
_EARLY_ERRORS = (1e-3, 1e-2, 1e-4)  # The first decides.
_RATE_RULE = (
    "Orderings end in different local minima, so an exponential rate is fitted to the decrease of "
    "V per sweep, on the last three quarters of the iterations before it reaches 1e-16. The claim "
    "is made at each ε, and is judged where it is weakest. Halving each run that a limit cut must "
    "give the same verdict."
)
_EARLY_RULE = "Iterations are counted to a relative optimality error of 1e-3."


def _first_excess(run: Run) -> float:
    return (run.number("initial_energy") - run.number("reference_energy")) or 1.0


def decreases(run: Run) -> Array:
    """V's decrease in each sweep over V⁰ - V̄, from the step: it equals |step|²/τ, without noise."""
    return run.history("step_norm") ** 2 / run.history("tau") / _first_excess(run)


def _rate(run: Run, limit: float = math.inf) -> float:
    k = run.history("iteration")
    return fit_decay(*tail(k[k <= limit], decreases(run)[k <= limit], _FLOOR)).rate


def _iterations_to(run: Run, error: float = _EARLY_ERRORS[0]) -> float:
    return first_below(run.history("iteration"), run.errors(), error)


def _judge_rates(runs: list[Run]) -> dict[str, Finding]:
    def spread(rates: list[float]) -> float:
        if len(rates) < 2 or any(map(math.isnan, rates)):
            return math.nan
        return max(rates) / min(rates) if min(rates) > 0 else math.inf

    return {
        f"at ε = {epsilon}": unless_still_changing(
            judge_samples(own, lambda case: spread([_rate(run) for run in case]), Expect.EQUAL),
            judge_samples(
                own, lambda case: spread([_rate(r, halfway(r)) for r in case]), Expect.EQUAL
            ),
        )
        for epsilon, own in by_epsilon(runs).items()
    }


def _judge_lead(runs: list[Run], leader: str, leaders: list[str], error: float) -> Finding:
    """Over the fastest of the orderings that the paper does not call leaders."""

    def lead(case: list[Run]) -> float:
        iterations = {run.text("ordering"): _iterations_to(run, error) for run in case}
        behind = min((k for name, k in iterations.items() if name not in leaders), default=math.nan)
        return behind / (iterations.get(leader) or math.nan)

    return judge_samples(runs, lead, Expect.MORE)


class OrderingsView(PaperView):
    def figures(self) -> NamedFigures:
        runs = by_variant(self.experiment)[""]
        if not runs:
            return
        groups, looks = by_epsilon(runs), series_looks(runs)
        trusted = {
            case[0].text("case"): least_trusted_excess(case) for case in self.experiment.cases
        }
        count = len(groups)
        figure, panels = drawing.panels(2 * count, count, height=2.3)
        for index, (epsilon, group) in enumerate(groups.items()):
            upper, lower = panels[index], panels[count + index]
            least_error = np.median([trusted[r.text("case")] / _first_excess(r) for r in group])
            rows = ((upper, Run.errors, least_error), (lower, decreases, _FLOOR))
            for axes, values, least in rows:
                for series, own in by_series(group).items():
                    k, y = median_curve([(run.history("iteration"), values(run)) for run in own])
                    drawing.draw_curve(axes, k[1:], np.where(y >= least, y, 0)[1:], looks[series])
                drawing.log_scale(axes, "y" if float(epsilon) >= _LEAST_SEMILOGARITHMIC else "xy")
            upper.set_title(f"ε = {epsilon}")
            lower.set_xlabel(drawing.ITERATION)
        panels[0].set_ylabel(drawing.OPTIMALITY_ERROR)
        panels[count].set_ylabel(r"$(V^{k-1} - V^k)\,/\,(V^0 - \bar V)$")
        figure.supxlabel(sample_note(self.experiment), size=8)
        drawing.add_legend(figure, looks)
        yield "orderings", figure

    def tables(self) -> NamedTables:
        columns = (
            (lambda run: run.number("tau"), short),
            (_iterations_to, fixed),
            (_rate, scientific),
            (lambda run: run.number("gap"), scientific),
        )
        rows = [
            [
                variant,
                epsilon,
                series,
                runs[0].text("tuning_flags"),
                *(
                    estimate((run.sample.picture, value(run)) for run in runs).text(show)
                    for value, show in columns
                ),
            ]
            for variant, in_variant in by_variant(self.experiment).items()
            for epsilon, group in by_epsilon(in_variant).items()
            for series, runs in by_series(group).items()
        ]
        header = ["Variant", "ε", "Ordering", "Tuning flags"]
        header += ["τ", "Iterations to 1e-3", "Rate", "Final gap"]
        caption = "Iterations to an optimality error of 1e-3, and the rate of V's decrease."
        table = Table(caption + sample_note(self.experiment), header, rows, text_columns=4)
        yield "table", table.without_empty_columns()

    def claims(self) -> Iterator[Claim]:
        variants = {
            name: [run for run in runs if run.text("ordering") in self.published["orderings"]]
            for name, runs in by_variant(self.experiment).items()
        }
        papers = variants.pop("")
        findings = _judge_rates(papers)
        yield Claim(
            "4.3",
            "Figure 7: the orderings share an asymptotic rate",
            "fastest rate ÷ slowest",
            "similar",
            weakest(findings),
            _RATE_RULE,
            "iterations",
            evidence=findings
            | {name: weakest(_judge_rates(own)) for name, own in variants.items()},
        )
        for epsilon, leaders in self.published["early_leaders"].items():
            runs = by_epsilon(papers).get(epsilon, [])
            behind = " and ".join(o for o in self.published["orderings"] if o not in leaders)
            main, *others = _EARLY_ERRORS
            for leader in leaders:
                evidence = {
                    f"to an error of {scientific(error)}": _judge_lead(runs, leader, leaders, error)
                    for error in others
                }
                for name, own in variants.items():
                    evidence[name] = _judge_lead(
                        by_epsilon(own).get(epsilon, []), leader, leaders, main
                    )
                yield Claim(
                    "4.3",
                    f"Figure 7: the {leader} ordering leads early at ε = {epsilon}",
                    f"iterations of the better of {behind} ÷ its own",
                    "faster",
                    _judge_lead(runs, leader, leaders, main),
                    _EARLY_RULE,
                    "iterations",
                    behind,
                    evidence,
                )
