"""How an experiment is shown. The paper's results override parts of it."""

from collections.abc import Iterator
from typing import Any

from .claims import Claim
from .convergence import NamedFigures, convergence_figures, profile_figures
from .results import Experiment
from .summary import NamedTables, pivot_tables


class View:
    """The view of a config that asks for none."""

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        # The paper's figures, from the config's `plot.published`. Without them nothing is judged.
        self.published: dict[str, Any] = experiment.plot_options.get("published") or {}

    def figures(self) -> NamedFigures:
        yield from profile_figures(self.experiment)

    def convergence(self) -> NamedFigures:
        """Apart from `figures`, since the report has interactive plots in their place."""
        for against in ("iterations", "seconds"):
            yield from convergence_figures(self.experiment, against)

    def tables(self) -> NamedTables:
        yield from pivot_tables(self.experiment)

    def data_files(self) -> Iterator[tuple[str, str]]:
        """The name and content of each CSV file derived from the results."""
        yield from ()

    def claims(self) -> Iterator[Claim]:
        yield from ()


class FigureView(View):
    """A view whose own figures replace the convergence plots."""

    def convergence(self) -> NamedFigures:
        yield from ()
