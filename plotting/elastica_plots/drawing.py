"""What all figures share: the journal style, panels, legends and file formats."""

import io
import math
from collections.abc import Mapping
from contextlib import AbstractContextManager

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator
from matplotlib.transforms import ScaledTranslation

from .figure_options import Range
from .log_ticks import LogLabels, LogTicks
from .palette import Look
from .results import Array
from .typesetting.text import figure_text, plain_text

PAGE_WIDTH = 7.0  # Inches: the text of a journal page.
DOTS_PER_INCH = 200
ITERATION = "Iteration $k$"
OPTIMALITY_ERROR = r"$(V^k - \bar V)\,/\,(V^0 - \bar V)$"

_LARGEST_DRAWN = 1e100  # Matplotlib overflows on an axis that reaches much further.
_LINE = 0.19  # Inches, for a line of a legend or a title.
_LETTER = 0.058
_LEAST_PANEL_HEIGHT = 1.0

_STYLE = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],  # Both come with matplotlib.
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "figure.labelsize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.handlelength": 3,
    "pdf.fonttype": 42,  # Journals refuse the default Type 3 fonts.
    "savefig.dpi": DOTS_PER_INCH,
}


def journal_style() -> AbstractContextManager[None]:
    """Holds inside the `with` block only, so a caller's own plots keep their style."""
    return matplotlib.style.context(["default", _STYLE])


def literal(text: str, width: int = 60) -> str:
    """Text from a config, wrapped. Only a well-formed `$…$` in it is read as mathematics."""
    return figure_text(text, width)


def panels(
    count: int, columns: int, height: float = 2.5, width: float = PAGE_WIDTH, share_y: bool = False
) -> tuple[Figure, list[Axes]]:
    """A figure of `count` panels, row by row, each `height` inches high."""
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(width, rows * height), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, sharey=share_y).flat)
    for spare in axes[count:]:
        spare.remove()
    return figure, axes[:count]


def log_scale(axes: Axes, which: str = "y") -> None:
    """Makes the x, y or both ("xy") axes logarithmic. Call it after the lines are drawn."""
    for name in which:
        axis, data = (
            (axes.xaxis, axes.dataLim.intervalx)
            if name == "x"
            else (axes.yaxis, axes.dataLim.intervaly)
        )
        if not data[1] > 0:
            continue
        axes.set(**{f"{name}scale": "log"})
        axis.set_major_locator(LogTicks())
        axis.set_major_formatter(LogLabels())
        axis.set_minor_locator(NullLocator())


def positive(values: Array) -> Array:
    """Leaves out what a logarithmic axis cannot show."""
    return np.where((values > 0) & (values < _LARGEST_DRAWN), values, np.nan)


def draw_curve(axes: Axes, x: Array, y: Array, look: Look) -> None:
    """A line for a logarithmic y axis, with a few markers along it and one at its end."""
    y = positive(y)
    shown = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    if shown.size:
        along = (0.05 + 0.04 * (look.place % 6), 0.24) if shown.size > 2 else []
        axes.plot(x[shown], y[shown], markevery=along, **look.line())
        axes.plot(x[shown[-1]], y[shown[-1]], **look.line())


def set_ranges(axes: Axes, x: Range, y: Range = (None, None)) -> None:
    """An end that is None stays, unless the other end has passed it."""
    for name, (low, high), now in (("x", x, axes.get_xlim()), ("y", y, axes.get_ylim())):
        if low is not None:
            axes.set(**{f"{name}lim": (low, high or (now[1] if now[1] > low else 10 * low))})
        elif high is not None:
            axes.set(**{f"{name}lim": (now[0] if now[0] < high else high / 10, high)})


def _title_lines(title: str, width: float) -> str:
    return literal(title, int(0.85 * width / _LETTER))  # Its letters are larger.


def title_height(title: str, width: float) -> float:
    return 1.1 * _LINE * len(_title_lines(title, width).splitlines())


def add_title(figure: Figure, title: str) -> None:
    """At the very top, where the caller has left `title_height`."""
    width, height = figure.get_size_inches()
    if title:
        figure.text(
            0.5, 1 - 0.03 / height, _title_lines(title, width), size=10, ha="center", va="top"
        )


def add_legend(
    figure: Figure,
    looks: Mapping[str, Look],
    title: str = "",
    note: str = "",
    height: float | None = None,
) -> None:
    """One legend above all panels, with any title over it and any note at the foot.

    The figure grows to make room, unless `height` fixes its size in inches.
    """
    width, panels_height = figure.get_size_inches()
    letters = min(50, int((width - 0.7) / _LETTER))
    labels = [literal(label, letters) for label in looks]
    longest = min(max(len(plain_text(label)) for label in looks), letters)
    fitting = max(1, int(width / (0.6 + 0.055 * longest)))
    rows = math.ceil(len(labels) / fitting)
    further_lines = sorted((label.count("\n") for label in labels), reverse=True)[:rows]
    note = literal(note, int(width / _LETTER))
    over = title_height(title, width)
    above = over + _LINE * (rows + sum(further_lines)) + 0.1
    below = 0.85 * _LINE * len(note.splitlines())
    if height:
        panels_height = max(height - above - below, _LEAST_PANEL_HEIGHT)
    height = above + panels_height + below
    figure.set_size_inches(width, height)
    figure.set_layout_engine("constrained", rect=(0, below / height, 1, panels_height / height))
    handles = [Line2D([], [], **look.line()) for look in looks.values()]
    columns, top = math.ceil(len(labels) / rows), (0.5, 1 - over / height)
    figure.legend(handles, labels, loc="upper center", bbox_to_anchor=top, ncols=columns)
    add_title(figure, title)
    if note:
        figure.text(0.5, 0.02 / height, note, size=8, ha="center", va="bottom")
    # The layout leaves room for the shared labels, but places them on the whole figure.
    for label in figure.texts:
        if note and label.get_text() == figure.get_supxlabel():
            raised = ScaledTranslation(0, below, figure.dpi_scale_trans)
            label.set_transform(label.get_transform() + raised)
        elif label.get_rotation():
            label.set_y((below + panels_height / 2) / height)


def show_picture(axes: Axes, picture: Array | None, title: str = "") -> None:
    if picture is not None:
        axes.imshow(picture, cmap="gray", vmin=0, vmax=1, interpolation="none")
    axes.set(xticks=[], yticks=[], title=title)
    axes.spines[:].set_visible(False)


def pdf_bytes(figure: Figure) -> bytes:
    """Without a date, so that the same results give the same file."""
    content = io.BytesIO()
    figure.savefig(content, format="pdf", metadata={"CreationDate": None})
    return content.getvalue()
