"""Drawn shapes with a wide gap: what each model fills in, and at what energy."""

from pathlib import PurePath

from .. import drawing
from ..convergence import NamedFigures
from ..formats import fixed, significant
from ..results import Array, Run, by_sample, grouped
from ..summary import NamedTables
from ..tables import Table
from ..view import PaperView

_HOLE_GREY = 0.5


def _name(run: Run) -> str:
    """Such as "bar 30°" for bar_30.png."""
    name = PurePath(run.sample.picture).stem.replace("_", " ")
    return name + "°" * name[-1:].isdigit()


def _with_hole(run: Run) -> Array | None:
    data, mask = run.picture("data"), run.picture("mask")
    return data if data is None or mask is None else data + mask * (_HOLE_GREY - data)


class ShapesView(PaperView):
    def figures(self) -> NamedFigures:
        shapes = list(by_sample(self.experiment.runs).values())
        models = list(grouped(self.experiment.runs, lambda run: run.text("problem")))
        if not shapes[0][0].picture_file():
            return
        width = drawing.PAGE_WIDTH * min(len(shapes) + 0.3, 6.3) / 6.3
        figure, panels = drawing.panels((1 + len(models)) * len(shapes), len(shapes), 1.3, width)
        for column, runs in enumerate(shapes):
            top, *below = panels[column :: len(shapes)]
            drawing.show_picture(top, _with_hole(runs[0]), drawing.literal(_name(runs[0])))
            for run in runs:
                axes = below[models.index(run.text("problem"))]
                drawing.show_picture(axes, run.picture())
                axes.set_xlabel(f"$V$ = {significant(run.number('energy'), 4)}", labelpad=2)
        for axes, label in zip(panels[:: len(shapes)], ["Data", *models], strict=True):
            axes.set_ylabel(drawing.literal(label, 16))
        yield "shapes", figure

    def tables(self) -> NamedTables:
        rows = [
            [
                *(_name(run), run.text("problem"), run.status),
                *(significant(run.number("energy"), 4), fixed(run.number("psnr"), 1)),
            ]
            for runs in by_sample(self.experiment.runs).values()
            for run in runs
        ]
        header = ("Shape", "Model", "Status", "Energy", "PSNR (dB)")
        yield "table", Table("The PSNR is of the whole picture.", header, rows, text_columns=3)
