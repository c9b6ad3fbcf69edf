"""The statistics that any experiment with several pictures or seeds gets."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from matplotlib.axes import Axes

from . import drawing
from .convergence import NamedFigures
from .costs import MEASURES, Bounds, cost_to, estimate_bounds, exactly
from .figure_options import figure_options
from .files import csv_text
from .formats import fixed, positional
from .measures import SCORE_DECIMALS, bold_note, with_best_in_bold
from .palette import Look, series_looks
from .results import Experiment, Run, by_sample, by_series, grouped
from .statistics import (
    LEAST_FOR_INTERVAL,
    Comparison,
    Estimate,
    compare_differences,
    compare_ratios,
    estimate,
)
from .summary import NamedTables
from .tables import Table
from .words import Names, heading

SCORE_MARGINS = {"psnr": 0.05, "ssim": 0.002}  # Closer scores are a tie.
_MEASURES = ("iterations", "seconds", "psnr", "ssim")
_MOST_SETTINGS_DRAWN = 24


def _format(measure: str) -> Callable[[float], str]:
    if measure in SCORE_DECIMALS:
        return partial(fixed, decimals=SCORE_DECIMALS[measure])
    return positional


@dataclass(frozen=True)
class _Line:
    setting: str
    series: str
    measure: str
    runs: list[Run]
    summary: Estimate
    baseline: Run
    versus: Comparison | None  # With the baseline; None for the baseline itself.
    advantage: Bounds  # Its median, with each miss at either end of what it may have cost.

    @property
    def flatters(self) -> bool:
        """Whether it counts iterations that are not like those of the other solvers."""
        return self.measure == "iterations" and self.runs[0].has_long_iterations

    def comparison_cells(self) -> list[str]:
        unlike = self.measure == "iterations" and self.baseline.has_long_iterations
        if not (versus := self.versus) or self.flatters or unlike:
            return ["", ""]
        counts = f"{versus.wins}, {versus.ties}, {versus.losses}"
        is_bound = self.advantage.low < self.advantage.high
        return [
            (self.advantage if is_bound else versus.estimate).text(_format(self.measure)),
            counts,
        ]

    def numbers(self) -> list[str | float]:
        own = self.summary
        row: list[str | float] = [self.setting, self.series, self.measure]
        row += [own.pictures, own.samples, own.median, own.low, own.high, self.baseline.series]
        if not (versus := self.versus):
            return row + [math.nan] * 8
        lead = versus.estimate
        row += [lead.median, lead.low, lead.high, versus.wins, versus.ties, versus.losses]
        return [*row, self.advantage.low, self.advantage.high]


def _has_target(run: Run) -> bool:
    return bool(run.text("target") or run.text("target_psnr"))


def _goal(run: Run) -> str:
    return "target" if run.text("target") else "psnr"


def _value(run: Run, measure: str) -> float:
    if measure in MEASURES and _has_target(run) and run.text(measure):
        return cost_to(run, measure, _goal(run)).high
    return run.number(measure)


def _advantage(run: Run, baseline: Run, measure: str) -> Bounds:
    if measure in SCORE_MARGINS:
        return exactly(run.number(measure) - baseline.number(measure))
    if not (run.text(measure) and baseline.text(measure)):
        return exactly(math.nan)
    theirs, ours = (
        cost_to(each, measure, _goal(each)) if _has_target(each) else exactly(each.number(measure))
        for each in (baseline, run)
    )
    return theirs / ours


def _setting_lines(setting: str, runs: list[Run]) -> Iterator[_Line]:
    one_picture = len({run.sample.picture for run in runs}) == 1

    def unit(run: Run) -> str:
        return run.sample.seed if one_picture else run.sample.picture

    baseline = runs[0].series
    first = {run.text("case"): run for run in runs if run.series == baseline}
    for series, own in by_series(runs).items():
        pairs = [(run, first[run.text("case")]) for run in own if run.text("case") in first]
        for measure in _MEASURES:
            summary = estimate((unit(run), _value(run, measure)) for run in own)
            bounds = [(unit(run), _advantage(run, other, measure)) for run, other in pairs]
            leads = [(name, each.cautious) for name, each in bounds]
            margin = SCORE_MARGINS.get(measure)
            versus = compare_differences(leads, margin) if margin else compare_ratios(leads)
            if summary.samples:
                versus = replace(versus, estimate=versus.estimate.without_doubtful_interval())
                shown = versus if series != baseline and versus.estimate.samples else None
                summary = summary.without_doubtful_interval()
                advantage = estimate_bounds(bounds).median
                yield _Line(setting, series, measure, own, summary, runs[0], shown, advantage)


def _draw_line(axes: Axes, line: _Line, y: float, look: Look) -> None:
    def write(x: float, text: str, side: str) -> None:
        place = axes.get_yaxis_transform()
        axes.text(x, y, text, transform=place, color=look.colour, ha=side, va="center", size=8)

    summary = line.summary
    if line.measure in SCORE_MARGINS and any(run.diverged for run in line.runs):
        write(0.02, "diverged", "left")  # Its score would squeeze all others into one spot.
        return
    axes.plot([summary.low, summary.high], [y, y], color=look.colour)
    axes.plot(summary.median, y, **look.line())
    if math.inf in (summary.median, summary.high):
        write(1, "∞", "right")


class SampleStatistics:
    """Cases that differ only in picture and seed are samples of one setting."""

    def __init__(self, experiment: Experiment) -> None:
        self._experiment = experiment
        self._looks = series_looks(experiment.runs)
        self._names = Names(experiment.all_runs)
        self._lines = [
            line
            for setting, runs in grouped(experiment.runs, lambda run: run.setting).items()
            if len(by_sample(runs)) > 1
            for line in _setting_lines(setting, runs)
        ]

    def _interval_note(self) -> str:
        counts = [line.summary.pictures for line in self._lines]
        unit = "pictures" if len({s.picture for s in self._experiment.samples}) > 1 else "seeds"
        need = f"needs at least {LEAST_FOR_INTERVAL} {unit}"
        if max(counts) < LEAST_FOR_INTERVAL:
            return f"Medians over {max(counts)} {unit}, with no 95 % interval, which {need}."
        note = f"Medians over {unit}, with 95 % intervals."
        return f"{note} An interval {need}." if min(counts) < LEAST_FOR_INTERVAL else note

    def _failure_note(self) -> str:
        return "".join(
            f" {self._names.series[series]} failed in {failed} of {len(runs)} runs, "
            "which are left out."
            for series, runs in by_series(self._experiment.all_runs).items()
            if (failed := sum(run.status == "failed" for run in runs))
        )

    def data_files(self) -> Iterator[tuple[str, str]]:
        header = "setting series measure units samples median low high baseline"
        header += " advantage advantage_low advantage_high wins ties losses"
        header += " advantage_at_least advantage_at_most"
        if self._lines:
            yield "statistics.csv", csv_text(header.split(), (e.numbers() for e in self._lines))

    def tables(self) -> NamedTables:
        by_row = grouped(self._lines, lambda line: (line.setting, line.series))
        if not by_row:
            return
        rows = [[self._names.settings[setting], self._names.series[s]] for setting, s in by_row]
        header, groups = ["Setting", "Solver"], ["", ""]
        for measure in _MEASURES:
            lines = [
                next((e for e in own if e.measure == measure), None) for own in by_row.values()
            ]
            medians = [line.summary.text(_format(measure)) if line else "" for line in lines]
            medians = with_best_in_bold(measure, medians, [e.runs if e else [] for e in lines])
            for row, median, line in zip(rows, medians, lines, strict=True):
                row += [median, *(line.comparison_cells() if line else ["", ""])]
            header += ["Median", "Advantage", "Wins, ties, losses"]
            groups += [heading(measure)] * 3
        caption = (
            f"{self._interval_note()} Costs are to the target, if there is one; ∞ stands for a "
            "miss. The advantage is over the first solver: its cost over this one's, or this one's "
            "score less its score. A miss makes that ratio a bound. Within 10 %, 0.05 dB or "
            "0.002 in SSIM, a sample is a tie."
            f"{bold_note(rows, self._experiment.runs, _MEASURES)}{self._failure_note()}"
        )
        yield "statistics", Table(caption, header, rows, 2, groups).without_empty_columns()

    def figures(self) -> NamedFigures:
        settings = list(dict.fromkeys(line.setting for line in self._lines))[:_MOST_SETTINGS_DRAWN]
        drawn = [line for line in self._lines if line.setting in settings]
        if not drawn:
            return
        note = self._interval_note()
        if any(line.flatters for line in drawn) and not all(
            r.has_long_iterations for r in self._experiment.runs
        ):
            drawn = [line for line in drawn if not line.flatters]
            note += " Iterations that can be several passes are not drawn."
        measures = {m: own for m in _MEASURES if (own := [e for e in drawn if e.measure == m])}
        options, count = figure_options(self._experiment)["statistics"], len(self._looks)
        height = min(0.7 + len(settings) * (0.3 + 0.09 * count), 20)
        width = options.width or drawing.PAGE_WIDTH
        figure, panels = drawing.panels(len(measures), len(measures), height, width, share_y=True)
        for axes, (measure, lines) in zip(panels, measures.items(), strict=True):
            for line in lines:
                look = self._looks[line.series]
                place = list(self._looks).index(line.series)
                y = settings.index(line.setting) + 0.8 * ((place + 0.5) / count - 0.5)
                _draw_line(axes, line, y, look)
            axes.set_xlabel(heading(measure))
            axes.grid(False, axis="y")
            axes.set_yticks([i + 0.5 for i in range(len(settings) - 1)], minor=True)
            axes.grid(True, axis="y", which="minor")
            if measure in MEASURES:
                drawing.log_scale(axes, "x")
        labels = [drawing.literal(self._names.settings[setting], 22) for setting in settings]
        panels[0].set_yticks(range(len(settings)), labels)
        panels[0].set_ylim(len(settings) - 0.5, -0.5)
        legend = {self._names.series[series]: look for series, look in self._looks.items()}
        drawing.add_legend(figure, legend, options.title, note, options.height)
        yield "statistics", figure
