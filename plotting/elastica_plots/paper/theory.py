"""Lemma 1 and Theorems 1 to 3, checked along runs of DG, and of controls that must break them.

A control is a solver that steps too short or stands still, and is held to a real run's bound. A
bound that a control does not break is too slack to tell anything.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .. import drawing
from ..convergence import NamedFigures
from ..costs import Bounds
from ..formats import significant
from ..judging.claims import Claim
from ..judging.verdicts import Expect, Finding, judge, weakest
from ..palette import series_looks
from ..results import Array, Run, grouped
from ..statistics import estimate
from ..summary import NamedTables
from ..tables import Table
from ..view import PaperView
from .bounds import constants_of, slacks
from .evidence import sample_note
from .fits import median_curve

_CONTROL = "(control)"  # In a label.
_LEAST_CONTROLS = 2
_BROKEN_BELOW = 1 - 1e-5  # The roots' tolerance allows this much.
_NOT_CONVEX = "Theorem 1, non-convex"
_STATEMENTS = {
    "Theorem 1": "the least squared gradient norm falls as 1/k",
    "Theorem 2": "a convex energy falls as 1/k",
    "Theorem 3": "a strongly convex energy falls linearly",
    "Lemma 1": "a sweep's decrease bounds the gradient",
}
_RULE = (
    "The slack is the bound over the value that it bounds, at its least over a sample's runs and "
    "recorded iterations. One slack under 1 fails the claim. To hold, it needs 6 pictures, and a "
    "solver whose bound both controls break in every sample; otherwise it is a sanity check. For "
    "TV-ε, with c = a/√ε, the constants are σ = 2, L = 2 + 8c, a squared L_max of (2 + 4c) L, and "
    "a squared diameter of 4 (V⁰ - V*). For elastica, L_max is the largest that was measured at "
    "the start and the ends of the sample's runs, and is not proved."
)
Curve = tuple[Array, Array]


def _least(curve: Curve) -> float:
    return max(float(curve[1].min()), 0) if curve[1].size else math.nan


@dataclass(frozen=True)
class _Check:
    """One bound, with the constants of one real run."""

    bound: str
    run: Run
    slack: Curve
    controls: dict[Run, Curve]

    @property
    def can_fail(self) -> bool:
        broken = [_least(curve) < _BROKEN_BELOW for curve in self.controls.values()]
        return len(broken) >= _LEAST_CONTROLS and all(broken)


def _qualifies(run: Run) -> bool:
    has_holes = any(run.text(key) for key in ("loss", "mask", "level"))
    model = run.text("fidelity"), run.text("tv")
    return model == ("l2", "smooth") and not has_holes and run.solver in ("dg", "dg-adapt")


def _checks_of(case: list[Run], measured_largest_row: float) -> Iterator[_Check]:
    controls = [run for run in case if _CONTROL in run.series]
    for run in (run for run in case if run not in controls):
        constants = constants_of(run, measured_largest_row)
        of_controls = {control: slacks(control, constants) for control in controls}
        for bound, slack in slacks(run, constants).items():
            name = bound if constants.lipschitz else _NOT_CONVEX
            yield _Check(name, run, slack, {c: found[bound] for c, found in of_controls.items()})


def _by_solver(checks: list[_Check]) -> list[list[_Check]]:
    return list(grouped(checks, lambda check: (check.run.setting, check.run.series)).values())


def _judge(checks: list[_Check]) -> Finding:
    samples = grouped(checks, lambda check: check.run.sample).items()
    least = {
        sample: float(np.fmin.reduce([_least(c.slack) for c in own])) for sample, own in samples
    }
    finding = judge(least, Expect.NO_LESS, equal=Bounds(_BROKEN_BELOW, 1))
    if broken := finding.counts[-1]:
        return replace(finding, verdict="fails", remark=f"{broken} samples break the bound")
    can_fail = any(all(check.can_fail for check in own) for own in _by_solver(checks))
    if finding.verdict == "holds" and not can_fail:
        return replace(finding, verdict="sanity check", remark="the controls do not break it")
    return finding


class TheoryView(PaperView):
    @cached_property
    def _checks(self) -> dict[str, list[_Check]]:
        """By bound."""
        measured = grouped(self.experiment.optional_csv("lipschitz.csv"), lambda r: r.text("case"))
        checks: list[_Check] = []
        for case in self.experiment.cases:
            rows = measured.get(case[0].text("case"), [])
            row_norms = (row.number(at) for row in rows for at in ("at_start", "at_end"))
            checks += _checks_of(list(filter(_qualifies, case)), max(row_norms, default=math.nan))
        found = grouped(checks, lambda check: check.bound)
        return {bound: found.get(bound, []) for bound in sorted((*_STATEMENTS, _NOT_CONVEX))}

    def figures(self) -> NamedFigures:
        """For the first solver of each bound, and its controls."""
        shown = {bound: _by_solver(own)[0] for bound, own in self._checks.items() if own}
        if not shown:
            return
        looks = series_looks(r for own in shown.values() for r in (own[0].run, *own[0].controls))
        figure, panels = drawing.panels(len(shown), min(len(shown), 3), height=2)
        for axes, (bound, checks) in zip(panels, shown.items(), strict=True):
            curves = [pair for c in checks for pair in ((c.run, c.slack), *c.controls.items())]
            for series, own in grouped(curves, lambda pair: pair[0].series).items():
                if drawn := [curve for _, curve in own if curve[0].size]:
                    k, slack = median_curve(drawn)
                    shared = k <= min(each[-1] for each, _ in drawn)
                    drawing.draw_curve(axes, k[shared], slack[shared], looks[series])
            axes.axhline(1, color="grey", linewidth=0.8)
            axes.set_title(bound)
            drawing.log_scale(axes, "xy")
        figure.supxlabel(drawing.ITERATION)
        figure.supylabel("Median slack; under 1 a bound is broken")
        drawing.add_legend(figure, looks)
        yield "slack", figure

    def tables(self) -> NamedTables:
        rows = []
        for bound, checks in self._checks.items():
            for own in _by_solver(checks):
                slack = estimate((check.run.sample.picture, _least(check.slack)) for check in own)
                broken = sum(check.can_fail for check in own)
                role = "counts" if broken == len(own) else "sanity check"
                cells = significant(slack.median, 2), f"{broken} of {len(own)}"
                rows.append([bound, own[0].run.series, role, *cells])
        header = (
            "Bound",
            "Solver",
            "Role",
            "Least slack",
            "Samples in which both controls break it",
        )
        yield "table", Table(sample_note(self.experiment).strip(), header, rows, text_columns=3)

    def claims(self) -> Iterator[Claim]:
        for bound, statement in _STATEMENTS.items():
            findings = {"on TV-ε": _judge(self._checks[bound])}
            if bound == "Theorem 1":
                name = "on elastica, with a measured Lipschitz constant"
                findings[name] = _judge(self._checks[_NOT_CONVEX])
            yield Claim(
                "3.3" if bound == "Lemma 1" else "2.2",
                f"{bound}: {statement}",
                "least slack",
                "at least 1",
                weakest(findings),
                _RULE,
                "slack",
                evidence=findings if len(findings) > 1 else {},
                general_rule="",
            )
