"""Tables 1 to 3 as the paper prints them, and what its text claims of them."""

import math
from dataclasses import dataclass
from typing import Literal

from ..costs import MEASURES, Bounds, exactly
from ..judging.verdicts import Expect

NAMES = {
    "dg": "DG",
    "dg-adapt": "DG-ADAPT",
    "ipiano": "iPiano",
    "gradient-descent": "gradient descent",
    "heavy-ball": "Heavy-ball",
}
_ITERATION_LIMIT = 4000


@dataclass(frozen=True)
class SpeedClaim:
    """What the paper says of a rival's time over that of `solver`, at several values of ε."""

    statement: str
    expect: Expect
    over: Literal["each", "median", "growth"]  # How the values of ε are combined.
    rivals: tuple[str, ...]
    exponents: range  # Of the values of ε that it covers: 1 for 1e-1.
    solver: str = "dg"
    section: str = "4.4"

    @property
    def epsilons(self) -> list[str]:
        return [f"1e-{exponent}" for exponent in self.exponents]


@dataclass(frozen=True)
class PrintedTable:
    # By solver: iterations and seconds at ε = 1e-1, 1e-2, ... A short list lacks the last values
    # of ε, where the paper did not run a solver that had already met its limit.
    columns: dict[str, list[tuple[int, float]]]
    claims: tuple[SpeedClaim, ...]

    @property
    def epsilons(self) -> list[str]:
        return [f"1e-{row + 1}" for row in range(len(self.columns["dg"]))]

    @property
    def rivals(self) -> list[str]:
        return [solver for solver in self.columns if not solver.startswith("dg")]

    def spent(self, solver: str, epsilon: str, measure: str) -> float:
        """As printed; NaN where nothing is."""
        cell = dict(zip(self.epsilons, self.columns[solver], strict=False)).get(epsilon)
        return cell[MEASURES.index(measure)] if cell else math.nan

    def sweep_cost(self, rival: str, epsilon: str) -> float:
        """The time of a DG sweep, in iterations of the rival."""
        sweep, iteration = (
            self.spent(solver, epsilon, "seconds") / self.spent(solver, epsilon, "iterations")
            for solver in ("dg", rival)
        )
        return sweep / iteration

    def finished(self, solver: str, epsilon: str) -> bool:
        return self.spent(solver, epsilon, "iterations") < _ITERATION_LIMIT

    def cost(self, solver: str, epsilon: str, measure: str = "seconds") -> Bounds:
        if self.finished(solver, epsilon):
            return exactly(self.spent(solver, epsilon, measure))
        ran = self.columns[solver][: self.epsilons.index(epsilon) + 1]
        return Bounds(ran[-1][MEASURES.index(measure)], math.inf)


_MORE, _LESS = Expect.MORE, Expect.LESS
_IPIANO = ("ipiano",)
_GRADIENT_METHODS = ("gradient-descent", "heavy-ball")

# fmt: off
TABLES = {
    1: PrintedTable(
        {
            "ipiano": [(30, 8.9), (32, 9.6), (38, 12.4), (59, 16.78), (216, 47.74),
                       (1684, 556.11), (3968, 1071.37)],
            "dg": [(29, 15.61), (28, 14.79), (38, 20.42), (67, 38.22), (115, 69.51),
                   (180, 115.26), (269, 196.12)],
            "dg-adapt": [(28, 17.39), (27, 16.54), (35, 21.67), (57, 36.62), (89, 60.2),
                         (131, 91.19), (204, 151.71)],
        },
        (
            SpeedClaim("Table 1: DG scales better as ε falls", _MORE, "growth", _IPIANO,
                       range(1, 8)),
            SpeedClaim("Table 1: DG is slower at ε ≥ 1e-4", _LESS, "each", _IPIANO, range(1, 5)),
            SpeedClaim("Table 1: DG is faster at ε ≤ 1e-6", _MORE, "each", _IPIANO, range(6, 8)),
            SpeedClaim("Table 1: adaptivity saves time at ε ≤ 1e-5", _MORE, "median", ("dg",),
                       range(5, 8), solver="dg-adapt", section="5"),
        ),
    ),
    2: PrintedTable(
        {
            "ipiano": [(23, 21.73), (59, 29.67), (146, 46.36), (401, 229.04), (1399, 2181.81),
                       (4000, 18566.24)],
            "dg": [(199, 171.82), (288, 250.23), (305, 255.12), (300, 246.27), (303, 246.9),
                   (303, 242), (400, 335.1)],
            "dg-adapt": [(168, 161.73), (247, 231.56), (252, 231.5), (253, 223.21), (292, 257.47),
                         (304, 267.11), (423, 373.91)],
        },
        (
            SpeedClaim("Table 2: DG scales better as ε falls", _MORE, "growth", _IPIANO,
                       range(1, 8)),
            SpeedClaim("Table 2: DG is slower at ε ≥ 1e-3", _LESS, "each", _IPIANO, range(1, 4)),
            SpeedClaim("Table 2: DG is faster at ε ≤ 1e-5", _MORE, "each", _IPIANO, range(5, 8)),
            SpeedClaim("Table 2: DG-ADAPT is not noticeably faster", Expect.NO_MORE, "median",
                       ("dg",), range(1, 8), solver="dg-adapt"),
        ),
    ),
    3: PrintedTable(
        {
            "gradient-descent": [(12, 5.16), (27, 14.78), (145, 101), (388, 319.57),
                                 (1310, 1271.73), (4001, 4621.38)],
            "heavy-ball": [(23, 12.79), (29, 17.95), (38, 25.16), (96, 73.59), (312, 284.49),
                           (1018, 1079.1), (2922, 3765.52), (4001, 5488.83)],
            "dg": [(20, 9.46), (25, 12.72), (32, 17.43), (42, 24.66), (68, 43.95), (119, 83.15),
                   (194, 142.05), (376, 291.73)],
            "dg-adapt": [(19, 8.61), (24, 11.85), (30, 15.76), (43, 24.71), (76, 47.92),
                         (112, 73.07), (181, 116.88), (398, 260.18)],
        },
        (
            SpeedClaim("Table 3: DG is faster at ε ≤ 1e-2", _MORE, "each", _GRADIENT_METHODS,
                       range(2, 9)),
            SpeedClaim("Table 3: DG gains as ε falls", _MORE, "growth", _GRADIENT_METHODS,
                       range(1, 9)),
        ),
    ),
}
# fmt: on
