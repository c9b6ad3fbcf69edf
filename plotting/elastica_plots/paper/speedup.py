"""DG-PARALLEL's speed-up, by thread count and image size."""

import math
from collections.abc import Iterator

from .. import drawing
from ..claims import Claim, decide
from ..convergence import NamedFigures
from ..formats import fixed, significant
from ..palette import Look, marker, shade, solver_colour
from ..results import Run, grouped
from ..summary import NamedTables, seconds_with_spread
from ..tables import Table
from ..view import FigureView
from .race import above_one, exactly

_LEVEL_RULE = (
    "The published least speed-up is carried to our number of cores by Amdahl's law; the claim "
    "holds if ours on the largest image is at least that."
)
_SIZE_RULE = (
    "Larger images gain more if the speed-up on the largest is 1.1 times that on the smallest, and "
    "less in the reverse case. With one core, both claims are inconclusive."
)


def amdahl(speedup: float, cores: int, new_cores: int) -> float:
    """The speed-up on `new_cores` of a program that has `speedup` on `cores`."""
    parallel = (1 - 1 / speedup) / (1 - 1 / cores)
    return 1 / (1 - parallel + parallel / new_cores)


def _speedup(runs: dict[int, Run], threads: int) -> float:
    def sweep_seconds(run: Run) -> float:
        return run.number("seconds") / (run.number("iterations") or math.nan)

    if not {1, threads} <= runs.keys():
        return math.nan
    return sweep_seconds(runs[1]) / sweep_seconds(runs[threads])


class SpeedupView(FigureView):
    def _sizes(self) -> dict[str, dict[int, Run]]:
        """By size from the smallest, then by threads."""
        runs = sorted(self.experiment.runs, key=lambda run: run.number("rows") * run.number("cols"))
        sizes = grouped(runs, lambda run: f"{run.text('cols')}×{run.text('rows')}")
        return {size: {int(r.number("threads")): r for r in group} for size, group in sizes.items()}

    def _threads(self) -> list[int]:
        return sorted({int(run.number("threads")) for run in self.experiment.runs})

    def _cores(self) -> int:
        return int(self.experiment.manifest["threads"])

    def figures(self) -> NamedFigures:
        sizes, threads = self._sizes(), self._threads()
        figure, (axes,) = drawing.panels(1, 1, height=2.7, width=4.2)
        colour = solver_colour(self.experiment.runs[0].solver)
        looks = {"ideal": Look("grey", (1, 1.2), "")}
        ideal = [min(count, self._cores()) for count in threads]
        axes.plot(threads, ideal, **looks["ideal"].line())
        for index, (size, runs) in enumerate(sizes.items()):
            looks[size] = Look(shade(colour, index, len(sizes)), (), marker(index))
            axes.plot(threads, [_speedup(runs, count) for count in threads], **looks[size].line())
        axes.set(xlabel=f"Threads (cores: {self._cores()})", ylabel="Speed-up", xticks=threads)
        drawing.add_legend(figure, looks)
        yield "speedup", figure

    def tables(self) -> NamedTables:
        more = [count for count in self._threads() if count > 1]
        rows = [
            [
                size,
                seconds_with_spread(runs[1]) if 1 in runs else "",
                *(fixed(_speedup(runs, count), 2) for count in more),
            ]
            for size, runs in self._sizes().items()
        ]
        header = ["Image", "Seconds on 1 thread", *(f"Speed-up on {count}" for count in more)]
        caption = f"Median times (and their range); cores: {self._cores()}."
        yield "table", Table(caption, header, rows)

    def claims(self) -> Iterator[Claim]:
        (low, high), their_cores = self.published["speedup"], self.published["cores"]
        cores = max((count for count in self._threads() if count <= self._cores()), default=1)
        sizes = list(self._sizes().items())
        (small, on_small), (large, on_large) = (
            (size, _speedup(runs, cores) if cores > 1 else math.nan)
            for size, runs in (sizes[0], sizes[-1])
        )
        expected = amdahl(low, their_cores, cores)
        yield Claim(
            "DG-PARALLEL gains from more cores",
            f"{low} to {high} on {their_cores} cores; at least {significant(expected)} on {cores}",
            f"{significant(on_large)} on {cores} cores" if cores > 1 else "one core",
            decide(on_large >= expected, on_large < expected),
            _LEVEL_RULE,
        )
        yield Claim(
            "Larger images gain more",
            f"from {low} to {high}",
            f"from {significant(on_small)} at {small} to {significant(on_large)} at {large}"
            if cores > 1
            else "one core",
            above_one(exactly(on_large / on_small)),
            _SIZE_RULE,
        )
