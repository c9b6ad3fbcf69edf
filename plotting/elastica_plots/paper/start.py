"""Table 4 and Figures 9 and 10: inpainting from different starts."""

from collections.abc import Iterator

import numpy as np

from .. import drawing
from ..claims import Claim, decide
from ..convergence import NamedFigures, convergence_figures
from ..formats import fixed, significant
from ..results import Run, grouped
from ..summary import NamedTables
from ..tables import Bold, Table
from ..view import View
from .fits import first_below
from .race import DG_SOLVERS, Bounds, above_one, exactly, least

_PICTURED = ("dg", "ipiano")
_BEST_START = "original"
_SENSITIVE = 0.05
_SPREAD_RULE = (
    "A solver depends on the start if its highest final energy is over 5 % above its lowest. If a "
    "limit cut the highest run, such a spread is inconclusive."
)
_SPEED_RULE = (
    "The speed figure is iPiano's time over the best of DG and DG-ADAPT. Ours is the time to come "
    "within 1e-3 of the higher of the two sides' final energies, which both reached. A side wins "
    "if it is 1.1 times as fast."
)


def _spread_claim(runs: list[Run], published: list[float]) -> Claim:
    highest = max(runs, key=lambda run: run.number("energy"))
    spread = highest.number("energy") / min(run.number("energy") for run in runs) - 1
    theirs = max(published) / min(published) - 1
    depends = spread > _SENSITIVE and highest.settled
    independent = spread <= _SENSITIVE
    expected = theirs > _SENSITIVE
    verb = "depends" if expected else "hardly depends"
    return Claim(
        f"{highest.series}'s final energy {verb} on the start",
        f"spread {theirs:.1%}",
        f"spread {spread:.1%}; highest from {highest.text('start')} ({highest.status})",
        decide(depends, independent) if expected else decide(independent, depends),
        _SPREAD_RULE,
    )


def _speed_ratio(rivals: list[Run], ours: list[Run]) -> Bounds:
    level = 1.001 * max(min(run.number("energy") for run in side) for side in (rivals, ours))
    rival_time, dg_time = (
        least(exactly(first_below(r.history("seconds"), r.history("energy"), level)) for r in side)
        for side in (rivals, ours)
    )
    return rival_time / dg_time


class StartView(View):
    def convergence(self) -> NamedFigures:
        yield from convergence_figures(
            self.experiment, "seconds", lambda run: f"{run.text('start')} start"
        )

    def _pictured(self) -> dict[str, dict[str, Run]]:
        """By solver, then by start."""
        runs = [r for r in self.experiment.runs if r.solver in _PICTURED and r.picture_file()]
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
            title = drawing.literal(f"{run.series}, {run.text('start')} start")
            drawing.show_picture(axes, run.picture(), title)
            energy = significant(run.number("energy"), 5)
            axes.set_xlabel(f"$V$ = {energy}, SSIM {fixed(run.number('ssim'), 4)}")
        yield "fig10_reconstructions", figure

    def _differences(self, solvers: dict[str, dict[str, Run]], starts: list[str]) -> NamedFigures:
        tiles = {
            f"{series}, {start} start": np.diff(
                np.array([runs[_BEST_START].picture(), runs[start].picture()]), axis=0
            )[0]
            for series, runs in solvers.items()
            for start in starts
        }
        height = 4.4 / len(starts) * self._aspect() + 0.3
        figure, panels = drawing.panels(len(tiles), len(starts), height, width=5.4)
        limit = max(np.abs(difference).max() for difference in tiles.values()) or 1
        for axes, (title, difference) in zip(panels, tiles.items(), strict=True):
            drawing.show_picture(axes, None, drawing.literal(title))
            shown = axes.imshow(
                np.abs(difference), cmap="Greys", vmin=0, vmax=limit, interpolation="none"
            )
            axes.spines[:].set_visible(True)
        label = f"Absolute difference from the result of the {_BEST_START} start"
        figure.colorbar(shown, ax=panels, label=label, aspect=30)
        yield "fig09_differences", figure

    def tables(self) -> NamedTables:
        series = list(dict.fromkeys(run.series for run in self.experiment.runs))
        rows = []
        for case in self.experiment.cases:
            lowest = min(run.number("energy") for run in case)
            cells = {}
            for run in case:
                cell = (
                    f"{significant(run.number('energy'), 5)} / {significant(run.number('seconds'))}"
                )
                cell += "" if run.settled else " (cut)"
                cells[run.series] = Bold(cell) if run.number("energy") == lowest else cell
            rows.append([case[0].text("start"), *(cells.get(name, "") for name in series)])
        caption = "Final energy / seconds; the lowest energy is in bold. A cut run met a limit."
        yield "table", Table(caption, ["Start", *series], rows)

    def claims(self) -> Iterator[Claim]:
        for solver, runs in grouped(self.experiment.runs, lambda run: run.solver).items():
            if solver in self.published["energy"] and len(runs) > 1:
                yield _spread_claim(runs, list(self.published["energy"][solver].values()))
        seconds = self.published["seconds"]
        for case in self.experiment.cases:
            start = case[0].text("start")
            rivals = [run for run in case if run.solver == "ipiano"]
            ours = [run for run in case if run.solver in DG_SOLVERS]
            if rivals and ours and start in seconds["ipiano"]:
                theirs = seconds["ipiano"][start] / min(seconds[dg][start] for dg in DG_SOLVERS)
                ratio = _speed_ratio(rivals, ours)
                statement = f"DG is faster than iPiano from the {start} start"
                yield Claim(
                    statement, significant(theirs), str(ratio), above_one(ratio), _SPEED_RULE
                )
