"""What all figures share: the journal style, panels, legends and file formats."""

import io
import math
import textwrap
from collections.abc import Mapping
from contextlib import AbstractContextManager

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from .log_ticks import LogLabels, LogTicks
from .palette import Look
from .results import Array

PAGE_WIDTH = 7.0  # Inches: the text of a journal page.
ITERATION = "Iteration $k$"
OPTIMALITY_ERROR = r"$(V^k - \bar V)\,/\,(V^0 - \bar V)$"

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
    "savefig.dpi": 200,
}


def journal_style() -> AbstractContextManager[None]:
    """Holds inside the `with` block only, so a caller's own plots keep their style."""
    return matplotlib.style.context(["default", _STYLE])


def literal(text: str, width: int = 60) -> str:
    """Text from a config, wrapped, and kept from being read as a formula."""
    return textwrap.fill(text, width, max_lines=4, placeholder="…").replace("$", r"\$")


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
    return np.where(values > 0, values, np.nan)


def draw_curve(axes: Axes, x: Array, y: Array, look: Look) -> None:
    """A line for a logarithmic y axis, with a few markers along it and one at its end."""
    y = positive(y)
    shown = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    if shown.size:
        along = (0.05 + 0.04 * (look.place % 6), 0.24) if shown.size > 2 else []
        axes.plot(x[shown], y[shown], markevery=along, **look.line())
        axes.plot(x[shown[-1]], y[shown[-1]], **look.line())


def add_legend(figure: Figure, looks: Mapping[str, Look]) -> None:
    """One legend above all panels; the figure grows to make room."""
    labels = [literal(label, 50) for label in looks]
    width, height = figure.get_size_inches()
    fitting = max(1, int(width / (0.6 + 0.055 * max(map(len, labels)))))
    rows = math.ceil(len(labels) / fitting)
    taller = height + 0.19 * rows + 0.1
    figure.set_size_inches(width, taller)
    figure.set_layout_engine("constrained", rect=(0, 0, 1, height / taller))
    handles = [Line2D([], [], **look.line()) for look in looks.values()]
    figure.legend(handles, labels, loc="upper center", ncols=math.ceil(len(labels) / rows))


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
