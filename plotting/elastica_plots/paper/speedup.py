"""DG-PARALLEL's speed-up, by thread count and image size."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from .. import drawing
from ..convergence import NamedFigures
from ..costs import exactly
from ..formats import significant
from ..judging.claims import Claim
from ..judging.verdicts import Expect, Finding, judge, not_tested
from ..palette import Look, distinct_look
from ..results import Run, Sample, by_sample, grouped
from ..statistics import Estimate, estimate
from ..summary import NamedTables
from ..tables import Table
from ..view import PaperView
from .evidence import sample_note

_CORES_RULE = " The claim is about 4 cores, and is not tested on a machine with fewer."
_LEVEL_RULE = "The figure is the speed-up on the largest image, with no margin." + _CORES_RULE
_SIZE_RULE = (
    "A power of the pixel count is fitted to the speed-ups at all sizes. The figure is its value "
    "at the largest size over that at the smallest." + _CORES_RULE
)


def _speedup(runs: list[Run], threads: int) -> float:
    """Of one case."""
    sweep = {
        int(run.number("threads")): run.number("seconds") / (run.number("iterations") or math.nan)
        for run in runs
    }
    return sweep.get(1, math.nan) / (sweep.get(threads) or math.nan)


def _pixels(run: Run) -> float:
    return run.number("rows") * run.number("cols")


def _growth(runs: list[Run], threads: int) -> float:
    """Of one sample: the fitted speed-up at its largest size over that at its smallest."""
    sizes = grouped(runs, _pixels)
    x, y = np.log(list(sizes)), np.log([_speedup(case, threads) for case in sizes.values()])
    if x.size < 2 or not np.isfinite(y).all():
        return math.nan
    return math.exp(np.polyfit(x, y, 1)[0] * np.ptp(x))


def _speedups(runs: list[Run], threads: int) -> dict[Sample, float]:
    return {sample: _speedup(case, threads) for sample, case in by_sample(runs).items()}


def _typical_speedup(runs: list[Run], threads: int) -> Estimate:
    return estimate((sample.picture, value) for sample, value in _speedups(runs, threads).items())


class SpeedupView(PaperView):
    @cached_property
    def _sizes(self) -> dict[str, list[Run]]:
        """From the smallest."""
        runs = sorted(self.experiment.runs, key=_pixels)
        return grouped(runs, lambda run: f"{run.text('cols')}×{run.text('rows')}")

    @cached_property
    def _threads(self) -> list[int]:
        """Those above one that each had a core."""
        counts = {int(run.number("threads")) for run in self.experiment.runs}
        return sorted(count for count in counts if 1 < count <= self._cores)

    @property
    def _cores(self) -> int:
        manifest = self.experiment.manifest
        return int(manifest.get("cores", manifest["threads"]))

    def figures(self) -> NamedFigures:
        figure, (axes,) = drawing.panels(1, 1, height=2.7, width=4.2)
        x, looks = np.arange(len(self._sizes)), {}
        for index, count in enumerate(self._threads):
            look = looks[f"{count} cores"] = distinct_look(index)
            found = [_typical_speedup(runs, count) for runs in self._sizes.values()]
            axes.plot(x, [each.median for each in found], **look.line())
            axes.vlines(x, [e.low for e in found], [e.high for e in found], look.colour)
        cores = looks["all of this machine's cores"] = Look("grey", (1, 1.2), "")
        axes.axhline(self._cores, **cores.line())
        axes.set_xticks(x, list(self._sizes))
        axes.set(xlabel="Image", ylabel="Speed-up")
        drawing.add_legend(figure, looks)
        yield "speedup", figure

    def tables(self) -> NamedTables:
        rows = []
        for size, runs in self._sizes.items():
            serial = [run for run in runs if run.number("threads") == 1]
            seconds = estimate((run.sample.picture, run.number("seconds")) for run in serial)
            speedups = (str(_typical_speedup(runs, count)) for count in self._threads)
            rows.append([size, significant(seconds.median), *speedups])
        header = [
            "Image",
            "Seconds on 1 thread",
            *(f"Speed-up on {n} cores" for n in self._threads),
        ]
        yield "table", Table(sample_note(self.experiment).strip(), header, rows)

    def claims(self) -> Iterator[Claim]:
        (low, high), cores = self.published["speedup"], self.published["cores"]

        def on_their_cores(finding: Finding) -> Finding:
            return finding if cores in self._threads else not_tested(f"it needs {cores} cores")

        largest = list(self._sizes.values())[-1]
        yield Claim(
            "4.4",
            f"DG-PARALLEL is at least {low} times as fast on {cores} cores",
            "speed-up",
            f"{low} to {high}",
            on_their_cores(judge(_speedups(largest, cores), Expect.NO_LESS, exactly(low))),
            _LEVEL_RULE,
            "seconds",
        )
        growth = {s: _growth(runs, cores) for s, runs in by_sample(self.experiment.runs).items()}
        yield Claim(
            "4.4",
            f"DG-PARALLEL gains more on larger images, on {cores} cores",
            "growth of the speed-up",
            significant(high / low),
            on_their_cores(judge(growth, Expect.MORE)),
            _SIZE_RULE,
            "seconds",
        )
