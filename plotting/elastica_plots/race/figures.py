"""The figures of the same-energy track, and of version 1's race for quality."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullLocator

from .. import drawing
from ..formats import short
from ..palette import Look, series_looks
from ..results import Array, Run
from .document import Exhibit
from .quality import Quality
from .ranks import medians
from .same_energy import evaluation_limit
from .standings import TARGETS, Standings, picture_name

Looks = Mapping[str, Look]

_TARGET_COLOURS = ("#9ecae1", "#4292c6", "#08306b")
_TARGET_MARKERS = "osD"
# Brighter than those of the built-in solvers, as the reader looks for these first.
_ENTRANT_COLOURS = ("#ff00c8", "#00c8e0", "#7fd000", "#8000ff")


def race_looks(runs: Sequence[Run], from_files: Sequence[str]) -> Looks:
    looks = series_looks(runs)
    for solver, colour in zip(from_files, _ENTRANT_COLOURS, strict=False):
        looks[solver] = replace(looks[solver], colour=colour, dashes=())
    return looks


def _ranked(standings: Standings) -> list[int]:
    """The places of the solvers that minimise V."""
    return [i for i, name in enumerate(standings.solvers) if name not in standings.with_own_energy]


def _profiles(standings: Standings, looks: Looks, values: Array, end: float, label: str) -> Figure:
    """For each family, the share of its cases and gaps for which a solver's value is at most x."""
    families = standings.families
    figure, panels = drawing.panels(len(families), min(len(families), 4), 2, share_y=True)
    start = float(values[values > 0].min(initial=end / 2))
    shown = {}
    for axes, (family, cases) in zip(panels, families.items(), strict=True):
        for place in reversed(_ranked(standings)):
            each, solver = np.sort(values[place, cases], axis=None), standings.solvers[place]
            if not standings.taken[place, cases].any() or np.isnan(each).any():
                continue
            x = np.unique([start, *each[(each > 0) & np.isfinite(each)], end])
            share = np.searchsorted(each, x, side="right") / len(each)
            axes.step(x, share, where="post", markevery=(0.03 * place, 0.5), **looks[solver].line())
            shown[solver] = looks[solver]
        axes.set(title=drawing.literal(family, 24), ylim=(-0.03, 1.03))
        drawing.log_scale(axes, "x")
    panels[0].set_ylabel("Share of the gaps reached")
    figure.supxlabel(label)
    if shown:
        drawing.add_legend(figure, {name: shown[name] for name in looks if name in shown})
    return figure


def _performance_profiles(standings: Standings, looks: Looks) -> Exhibit:
    ratios = standings.performance_ratios()
    end = 2 * float(ratios[np.isfinite(ratios)].max(initial=1))
    return Exhibit(
        "performance_profiles",
        "Performance profiles",
        f"Dolan and Moré's profiles. Each case has {len(TARGETS)} gaps to reach. A curve is the "
        "share of those that a solver reaches in at most this multiple of the fastest one's time.",
        _profiles(standings, looks, ratios, end, "Time over the fastest solver's"),
    )


def _data_profiles(standings: Standings, looks: Looks) -> Exhibit:
    return Exhibit(
        "data_profiles",
        "Data profiles",
        "The same share, for each budget of time. Unlike a performance profile, no curve depends "
        "on the other solvers.",
        _profiles(standings, looks, 1000 * standings.seconds, 1000 * standings.limit, "Time (ms)"),
    )


def _evaluation_profiles(standings: Standings, counts: Array, looks: Looks) -> Exhibit:
    return Exhibit(
        "evaluation_profiles",
        "Profiles in evaluations",
        "The same share, for each budget of evaluations of V and its gradient. These do not depend "
        "on a solver's language. A solver that counts none has no curve.",
        _profiles(standings, looks, counts, evaluation_limit(standings), "Evaluations"),
    )


def _solver_panels(standings: Standings, height: float) -> tuple[Figure, list[Axes]]:
    """A panel for each kind of problem, with a row for each solver, and room for a legend."""
    names = [drawing.literal(standings.solvers[place], 24) for place in _ranked(standings)]
    count, families = len(names), standings.families
    figure, panels = drawing.panels(len(families), len(families), 1 + height * count, share_y=True)
    for axes, family in zip(panels, families, strict=True):
        axes.set_title(drawing.literal(family, 24))
        axes.grid(False, axis="y")
        axes.tick_params(axis="y", length=0)
    panels[0].set_yticks(range(count), names)
    panels[0].set_ylim(count - 0.5, -0.5)
    return figure, panels


def _add_key(figure: Figure, handles: Sequence[Artist]) -> None:
    layout = figure.get_layout_engine()
    assert isinstance(layout, ConstrainedLayoutEngine)
    layout.set(rect=(0, 0, 1, 1 - 0.28 / figure.get_figheight()))
    figure.legend(handles=handles, loc="upper center", ncols=len(handles), handlelength=1.2)


def _cases_solved(standings: Standings) -> Exhibit:
    figure, panels = _solver_panels(standings, 0.17)
    colours = ("#ffffff", "#f3d9c6", *_TARGET_COLOURS)
    depth = (standings.taken + np.isfinite(standings.seconds).sum(axis=2))[_ranked(standings)]
    for axes, cases in zip(panels, standings.families.values(), strict=True):
        axes.grid(False)
        axes.pcolormesh(
            np.arange(cases.sum() + 1),
            np.arange(len(depth) + 1) - 0.5,
            depth[:, cases],
            cmap=ListedColormap(colours),
            vmin=-0.5,
            vmax=len(colours) - 0.5,
            edgecolors="white",
            linewidth=0.6,
        )
        axes.set_xticks([])
        axes.spines[:].set_visible(False)
    figure.supxlabel("Cases")
    labels = ("Not taken", "No target", *(f"Gap {gap}" for gap in TARGETS))
    _add_key(
        figure,
        [
            Patch(facecolor=colour, edgecolor="grey", linewidth=0.4, label=label)
            for colour, label in zip(colours, labels, strict=True)
        ],
    )
    caption = f"The least gap that each solver reached on each case in {short(standings.limit)} s."
    return Exhibit("cases_solved", "Cases solved", caption, figure)


def _times(standings: Standings) -> Exhibit:
    figure, panels = _solver_panels(standings, 0.17)
    styles: list[dict[str, Any]] = [
        {"color": colour, "marker": marker, "linestyle": "none", "label": f"Gap {gap}"}
        for colour, marker, gap in zip(_TARGET_COLOURS, _TARGET_MARKERS, TARGETS, strict=True)
    ]
    for axes, cases in zip(panels, standings.families.values(), strict=True):
        for row, place in enumerate(_ranked(standings)):
            times = 1000 * np.array(medians(standings.seconds[place, cases]))
            for time, style in zip(times, styles, strict=True):
                axes.plot([time if np.isfinite(time) else np.nan], [row], **style)
        axes.axvline(1000 * standings.limit, color="grey", linewidth=0.6, linestyle=":")
        axes.set_xlim(
            700 * standings.seconds.min(initial=standings.limit / 10), 1400 * standings.limit
        )
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(numticks=8))
        axes.xaxis.set_minor_locator(NullLocator())
    figure.supxlabel("Time (ms)")
    _add_key(figure, [Line2D([], [], **style) for style in styles])
    caption = (
        "Medians over each family's cases. There is no mark for a gap that a solver missed, within "
        "the time limit (dotted), on at least half of them."
    )
    return Exhibit("time_to_target", "Time to each target", caption, figure)


def psnr_against_time(quality: Quality, looks: Looks) -> Exhibit:
    count = len(quality.pictures)
    columns = min(count, 2)
    figure, panels = drawing.panels(count, columns, 2.1)
    by_picture = dict(zip(quality.pictures, panels, strict=True))
    shown: dict[str, Look] = {}
    for entrant in quality.entrants:
        look = looks[entrant.runs[0].series]
        shown[entrant.name] = replace(look, dashes=(1, 1.2)) if look in shown.values() else look
        for run in entrant.runs:
            milliseconds = drawing.positive(1000 * run.history("seconds"))
            axes = by_picture[picture_name(run)]
            drawing.draw_curve(axes, milliseconds, run.history("psnr"), shown[entrant.name])
    for picture, axes in by_picture.items():
        axes.set_title(drawing.literal(picture))
        drawing.log_scale(axes, "x")
        if np.isfinite(target := quality.target(picture)):
            axes.axhline(target, color="grey", linewidth=0.6, linestyle=":")
            axes.set_ylim(target - 2, max(axes.dataLim.y1, target) + 0.2)
    figure.supxlabel("Time (ms)")
    for axes in panels[::columns]:
        axes.set_ylabel("PSNR (dB)")
    drawing.add_legend(figure, shown)
    caption = "Each curve is shown from 2 dB below its picture's target (dotted)."
    return Exhibit("psnr_against_time", "PSNR against time", caption, figure)


def energy_exhibits(standings: Standings, counts: Array, looks: Looks) -> Iterator[Exhibit]:
    yield _performance_profiles(standings, looks)
    yield _data_profiles(standings, looks)
    if np.isfinite(evaluation_limit(standings)):
        yield _evaluation_profiles(standings, counts, looks)
    yield _cases_solved(standings)
    yield _times(standings)
