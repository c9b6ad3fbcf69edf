"""How an experiment is shown. The paper's results override parts of it."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from .convergence import NamedFigures, convergence_figures, profile_figures
from .drawing import DOTS_PER_INCH
from .figure_options import figure_options, warn_of_stray_keys
from .judging.claims import Claim
from .restored import picture_figures
from .results import Experiment
from .sample_statistics import SampleStatistics
from .summary import NamedTables, pivot_tables, runs_table


class View:
    """The view of a config that asks for none."""

    dots_per_inch: float = DOTS_PER_INCH

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        # The paper's figures, from the config's `plot.published`. Without them nothing is judged.
        self.published: dict[str, Any] = experiment.plot_options.get("published") or {}
        figure_options(experiment)  # A bad one is refused before any file is written.
        warn_of_stray_keys(experiment)

    @cached_property
    def _statistics(self) -> SampleStatistics:
        return SampleStatistics(self.experiment)

    def pictures(self) -> NamedFigures:
        yield from picture_figures(self.experiment)

    def figures(self) -> NamedFigures:
        yield from profile_figures(self.experiment)
        yield from self._statistics.figures()

    def convergence(self) -> NamedFigures:
        """Apart from `figures`, since the report has interactive plots in place of most."""
        for against in ("seconds", "work", "iterations", "psnr"):
            yield from convergence_figures(self.experiment, against)

    def tables(self) -> NamedTables:
        yield from pivot_tables(self.experiment)
        yield from self._statistics.tables()

    def run_tables(self) -> NamedTables:
        yield "runs", runs_table(self.experiment)

    def data_files(self) -> Iterator[tuple[str, str]]:
        """The name and content of each CSV file derived from the results."""
        yield from self._statistics.data_files()

    def claims(self) -> Iterator[Claim]:
        yield from ()


class PaperView(View):
    """A view whose own figures and tables replace the general ones."""

    dots_per_inch = 150  # These PNG files are kept in the repository; the PDF is for print.

    def pictures(self) -> NamedFigures:
        yield from ()

    def figures(self) -> NamedFigures:
        yield from ()

    def convergence(self) -> NamedFigures:
        yield from ()

    def tables(self) -> NamedTables:
        yield from ()

    def run_tables(self) -> NamedTables:
        """Not for many samples, whose list would only repeat a long runs.csv."""
        if len(self.experiment.samples) == 1:
            yield from super().run_tables()

    def data_files(self) -> Iterator[tuple[str, str]]:
        yield from ()
