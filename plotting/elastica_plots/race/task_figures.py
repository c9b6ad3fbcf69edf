"""The figures of the same-task track. They show the first picture of each task."""

import textwrap
from collections.abc import Iterator, Sequence

from .. import drawing
from ..formats import fixed
from ..results import Run
from .document import Exhibit
from .figures import Looks
from .same_task import Tasks
from .standings import picture_name

_COLUMNS = 4
_SHOWN_BELOW = 2  # dB below the stored quality.


def _first_runs(tasks: Tasks) -> dict[str, dict[str, Run]]:
    firsts = {
        task: {solver: runs[0] for solver, runs in field.items() if runs[0].ran}
        for task, field in tasks.runs.items()
    }
    return {task: runs for task, runs in firsts.items() if runs}


def _psnr_against_time(tasks: Tasks, looks: Looks) -> Exhibit:
    firsts = _first_runs(tasks)
    columns = min(len(firsts), _COLUMNS)
    figure, panels = drawing.panels(len(firsts), columns, 1.9)
    for axes, (task, runs) in zip(panels, firsts.items(), strict=True):
        for solver, run in runs.items():
            milliseconds = drawing.positive(1000 * run.history("seconds"))
            drawing.draw_curve(axes, milliseconds, run.history("psnr"), looks[solver])
        quality = tasks.quality(run)
        axes.set_title(drawing.literal(f"{task}, {picture_name(run)}", 28))
        drawing.log_scale(axes, "x")
        axes.axhline(quality, color="grey", linewidth=0.6, linestyle=":")
        axes.set_ylim(quality - _SHOWN_BELOW, max(axes.dataLim.y1, quality) + 0.2)
    figure.supxlabel("Time (ms)")
    for axes in panels[::columns]:
        axes.set_ylabel("PSNR (dB)")
    drawing.add_legend(figure, {name: looks[name] for runs in firsts.values() for name in runs})
    caption = f"Each curve is shown from {_SHOWN_BELOW} dB below the stored quality (dotted)."
    return Exhibit("psnr_against_time", "PSNR against time", caption, figure)


def _pictures(tasks: Tasks, solvers: Sequence[str]) -> Exhibit:
    firsts = _first_runs(tasks)
    names = ["Data", *solvers]
    side = min(drawing.PAGE_WIDTH / len(firsts), 1.5)
    figure, panels = drawing.panels(len(names) * len(firsts), len(firsts), side + 0.12)
    for column, (task, runs) in enumerate(firsts.items()):
        any_run = next(iter(runs.values()))
        shown = [(any_run.picture("data"), any_run.number("data_psnr"))]
        shown += [
            (runs[name].picture(), runs[name].number("psnr")) if name in runs else (None, 0)
            for name in solvers
        ]
        for row, (picture, psnr) in enumerate(shown):
            axes = panels[row * len(firsts) + column]
            drawing.show_picture(axes, picture, "" if row else drawing.literal(task, 14))
            axes.set_box_aspect(1)
            if picture is not None:
                axes.set_xlabel(f"{fixed(psnr, 2)} dB", labelpad=1, size=8)
            if column == 0:
                axes.set_ylabel(textwrap.fill(names[row], 14), size=8, parse_math=False)
    caption = "The first picture of each task, and its PSNR before and after some of the solvers."
    return Exhibit("restored_pictures", "Restored pictures", caption, figure)


def task_exhibits(tasks: Tasks, looks: Looks, pictured: Sequence[str]) -> Iterator[Exhibit]:
    """`pictured` names the solvers whose results are shown."""
    if firsts := _first_runs(tasks):
        present = [name for name in pictured if any(name in runs for runs in firsts.values())]
        yield _pictures(tasks, present)
        yield _psnr_against_time(tasks, looks)
