"""The ranking of the same-task track, by the time to a stored quality and by PSNR."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..files import Row
from ..formats import short
from ..results import Experiment, Run, by_series, grouped
from .quality import seconds_to_psnr
from .ranks import SAME_TASK, in_order_of_rank, medians, placing, ranks_by_cost, ranks_by_psnr
from .standings import picture_name, time_limit


def margin_column(measure: str, margin: float) -> str:
    return f"{measure}_within_{margin:g}_dB"


def _tuned_keys(run: Run) -> str:
    keys = [key for key in run.text("tuned").split() if key not in ("a", "b")]
    return ", ".join(f"{key.removeprefix('solver.')} = {short(run.number(key))}" for key in keys)


class Tasks:
    def __init__(self, built_in: Experiment, entrants: Sequence[Experiment] = ()) -> None:
        self.experiment = built_in
        self.limit = time_limit(built_in)
        options = built_in.plot_options
        self.margins: list[float] = sorted(options.get("margins", [0.5, 0.1]), reverse=True)
        self._qualities = options.get("quality", {})
        self.all_runs = [run for each in (built_in, *entrants) for run in each.all_runs]
        # For each task, the runs of each solver that takes it.
        self.runs: dict[str, dict[str, list[Run]]] = {
            task: {
                solver: own
                for solver, own in by_series(runs).items()
                if any(run.status != "skipped" for run in own)
            }
            for task, runs in grouped(self.all_runs, lambda run: run.text("problem")).items()
        }

    def quality(self, run: Run) -> float:
        """The stored PSNR of its picture."""
        task, picture = run.text("problem"), picture_name(run)
        try:
            return float(self._qualities[task][picture])
        except (KeyError, TypeError, ValueError):
            raise ValueError(
                f"{self.experiment.folder}: plot.quality has no PSNR for '{picture}' in '{task}'. "
                "Add one to the suite's task.json."
            ) from None

    def _seconds(self, run: Run) -> list[float]:
        """A run that passes a target and ends below it has missed: only the truth could stop it."""
        targets = (self.quality(run) - margin for margin in self.margins)
        return [
            seconds_to_psnr(run, target, self.limit) if run.number("psnr") >= target else math.inf
            for target in targets
        ]

    def _family(self, task: str) -> Iterator[Row]:
        field = self.runs[task]
        seconds = [np.array([self._seconds(run) for run in runs]) for runs in field.values()]
        times = [medians(each) for each in seconds]
        # NaN if a run has no result, as a mean over other pictures compares with nothing.
        psnrs, ssims = (
            [float(np.mean([run.number(column) for run in runs])) for runs in field.values()]
            for column in ("psnr", "ssim")
        )
        by_time, by_psnr = ranks_by_cost(times), ranks_by_psnr(psnrs)
        for i, (solver, runs) in enumerate(field.items()):
            cells: dict[str, str | float] = {
                "track": SAME_TASK,
                "family": task,
                "series": solver,
                "rank": by_time[i],
                "rank_by_psnr": by_psnr[i],
                "cases": len(runs),
                "cases_taken": sum(run.status != "skipped" for run in runs),
                "score_seconds": times[i][-1],
                "psnr": psnrs[i],
                "ssim": ssims[i],
                "stored_psnr": math.fsum(map(self.quality, runs)) / len(runs),
                "a": runs[0].number("a"),
                "b": runs[0].number("b"),
                "tuned_keys": _tuned_keys(runs[0]),
            }
            for target, margin in enumerate(self.margins):
                cells[margin_column("solved", margin)] = np.isfinite(seconds[i][:, target]).sum()
                cells[margin_column("seconds", margin)] = times[i][target]
            yield placing(cells)

    def placings(self) -> list[Row]:
        return [row for task in self.runs for row in in_order_of_rank(list(self._family(task)))]
