"""Figure 6: the running minimum of the gradient norm, for DG and DG-ADAPT."""

from collections.abc import Iterator

import numpy as np

from .. import drawing
from ..claims import Claim, decide
from ..convergence import NamedFigures
from ..formats import fixed, scientific, short, significant
from ..palette import series_looks
from ..results import Array, Run, grouped
from ..view import FigureView
from .fits import first_below, fit_decay, tail

_FLOOR = 1e-7  # Below this relative norm, rounding decides.
_SHAPE_RULE = (
    "Convergence is linear if, on the last three quarters of DG's iterations before the relative "
    "norm reaches 1e-7, the norm falls at least tenfold and an exponential fits it with a smaller "
    "residual than a power of k does; else it is sublinear."
)
_ADAPT_RULE = (
    "DG-ADAPT is faster if it needs over 10 % fewer iterations than DG to the lowest norm (1e-7 at "
    "least) that both reached. That claim fails if it needs over 10 % more, and is inconclusive in "
    "between."
)


def least_norms(run: Run) -> tuple[Array, Array]:
    """The iterations, and the least gradient norm so far over the first."""
    norms = run.history("gradient_norm")
    return run.history("iteration"), np.fmin.accumulate(norms) / float(norms[0] or 1)


def _shape_claim(run: Run, expected: str) -> Claim:
    k, norms = tail(*least_norms(run), _FLOOR)
    exponential, power = fit_decay(k, norms), fit_decay(np.log(k), norms)
    fitted = bool(np.isfinite(exponential.residual))
    linear = fitted and norms[0] >= 10 * norms[-1] and exponential.residual < power.residual
    shape = "linear" if linear else "sublinear"
    ours = (
        f"{shape}: residual {significant(exponential.residual, 2)} (exponential) against "
        f"{significant(power.residual, 2)} (power); norm {scientific(norms[-1])} at k = {k[-1]:.0f}"
        if fitted
        else "too few iterations"
    )
    return Claim(
        f"DG's convergence is {expected} at ε = {scientific(run.number('epsilon'))}",
        expected,
        ours,
        decide(fitted and shape == expected, fitted and shape != expected),
        _SHAPE_RULE,
    )


def _adaptivity_claim(plain: Run, adaptive: Run, quality: str) -> Claim:
    curves = least_norms(plain), least_norms(adaptive)
    level = max(_FLOOR, *(norms[-1] for _, norms in curves))
    fixed_k, adaptive_k = (first_below(k, norms, level) for k, norms in curves)
    return Claim(
        f"DG-ADAPT is faster than DG from the {quality} τ₀ = {short(plain.number('tau'))}, "
        f"at ε = {scientific(plain.number('epsilon'))}",
        "much faster" if quality == "poor" else "faster",
        f"{fixed(adaptive_k)} against {fixed(fixed_k)} iterations to {scientific(level)}",
        decide(adaptive_k < 0.9 * fixed_k, adaptive_k > 1.1 * fixed_k),
        _ADAPT_RULE,
    )


class GradientView(FigureView):
    def figures(self) -> NamedFigures:
        cases, looks = self.experiment.cases, series_looks(self.experiment.runs)
        figure, panels = drawing.panels(len(cases), min(len(cases), 2), height=2.7)
        for index, (axes, runs) in enumerate(zip(panels, cases, strict=True)):
            for run in runs:
                k, norms = least_norms(run)
                drawing.draw_curve(axes, k[1:], norms[1:], looks[run.series])
            axes.set(xlabel=drawing.ITERATION, title=f"ε = {scientific(runs[0].number('epsilon'))}")
            drawing.log_scale(axes, "xy" if index else "y")  # As in the paper.
        panels[0].set_ylabel(r"$\min_{l \leq k}\, \|\nabla V(u^l)\| \,/\, \|\nabla V(u^0)\|$")
        drawing.add_legend(figure, looks)
        yield "gradient", figure

    def claims(self) -> Iterator[Claim]:
        for runs in self.experiment.cases:
            expected = self.published.get(scientific(runs[0].number("epsilon")))
            by_tau = grouped(runs, lambda run: run.number("tau"))
            for index, group in enumerate(by_tau.values()):
                solvers = {run.solver: run for run in group}
                good = index == 0  # The config lists the good step size first.
                if good and expected and "dg" in solvers:
                    yield _shape_claim(solvers["dg"], expected)
                if {"dg", "dg-adapt"} <= solvers.keys():
                    quality = "good" if good else "poor"
                    yield _adaptivity_claim(solvers["dg"], solvers["dg-adapt"], quality)
