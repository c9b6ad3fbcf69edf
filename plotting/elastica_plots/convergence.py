"""The plots that any experiment gets: convergence curves and performance profiles."""

import math
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from . import drawing
from .curves import Curve, comparable, gap_curve, least_trusted_excess, psnr_curve
from .figure_options import FigureOptions, figure_options
from .palette import series_looks
from .results import Experiment, Run, grouped
from .words import Names

__all__ = ["NamedFigures", "convergence_figures", "least_trusted_excess", "profile_figures"]

NamedFigures = Iterator[tuple[str, Figure]]
Title = Callable[[Run], str]

MAX_PAGES = 10
_CASES_PER_PAGE = 12
_NARROWEST_PANEL = 1.5  # Inches.
_X_AXES = {
    "iterations": ("iteration", drawing.ITERATION),
    "seconds": ("seconds", "Time (s)"),
    "work": ("work", "Work (gradient evaluations)"),
    "psnr": ("seconds", "Time (s)"),
}
_GAP = r"Energy gap $(V^k - \bar V)\,/\,\bar V$"
_PROFILE_MEASURES = {"seconds": "Time", "work": "Work"}


def page_name(name: str, page: int) -> str:
    return f"{name}_{page + 1}" if page else name


def _panels(count: int, options: FigureOptions, share_y: bool) -> tuple[Figure, list[Axes], int]:
    """Also returns how many characters of a title fit on a line."""
    width = options.width or (4.8 if count == 1 else drawing.PAGE_WIDTH)
    usual = {1: 1, 2: 2, 4: 2, 7: 4, 8: 4}.get(count, 3)
    columns = min(options.columns or min(usual, int(width / _NARROWEST_PANEL)), count)
    height = min({1: 3.2, 2: 2.7}.get(columns, 2.1), max(width / columns, _NARROWEST_PANEL))
    figure, panels = drawing.panels(count, columns, height, width, share_y)
    return figure, panels, max(int(14 * width / columns), 8)


def _leave_out_divergence(axes: Axes, curves: Sequence[Curve]) -> None:
    """Fits the y axis to the points in range, if there are others."""
    if not any(curve.leaves_range for curve in curves):
        return
    inside = np.concatenate([curve.in_range for curve in curves])
    if (inside := inside[np.isfinite(inside) & (inside > 0)]).size:
        low, high = inside.min(), inside.max()
        if axes.get_yscale() == "log":
            axes.set_ylim(low / 2, high * 2)
        else:
            axes.set_ylim(low - 0.5, high + 0.5)


class _Convergence:
    def __init__(self, experiment: Experiment, against: str) -> None:
        self._experiment = experiment
        self._of_psnr = against == "psnr"
        self._column, self._x_label = _X_AXES[against]
        self._options = figure_options(experiment)[f"convergence_{against}"]
        self._looks = series_looks(experiment.runs)
        self.names = Names(experiment.all_runs)

    def has_curves(self, case: Sequence[Run]) -> bool:
        needed = (self._column, "psnr" if self._of_psnr else "energy")
        return any(all(np.isfinite(run.history(name)).any() for name in needed) for run in case)

    def _draw_case(self, axes: Axes, case: Sequence[Run]) -> list[Curve]:
        least, curves = least_trusted_excess(case), []
        for run in comparable(case, self._column):
            curves.append(psnr_curve(run) if self._of_psnr else gap_curve(run, least))
            x = drawing.positive(run.history(self._column))[1:]
            drawing.draw_curve(axes, x, curves[-1].values, self._looks[run.series])
        if (target := case[0].number("target_psnr" if self._of_psnr else "target")) > 0:
            axes.axhline(target, color="grey", linewidth=0.6, linestyle=":")
            curves.append(Curve(np.array([target]), np.array([target])))
        return curves

    def _note(self, cases: Sequence[list[Run]]) -> str:
        """Says why a curve is missing, or leaves its panel."""
        ids = {case[0].text("case") for case in cases}
        runs = [run for run in self._experiment.all_runs if run.text("case") in ids]
        drawn = {run for case in cases for run in comparable(case, self._column)}
        left_out = [run for run in runs if run.ran and run not in drawn]
        reasons: dict[str, Iterable[Run]] = {
            "Diverged": (run for run in drawn if run.diverged),
            "Failed": (run for run in runs if run.status == "failed"),
        }
        if self._column == "iteration":
            long = (run for run in left_out if run.has_long_iterations)
            reasons["Not drawn, as an iteration can be several passes"] = long
        if self._column == "work":
            reasons["No work counted"] = (run for run in left_out if not run.text("work"))
        sentences = []
        for reason, own in reasons.items():
            series = {run.series for run in own}
            if named := [words for name, words in self.names.series.items() if name in series]:
                sentences.append(f"{reason}: {'; '.join(named)}.")
        return " ".join(sentences)

    def page(self, cases: Sequence[list[Run]], title: Title) -> Figure:
        options = self._options
        figure, panels, letters = _panels(len(cases), options, share_y=not self._of_psnr)
        ids = dict.fromkeys(run.text("case") for run in self._experiment.all_runs)
        titles = dict(zip(ids, options.panel_titles, strict=False))
        curves = []
        for axes, case in zip(panels, cases, strict=True):
            curves.append(self._draw_case(axes, case))
            text = titles.get(case[0].text("case"), title(case[0]))
            axes.set_title(drawing.literal(text, letters))
        for axes in panels:
            drawing.log_scale(axes, "x" if self._of_psnr else "xy")
        shared = [curve for own in curves for curve in own]
        for axes, own in zip(panels, curves, strict=True):
            _leave_out_divergence(axes, own if self._of_psnr else shared)
            drawing.set_ranges(axes, options.x_range, options.y_range)
        y_label = "PSNR (dB)" if self._of_psnr else _GAP
        figure.supxlabel(drawing.literal(options.x_label) or self._x_label)
        figure.supylabel(drawing.literal(options.y_label) or y_label)
        shown = {run.series for case in cases for run in comparable(case, self._column) or case}
        legend = {self.names.series[s]: look for s, look in self._looks.items() if s in shown}
        drawing.add_legend(figure, legend, options.title, self._note(cases), options.height)
        return figure


def convergence_figures(
    experiment: Experiment, against: str, title: Title | None = None
) -> NamedFigures:
    """The energy gap against `iterations`, `seconds` or `work`, or `psnr` against seconds."""
    plots = _Convergence(experiment, against)
    cases = [case for case in experiment.cases if plots.has_curves(case)]
    pages = math.ceil(len(cases) / _CASES_PER_PAGE)
    if pages > MAX_PAGES:
        warnings.warn(
            f"{experiment.folder}: only the first {MAX_PAGES * _CASES_PER_PAGE} cases are drawn; "
            "the report shows all.",
            stacklevel=1,
        )
    title = title or (lambda run: plots.names.cases[run.case_label])
    for page in range(min(pages, MAX_PAGES)):
        own = cases[page * _CASES_PER_PAGE :][:_CASES_PER_PAGE]
        yield page_name(f"convergence_{against}", page), plots.page(own, title)


def profile_figures(experiment: Experiment) -> NamedFigures:
    """Dolan and Moré's performance profiles, where there are solvers and cases to compare."""
    steps = experiment.optional_csv("performance_profile.csv")
    looks = series_looks(experiment.runs)
    if not steps or len(looks) < 2 or len(experiment.cases) < 2:
        return
    options = figure_options(experiment)["performance_profile"]
    ratios = (step.number("ratio") for step in steps)
    end = 2 * max(filter(math.isfinite, ratios), default=1)
    curves = grouped(steps, lambda step: (step.text("measure"), step.text("series")))
    figure, panels = drawing.panels(2, 2, width=options.width or drawing.PAGE_WIDTH, share_y=True)
    for axes, (measure, label) in zip(panels, _PROFILE_MEASURES.items(), strict=True):
        for series, look in looks.items():
            curve = curves.get((measure, series), [])
            x = [1.0, *(step.number("ratio") for step in curve), end]
            y = [0.0, *(step.number("fraction") for step in curve)]
            axes.step(x, [*y, y[-1]], where="post", markevery=slice(1, -1), **look.line())
        axes.set(title=label, ylim=(-0.03, 1.03))
        drawing.log_scale(axes, "x")
        drawing.set_ranges(axes, options.x_range)
    figure.supxlabel("Cost to the target, over the best solver's")
    panels[0].set_ylabel("Fraction of the cases")
    names = Names(experiment.all_runs).series
    legend = {names[series]: look for series, look in looks.items()}
    drawing.add_legend(figure, legend, options.title, height=options.height)
    yield "performance_profile", figure
