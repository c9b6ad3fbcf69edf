"""Figure 6: the running minimum of the gradient norm, for DG and DG-ADAPT."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from .. import drawing
from ..convergence import NamedFigures
from ..formats import fixed, scientific, short
from ..judging.claims import Claim
from ..judging.verdicts import Expect, Finding, judge, unless_still_changing, weakest
from ..palette import distinct_look
from ..results import Array, Run, by_series, grouped
from ..statistics import estimate
from ..summary import NamedTables
from ..tables import Table
from ..view import PaperView
from .evidence import by_epsilon, by_variant, judge_samples, sample_note
from .fits import first_below, fit_decay, halfway, median_curve, tail

_FLOOR = 1e-7  # Below this relative norm, rounding decides.
_DASHES = (), (4, 1.5)
_EARLY = 4000  # Iterations: the paper's limit in its tables.
_LONG_ENOUGH = " Halving each run that a limit cut must give the same verdict."
_SHAPE_RULE = (
    "A power of k and an exponential are fitted to the last three quarters of DG's iterations "
    "before the relative norm reaches 1e-7. Convergence is linear if the exponential fits better "
    "and the norm fell tenfold there." + _LONG_ENOUGH
)
_ADAPT_RULE = (
    "Both solvers are taken to the lowest norm that both reached, 1e-7 at least. The claim is made "
    "at each ε, and is judged where it is weakest." + _LONG_ENOUGH
)
Pair = tuple[Run, Run]  # DG and DG-ADAPT, from one τ.
Limit = Callable[[Run], float]  # How many of a run's iterations count.


def _whole(_: Run) -> float:
    return math.inf


def least_norms(run: Run, limit: float = math.inf) -> tuple[Array, Array]:
    """The iterations up to `limit`, and the least gradient norm so far over the first."""
    k, norms = run.history("iteration"), run.history("gradient_norm")
    return k[k <= limit], (np.fmin.accumulate(norms) / float(norms[0] or 1))[k <= limit]


def _linearity(run: Run, limit: float = math.inf) -> float:
    k, norms = tail(*least_norms(run, limit), _FLOOR)
    if k.size < 4:
        return math.nan
    power, exponential = (max(fit_decay(x, norms).residual, 1e-9) for x in (np.log(k), k))
    return power / exponential if norms[0] >= 10 * norms[-1] else min(power / exponential, 1)


def _saving(pair: Pair, column: str, limit: Limit) -> float:
    curves = [least_norms(run, limit(run))[1] for run in pair]
    level = max(_FLOOR, *(norms[-1] for norms in curves))
    plain, adaptive = (
        first_below(run.history(column), norms, level)
        for run, norms in zip(pair, curves, strict=True)
    )
    return plain / adaptive if adaptive and not any(run.flagged for run in pair) else math.nan


def _steps(runs: list[Run]) -> list[list[Pair]]:
    """In the config's order, which is the good step size, the poor one, then any others."""
    by_tau = grouped(runs, lambda run: (run.text("case"), run.number("tau"))).values()
    solvers = [{run.solver: run for run in group} for group in by_tau]
    pairs = [
        (each["dg"], each["dg-adapt"]) for each in solvers if {"dg", "dg-adapt"} <= each.keys()
    ]
    return list(grouped(pairs, lambda pair: pair[0].series).values())


def _longest(runs: list[Run]) -> list[Run]:
    """One for each ε, series and sample."""
    groups = grouped(runs, lambda run: (run.text("epsilon"), run.series, run.sample)).values()
    return [max(own, key=lambda run: run.number("iterations")) for own in groups]


def _judge_shape(runs: list[Run], expect: Expect, limit: Limit) -> Finding:
    return judge_samples(runs, lambda own: _linearity(own[0], limit(own[0])), expect)


def _lasting_shape(runs: list[Run], expect: Expect) -> Finding:
    return unless_still_changing(*(_judge_shape(runs, expect, each) for each in (_whole, halfway)))


def _judge_savings(pairs: list[Pair], column: str = "iteration") -> dict[str, Finding]:
    def on(own: list[Pair], limit: Limit) -> Finding:
        return judge({pair[0].sample: _saving(pair, column, limit) for pair in own}, Expect.MORE)

    groups = grouped(pairs, lambda pair: scientific(pair[0].number("epsilon")))
    return {
        f"at ε = {epsilon}": unless_still_changing(on(own, _whole), on(own, halfway))
        for epsilon, own in groups.items()
    }


class GradientView(PaperView):
    @cached_property
    def _variants(self) -> dict[str, list[Run]]:
        return by_variant(self.experiment)

    def figures(self) -> NamedFigures:
        runs = _longest(self._variants[""])
        if not runs:
            return
        groups = by_epsilon(runs)
        # A colour for each step size, as in the paper; DG-ADAPT is dashed.
        looks = {
            name: replace(
                distinct_look(i), colour=distinct_look(i // 2).colour, dashes=_DASHES[i % 2]
            )
            for i, name in enumerate(by_series(runs))
        }
        figure, panels = drawing.panels(len(groups), len(groups), height=3)
        for index, (axes, epsilon) in enumerate(zip(panels, groups, strict=True)):
            for series, own in by_series(groups[epsilon]).items():
                k, norms = median_curve([least_norms(run) for run in own])
                shown = np.where(norms >= _FLOOR, norms, 0)
                drawing.draw_curve(axes, k[1:], shown[1:], looks[series])
            axes.set(xlabel=drawing.ITERATION, title=f"ε = {epsilon}")
            drawing.log_scale(axes, "xy" if index else "y")  # As in the paper.
        figure.supylabel(r"$\min_{l \leq k}\, \|\nabla V(u^l)\| \,/\, \|\nabla V(u^0)\|$")
        figure.supxlabel(sample_note(self.experiment), size=8)
        drawing.add_legend(figure, looks)
        yield "gradient", figure

    def tables(self) -> NamedTables:
        columns: dict[str, tuple[Callable[[Run], float], Callable[[float], str]]] = {
            "First τ": (lambda run: run.number("tau"), short),
            "Last τ": (lambda run: run.history("tau")[-1], short),
            "Iterations": (lambda run: run.number("iterations"), fixed),
            "Least relative norm": (lambda run: least_norms(run)[1][-1], scientific),
        }
        rows = [
            [
                variant,
                epsilon,
                series,
                *(
                    show(estimate((run.sample.picture, value(run)) for run in own).median)
                    for value, show in columns.values()
                ),
                _judge_shape(own, Expect.MORE, _whole).text(),
            ]
            for variant, runs in self._variants.items()
            for epsilon, group in by_epsilon(_longest(runs)).items()
            for series, own in by_series(group).items()
        ]
        caption = (
            "Linear: the residual of a power of k over that of an exponential, and the pictures on "
            "which it is over 1.1." + sample_note(self.experiment)
        )
        table = Table(caption, ("Variant", "ε", "Solver", *columns, "Linear"), rows, text_columns=3)
        yield "table", table.without_empty_columns()

    def _shape_claim(self, epsilon: str, shape: str) -> Claim:
        expect = Expect.MORE if shape == "linear" else Expect.LESS

        def steps(runs: list[Run]) -> list[list[Run]]:
            plain = (run for run in by_epsilon(runs).get(epsilon, []) if run.solver == "dg")
            return list(by_series(_longest(list(plain))).values())

        good, *others = steps(self._variants[""]) or [[]]
        evidence = {
            f"in the first {_EARLY} iterations": _judge_shape(good, expect, lambda _: _EARLY)
        }
        evidence |= {
            f"with the {own[0].series.removeprefix('DG, ')}": _lasting_shape(own, expect)
            for own in others[1:]
        }
        for variant, runs in self._variants.items():
            if variant and (found := steps(runs)):
                evidence[variant] = _lasting_shape(found[0], expect)
        return Claim(
            "4.3",
            f"Figure 6: DG's convergence is {shape} at ε = {epsilon}",
            "misfit of a power law ÷ of an exponential",
            shape,
            _lasting_shape(good, expect),
            _SHAPE_RULE,
            "iterations",
            evidence=evidence,
        )

    def claims(self) -> Iterator[Claim]:
        for epsilon in by_epsilon(self._variants[""]):
            if shape := self.published.get(epsilon):
                yield self._shape_claim(epsilon, shape)
        steps = _steps(self._variants[""])
        for quality, pairs in zip(("good", "poor"), steps, strict=False):
            findings = _judge_savings(pairs)
            evidence = findings | {"in seconds": weakest(_judge_savings(pairs, "seconds"))}
            if quality == "good":
                others = {
                    f"from the {own[0][1].series.removeprefix('DG-ADAPT, ')}": own
                    for own in steps[2:]
                }
                others |= {
                    v: s for v, runs in self._variants.items() if v for s in _steps(runs)[:1]
                }
                evidence |= {name: weakest(_judge_savings(own)) for name, own in others.items()}
            yield Claim(
                "4.3",
                f"Figure 6: DG-ADAPT converges faster from a {quality} τ₀",
                "DG's iterations ÷ DG-ADAPT's",
                "faster",
                weakest(findings),
                _ADAPT_RULE,
                "iterations",
                "DG",
                evidence,
            )
