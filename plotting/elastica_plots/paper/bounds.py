"""The bounds of Lemma 1 and Theorems 1 to 3, and how far a run stays within them."""

import math
from dataclasses import dataclass

import numpy as np

from ..results import Array, Run

_SIGMA = 2  # The L2 fidelity's curvature, and so TV-ε denoising's least.
_WINDOW = 9  # (2R + 1)² pixels, for TV-ε's dependency radius R = 1.
_LEAST_GAP = 1e-9  # Nearer the minimum, rounding and the error of V̄ decide.


@dataclass(frozen=True)
class Constants:
    """Of one run. `lipschitz`, the paper's L, is known only for the convex energy."""

    largest_row: float  # The paper's L_max, which bounds the norm of a row of the Hessian.
    lipschitz: float | None
    shortest_step: float
    longest_step: float

    def nu(self, coupled_pixels: float) -> float:
        coupling = self.largest_row**2 * coupled_pixels
        return 2 * self.longest_step * (coupling + 1 / self.shortest_step**2)


def constants_of(run: Run, measured_largest_row: float) -> Constants:
    """TV-ε's Hessian H lies between 2 I and 2 I + c DᵀD, for c = a/√ε and the differences D."""
    taus = run.history("tau")[1:]
    steps = (float(taus.min()), float(taus.max())) if taus.size else (math.nan, math.nan)
    if run.number("b") > 0:
        return Constants(measured_largest_row, None, *steps)
    c = run.number("a") / math.sqrt(run.number("epsilon"))
    lipschitz = 2 + 8 * c
    return Constants(math.sqrt((2 + 4 * c) * lipschitz), lipschitz, *steps)  # H² ≤ L H


def slacks(run: Run, constants: Constants) -> dict[str, tuple[Array, Array]]:
    """By bound: the recorded iterations, and at each the bound over what it bounds.

    A slack under 1 breaks the bound. For Theorem 3 it is the observed rate over the promised one.
    """
    end = max(int(np.logical_and.accumulate(run.gaps() > _LEAST_GAP).sum()), 1)
    k, excess = run.history("iteration")[:end], run.history("energy")[:end]
    excess = excess - run.number("reference_energy")
    squares = run.history("gradient_norm")[:end] ** 2
    first, later = excess[0], k[1:]

    nu = constants.nu(run.number("rows") * run.number("cols"))
    found = {"Theorem 1": nu * first / later / np.minimum.accumulate(squares[1:])}
    if constants.lipschitz is not None:
        diameter_squared = 8 * first / _SIGMA
        found["Theorem 2"] = (
            nu * diameter_squared / (later + 2 * nu / constants.lipschitz) / excess[1:]
        )
        found["Theorem 3"] = np.log(excess[1:] / first) / (later * math.log1p(-2 * _SIGMA / nu))
        # A sweep's decrease is read off the energies where the history has both, else off its step.
        # The lemma states the gradient before the sweep, and its proof bounds the one after.
        adjacent = np.diff(k) == 1
        by_step = (run.history("step_norm") ** 2 / run.history("tau"))[1:end]
        decrease = np.where(adjacent, -np.diff(excess), by_step)
        square = np.maximum(np.where(adjacent, squares[:-1], 0), squares[1:])
        found["Lemma 1"] = constants.nu(_WINDOW) * decrease / square
    return {bound: (later, slack) for bound, slack in found.items()}
