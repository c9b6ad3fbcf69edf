"""How solvers are ranked within one family of problems. A miss is infinite, and has no number."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from ..files import Row
from ..results import Array

SAME_TASK, SAME_ENERGY = "Same task", "Same energy"
# Mean PSNRs nearer than this, in dB, share a rank: a step of the tuning moves one by as much.
PSNR_TIE = 0.05


def medians(costs: Array) -> list[float]:
    """For each target, over the cases. Infinite unless more than half of them reached it."""
    return [float(each) for each in np.median(costs, axis=0)]


def ranks_by_cost(costs: Sequence[Sequence[float]]) -> list[float]:
    """Takes each solver's costs to the targets, from the loosest to the one that decides.

    Solvers that miss that one follow, by their costs to the one before. A solver that has reached
    none has no rank, which is NaN. Equal costs share a rank.
    """

    def order(own: Sequence[float]) -> tuple[int, float] | None:
        reached = ((back, cost) for back, cost in enumerate(reversed(own)) if math.isfinite(cost))
        return next(reached, None)

    orders = [order(own) for own in costs]
    ranked = [each for each in orders if each]
    return [1 + sum(other < own for other in ranked) if own else math.nan for own in orders]


def ranks_by_psnr(psnrs: Sequence[float]) -> list[float]:
    return [
        math.nan if math.isnan(own) else 1 + sum(other > own + PSNR_TIE for other in psnrs)
        for own in psnrs
    ]


def placing(cells: Mapping[str, str | float]) -> Row:
    """A row of ranking.csv: one solver in one family. The tables are made from these."""

    def text(value: str | float) -> str:
        if isinstance(value, str):
            return f"'{value}"  # `Row` drops one, which the text itself must not lose.
        return "" if math.isnan(value) else f"{value:.6g}"

    return Row({column: text(value) for column, value in cells.items()}, Path("ranking.csv"))


def in_order_of_rank(placings: Sequence[Row]) -> list[Row]:
    def order(row: Row) -> tuple[float, float]:
        return float(np.nan_to_num(row.number("rank"), nan=math.inf)), row.number("own_energy")

    return sorted(placings, key=order)
