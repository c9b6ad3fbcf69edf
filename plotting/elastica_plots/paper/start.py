"""Table 4 and Figures 9 and 10: inpainting from different starts."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from matplotlib.colors import PowerNorm

from .. import drawing
from ..convergence import NamedFigures, convergence_figures
from ..costs import Bounds, cost_to, estimate_bounds
from ..formats import fixed, significant
from ..judging.claims import Claim
from ..results import Run, by_sample, by_series, grouped
from ..statistics import estimate
from ..summary import NamedTables
from ..tables import Bold, Table
from ..view import PaperView
from .evidence import is_judged, sample_note
from .fits import first_below
from .start_claims import start_claims
from .timing import time_cells

_PICTURED = ("dg", "ipiano")
_BEST_START = "original"
_TIMED_GAPS = ("1e-1", "1e-2", "1e-3")


def _median(runs: list[Run], value: Callable[[Run], float]) -> float:
    return estimate((run.sample.picture, value(run)) for run in runs).median


def _seconds_to(gap: str, run: Run) -> float:
    """From the history, for a gap that runs.csv lacks. Infinite for a miss."""
    if f"seconds_to_{gap}" in run.cells:
        return cost_to(run, "seconds", gap).high
    return first_below(run.history("seconds"), run.gaps(), float(gap))


def _typical_seconds(runs: list[Run], gap: str) -> Bounds:
    def known(run: Run) -> Bounds:
        seconds = _seconds_to(gap, run)
        return Bounds(min(seconds, run.number("seconds")), seconds)

    return estimate_bounds((run.sample.picture, known(run)) for run in runs).median


class StartView(PaperView):
    def convergence(self) -> NamedFigures:
        if len(self.experiment.samples) == 1:
            yield from convergence_figures(
                self.experiment, "seconds", lambda run: f"{run.text('start')} start"
            )

    @property
    def _also_pictured(self) -> list[str]:
        return list(self.experiment.plot_options.get("pictured", []))

    def _pictured(self) -> dict[str, dict[str, Run]]:
        """By solver, then by start."""
        runs = [r for r in self.experiment.runs if r.solver in _PICTURED and r.picture_file()]
        runs = [run for run in runs if run.sample == runs[0].sample]
        runs = [run for run in runs if is_judged(run) or run.series in self._also_pictured]
        return {
            series: {run.text("start"): run for run in group}
            for series, group in grouped(runs, lambda run: run.series).items()
        }

    def figures(self) -> NamedFigures:
        solvers = self._pictured()
        starts = list(dict.fromkeys(run.text("start") for run in self.experiment.runs))
        if solvers and all(len(runs) == len(starts) for runs in solvers.values()):
            yield from self._reconstructions(solvers, starts)
            if _BEST_START in starts and len(starts) > 1:
                yield from self._differences(solvers, [s for s in starts if s != _BEST_START])

    def _aspect(self) -> float:
        return self.experiment.runs[0].number("rows") / self.experiment.runs[0].number("cols")

    def _reconstructions(
        self, solvers: dict[str, dict[str, Run]], starts: list[str]
    ) -> NamedFigures:
        tiles = [runs[start] for runs in solvers.values() for start in starts]
        height = 6.75 / len(starts) * self._aspect() + 0.45
        figure, panels = drawing.panels(len(tiles), len(starts), height)
        for axes, run in zip(panels, tiles, strict=True):
            title = drawing.literal(f"{run.series}, {run.text('start')} start", 42)
            drawing.show_picture(axes, run.picture(), title)
            energy = significant(run.number("energy"), 5)
            cut = "" if run.settled else " (cut)"
            axes.set_xlabel(f"$V$ = {energy}, SSIM {fixed(run.number('ssim'), 4)}{cut}")
        yield "fig10_reconstructions", figure

    def _differences(self, solvers: dict[str, dict[str, Run]], starts: list[str]) -> NamedFigures:
        tiles = {
            f"{series}, {start} start": np.diff(
                np.array([runs[_BEST_START].picture(), runs[start].picture()]), axis=0
            )[0]
            for series, runs in solvers.items()
            for start in starts
        }
        height = 4.4 / len(starts) * self._aspect() + 0.4
        figure, panels = drawing.panels(len(tiles), len(starts), height, width=5.4)
        limit = max(np.abs(difference).max() for difference in tiles.values()) or 1
        for axes, (title, difference) in zip(panels, tiles.items(), strict=True):
            drawing.show_picture(axes, None, drawing.literal(title, 36))
            shown = axes.imshow(
                np.abs(difference),
                cmap="Greys",
                norm=PowerNorm(0.5, 0, limit),
                interpolation="none",
            )
            axes.spines[:].set_visible(True)
        label = f"Absolute difference from the result of the {_BEST_START} start"
        figure.colorbar(shown, ax=panels, label=label, aspect=30)
        yield "fig09_differences", figure

    def tables(self) -> NamedTables:
        yield "table", self._energy_table()
        yield "times", self._time_table()

    def _time_table(self) -> Table:
        series = list(by_series(self.experiment.runs))
        rows = []
        for start, row in grouped(self.experiment.runs, lambda run: run.text("start")).items():
            runs = by_series(row)
            for gap in _TIMED_GAPS:
                times = [_typical_seconds(runs.get(name, []), gap) for name in series]
                rows.append([start, gap, *time_cells(times)])
        caption = (
            "Seconds to a relative gap from the lowest energy known; the best is in bold. A run "
            "that missed the gap gives a lower bound."
        )
        return Table(caption + sample_note(self.experiment), ["Start", "Gap", *series], rows, 2)

    def _energy_table(self) -> Table:
        several = len(self.experiment.samples) > 1
        lowest = {
            sample: min(run.number("energy") for run in runs)
            for sample, runs in by_sample(self.experiment.runs).items()
        }

        def energy(run: Run) -> float:
            return run.number("energy") / ((lowest[run.sample] or math.nan) if several else 1)

        series = list(by_series(self.experiment.runs))
        rows = []
        for start, row in grouped(self.experiment.runs, lambda run: run.text("start")).items():
            energies = {name: _median(runs, energy) for name, runs in by_series(row).items()}
            cells = {}
            for name, runs in by_series(row).items():
                seconds = _median(runs, lambda run: run.number("seconds"))
                cell = (
                    f"{significant(energies[name], 4 if several else 5)} / {significant(seconds)}"
                )
                if cut := sum(not run.settled for run in runs):
                    cell += f" ({cut} cut)" if several else " (cut)"
                cell += " (flagged)" * any(run.flagged for run in runs)
                cells[name] = Bold(cell) if energies[name] == min(energies.values()) else cell
            rows.append([start, *(cells.get(name, "") for name in series)])
        caption = (
            f"Final energy{', over the lowest on the sample' * several} / seconds; the lowest "
            f"energy is in bold. A cut run met a limit.{sample_note(self.experiment)}"
        )
        return Table(caption, ["Start", *series], rows)

    def claims(self) -> Iterator[Claim]:
        yield from start_claims(self.experiment, self.published)
