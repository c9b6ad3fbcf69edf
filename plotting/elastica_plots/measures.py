"""The measures in runs.csv: how each is printed, and which of several runs is best in it."""

import math
import re
from collections.abc import Hashable, Sequence

from .formats import alike, fixed, scientific
from .results import Run, grouped
from .tables import Bold

SCORE_DECIMALS = {"psnr": 2, "ssim": 4}
_ENERGY_DIGITS = 7
_SPENT = re.compile(r"iterations|seconds(_min|_max)?|work")
_LOWER_IS_BETTER = re.compile(rf"{_SPENT.pattern}|energy|gap|(iterations|seconds|work)_to_.*")


def formatted(measure: str, values: Sequence[float]) -> list[str]:
    """A column of a table."""
    if (decimals := SCORE_DECIMALS.get(measure.removeprefix("data_"))) is not None:
        return [fixed(value, decimals) for value in values]
    if measure in ("gap", "target", "epsilon"):
        return [scientific(value, 2, trim=measure != "gap") for value in values]
    if measure.endswith("energy"):
        return alike(values, _ENERGY_DIGITS)
    if measure.startswith("work") or all(v.is_integer() for v in values if math.isfinite(v)):
        return [fixed(value) for value in values]
    return alike(values)


def is_spent(measure: str) -> bool:
    """Whether it is a cost up to wherever the run stopped."""
    return bool(_SPENT.fullmatch(measure))


def competes(run: Run, measure: str) -> bool:
    """A run is not the cheapest by giving up, nor by making several passes in an iteration."""
    if (
        not run.ran
        or run.diverged
        or (measure.startswith("iterations") and run.has_long_iterations)
    ):
        return False
    return run.finished or not is_spent(measure)


def contest(runs: Sequence[Run], measure: str) -> Hashable:
    """Equal for the cells that can be compared: scores on the same data, all else on one case."""
    return frozenset(run.data if measure in SCORE_DECIMALS else run.text("case") for run in runs)


def with_best_in_bold(
    measure: str, cells: Sequence[str], runs: Sequence[Sequence[Run]]
) -> list[str]:
    """Each cell starts with a number, and sums up its runs. Cells that read the same tie."""
    if measure not in SCORE_DECIMALS and not _LOWER_IS_BETTER.fullmatch(measure):
        return list(cells)
    values = {
        index: float(number[0])
        for index, cell in enumerate(cells)
        if (number := re.match(r"-?\d[\d.e-]*", cell.replace("∞", "1e999")))
        and runs[index]
        and all(competes(run, measure) for run in runs[index])
    }
    best = set()
    entered = [index for index, own in enumerate(runs) if own]
    for rivals in grouped(entered, lambda index: contest(runs[index], measure)).values():
        own = {index: values[index] for index in rivals if index in values}
        if own and len(rivals) > 1:
            top = (max if measure in SCORE_DECIMALS else min)(own.values())
            if measure in SCORE_DECIMALS or math.isfinite(top):
                best |= {index for index, value in own.items() if value == top}
    return [Bold(cell) if index in best else cell for index, cell in enumerate(cells)]


def bold_note(rows: Sequence[Sequence[str]], runs: Sequence[Run], measures: Sequence[str]) -> str:
    """The sentences of a caption that explain `with_best_in_bold`."""
    if not any(isinstance(cell, Bold) for row in rows for cell in row):
        return ""
    note = " The best value on each problem is bold."
    long = dict.fromkeys(run.solver for run in runs if run.has_long_iterations)
    if long and any(measure.startswith("iterations") for measure in measures):
        note += f" Iterations of {' and '.join(long)} can be several passes, and are not compared."
    return note
