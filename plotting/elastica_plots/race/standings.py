"""The race to the lowest known energies: who reached which target on which case, and when."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..formats import short
from ..results import Array, Experiment, Run, grouped

# The gaps to reach, and the columns of runs.csv that say when.
TARGETS = {gap: f"seconds_to_{gap}" for gap in ("1e-2", "1e-3", "1e-4")}
PENALTY = 10  # In the score of version 1, a missed target counts as this many time limits.
_RESAMPLES = 4000
_PICTURES_FOR_AN_INTERVAL = 5  # With fewer, it would be little more than their range.
_ROUNDING = 1e-9  # An energy must be lower by this part of itself to beat another.
CLOCK_TICK = 1e-6
_ENTRANTS_APART = "entrants_with_own_energy"

Selection = NDArray[np.bool_]


def picture_name(run: Run) -> str:
    return Path(run.text("image")).stem


def case_name(run: Run) -> str:
    a, b, epsilon = (short(run.number(key)) for key in ("a", "b", "epsilon"))
    return f"{run.text('problem')}, {picture_name(run)}, a = {a}, b = {b}, ε = {epsilon}"


def time_limit(experiment: Experiment) -> float:
    limit = experiment.manifest["config"].get("stop", {}).get("max_seconds")
    if not limit:
        raise ValueError(f"{experiment.folder}: a suite's configs need stop.max_seconds.")
    return float(limit)


@dataclass(frozen=True)
class Mean:
    """A geometric mean with its 95 % interval, which is NaN for too few pictures."""

    value: float
    low: float
    high: float


_NO_MEAN = Mean(math.nan, math.nan, math.nan)


def geometric_mean(values: Array, pictures: Sequence[str]) -> Mean:
    """Of values with a row for each case. A picture's cases are resampled together."""
    logs = np.log(values).reshape(len(pictures), -1).mean(axis=1)
    cases = list(grouped(range(len(pictures)), lambda case: pictures[case]).values())
    if len(cases) < _PICTURES_FOR_AN_INTERVAL:
        return Mean(math.exp(logs.mean()), math.nan, math.nan)
    sums = np.array([logs[each].sum() for each in cases])
    counts = np.array([len(each) for each in cases])
    # RandomState's stream is frozen across NumPy's releases.
    drawn = np.random.RandomState(0).randint(len(cases), size=(_RESAMPLES, len(cases)))
    means = sums[drawn].sum(axis=1) / counts[drawn].sum(axis=1)
    low, high = np.exp(np.quantile(means, [0.025, 0.975]))
    return Mean(math.exp(logs.mean()), float(low), float(high))


class Standings:
    """Arrays are indexed by solver, case and target, with the solvers in order of their scores.

    The score is that of version 1. It holds penalties, so only its ranking.csv has the numbers.
    """

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.limit = time_limit(experiment)
        cases = list(grouped(experiment.all_runs, lambda run: run.text("case")).values())
        self.cases = [runs[0] for runs in cases]
        self._runs = [{run.series: run for run in runs} for runs in cases]
        names = list(dict.fromkeys(run.series for run in experiment.all_runs))
        seconds = np.array([self._seconds_of(name) for name in names])
        costs = np.minimum(seconds, PENALTY * self.limit)
        order = np.argsort(np.log(costs).mean(axis=(1, 2)), kind="stable")
        self.solvers = [names[i] for i in order]
        self.seconds: Array = seconds[order]  # Infinite where the target was missed.
        self.costs: Array = costs[order]

    def _seconds_of(self, solver: str) -> Array:
        seconds = np.full((len(self.cases), len(TARGETS)), np.inf)
        for case in range(len(self.cases)):
            if run := self.run(solver, case):
                seconds[case] = [run.number(column) for column in TARGETS.values()]
        # The iteration that a time limit lets finish does not count.
        return np.where(seconds <= self.limit, np.maximum(seconds, CLOCK_TICK), np.inf)

    def run(self, solver: str, case: int) -> Run | None:
        """None where the solver does not take the case."""
        run = self._runs[case].get(solver)
        return run if run and run.status != "skipped" else None

    @cached_property
    def from_files(self) -> list[str]:
        """The solvers that are not built in."""
        names = (each["name"] for each in self.experiment.manifest.get("outside_solvers", []))
        return [name for name in names if name in self.solvers]

    @cached_property
    def is_one_of_two_tracks(self) -> bool:
        """`elastica race` sets this key, if only to an empty list, for such a suite alone."""
        return _ENTRANTS_APART in self.experiment.plot_options

    @cached_property
    def with_own_energy(self) -> set[str]:
        """The solvers that say that they do not minimise V."""
        options = self.experiment.plot_options
        return {*options.get("own_energy", []), *options.get(_ENTRANTS_APART, [])}

    @cached_property
    def taken(self) -> Selection:
        cases = range(len(self.cases))
        return np.array([[bool(self.run(name, case)) for case in cases] for name in self.solvers])

    @cached_property
    def families(self) -> dict[str, Selection]:
        """The cases of each kind of problem."""
        labels = [case.text("problem") for case in self.cases]
        return {family: np.array(labels) == family for family in dict.fromkeys(labels)}

    def mean(self, values: Array, cases: Selection | None = None) -> Mean:
        """The geometric mean of one solver's `values` over these cases."""
        kept = np.arange(len(self.cases)) if cases is None else np.flatnonzero(cases)
        return geometric_mean(values[kept], [picture_name(self.cases[case]) for case in kept])

    def behind_the_first(self) -> list[Mean]:
        """Each solver's score over the winner's, both on the cases that the solver takes."""
        return [
            self.mean(costs / self.costs[0], taken) if taken.any() else _NO_MEAN
            for costs, taken in zip(self.costs, self.taken, strict=True)
        ]

    def time_over(self, place: int, other: int, cases: Selection | None = None) -> Mean:
        """One solver's times over another's, on the targets that both reached. NaN if none."""
        both = np.isfinite(self.seconds[[place, other]]).all(axis=0)
        if cases is not None:
            both &= cases[:, np.newaxis]
        if not both.any():
            return _NO_MEAN
        pictures = [picture_name(self.cases[case]) for case, _ in np.argwhere(both)]
        return geometric_mean(self.seconds[place][both] / self.seconds[other][both], pictures)

    def ranks(self) -> list[int]:
        """Equal scores share a rank."""
        scores = np.log(self.costs).mean(axis=(1, 2))
        return [1 + int((scores < score).sum()) for score in scores]

    def performance_ratios(self) -> Array:
        """Dolan and Moré's: each time over the least that any solver needed."""
        ranked = [name not in self.with_own_energy for name in self.solvers]
        least = self.seconds[ranked].min(axis=0, initial=np.inf)
        ratios: Array = self.seconds / np.where(np.isfinite(least), least, 1)
        return ratios


@dataclass(frozen=True)
class Record:
    """A run that went below the stored energy of its case."""

    run: Run
    energy: float

    def __str__(self) -> str:
        stored = self.run.number("reference_energy")
        image = self.run.image_file(".npy")
        return (
            f"{self.run.series} beats the stored energy of {case_name(self.run)}: "
            f"{self.energy:.10g} against {stored:.10g}, lower by {1 - self.energy / stored:.1e}"
            + (f" ({image})" if image else "")
        )


def records(runs: Sequence[Run]) -> list[Record]:
    """The lowest energy on each case where it is below the stored one."""
    reached = [Record(run, float(np.nanmin(run.history("energy")))) for run in runs if run.ran]
    by_case = grouped(reached, lambda record: record.run.text("case")).values()
    lowest = (min(each, key=lambda record: record.energy) for each in by_case)
    return [
        record
        for record in lowest
        if record.energy < (1 - _ROUNDING) * record.run.number("reference_energy")
    ]
