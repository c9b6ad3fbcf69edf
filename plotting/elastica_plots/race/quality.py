"""Version 1's race for picture quality, in which each discretisation has its own weights."""

import math
from dataclasses import dataclass

import numpy as np

from ..results import Experiment, Run, grouped
from .standings import picture_name, time_limit


def seconds_to_psnr(run: Run, target: float, limit: float) -> float:
    """Until its PSNR first reached the target; infinite if it never did within the limit."""
    seconds = run.history("seconds")
    arrived = (run.history("psnr") >= target) & (seconds <= limit)
    return float(seconds[arrived].min(initial=math.inf))


@dataclass(frozen=True)
class Entrant:
    """A solver with one set of weights, and its run on each picture."""

    name: str
    runs: list[Run]

    def mean(self, column: str) -> float:
        """NaN if a run failed, as a mean over other pictures compares with nothing."""
        return float(np.mean([run.number(column) for run in self.runs]))


class Quality:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.limit = time_limit(experiment)
        taken = (run for run in experiment.all_runs if run.status != "skipped")
        groups = grouped(taken, lambda run: (run.series, run.text("problem")))
        solvers = [solver for solver, _ in groups]
        self.entrants = [
            Entrant(f"{solver}, {weights}" if solvers.count(solver) > 1 else solver, runs)
            for (solver, weights), runs in groups.items()
        ]
        self.entrants.sort(key=self.median_seconds)
        self.pictures = list(dict.fromkeys(map(picture_name, experiment.all_runs)))

    def target(self, picture: str) -> float:
        """In dB."""
        return float(self.experiment.plot_options.get("target_psnr", {}).get(picture, math.nan))

    def seconds(self, run: Run) -> float:
        return seconds_to_psnr(run, self.target(picture_name(run)), self.limit)

    def median_seconds(self, entrant: Entrant) -> float:
        """Infinite unless more than half of its runs reached the target."""
        return float(np.median([self.seconds(run) for run in entrant.runs]))
