"""The views of the paper's figures and tables. A config chooses one with `plot.type`."""

from collections import Counter
from pathlib import Path

from ..judging.claims import Claim
from ..results import Experiment, read_results
from ..view import View
from .gradient import GradientView
from .orderings import OrderingsView
from .partition import PartitionView
from .quality import QualityView
from .readings import ReadingsView
from .resolution import ResolutionView
from .shapes import ShapesView
from .speedup import SpeedupView
from .start import StartView
from .theory import TheoryView
from .timing import TimingView

_VIEWS: dict[str, type[View]] = {
    "convergence": View,
    "partition": PartitionView,
    "quality": QualityView,
    "readings": ReadingsView,
    "shapes": ShapesView,
    "gradient": GradientView,
    "orderings": OrderingsView,
    "resolution": ResolutionView,
    "timing": TimingView,
    "start": StartView,
    "speedup": SpeedupView,
    "theory": TheoryView,
}


def _view_of(experiment: Experiment) -> View:
    name = str(experiment.plot_options.get("type", "convergence")).lower()
    if name not in _VIEWS:
        raise ValueError(
            f"{experiment.folder / 'manifest.json'}: the config's plot.type is '{name}'. "
            f"Set it to one of {', '.join(_VIEWS)}, and run the config again."
        )
    return _VIEWS[name](experiment) if experiment.runs else View(experiment)


def read_views(folder: Path) -> list[View]:
    return [_view_of(experiment) for experiment in read_results(folder)]


def claims_of(view: View) -> list[Claim]:
    try:
        return list(view.claims()) if view.published else []
    except (AttributeError, KeyError, TypeError) as error:
        raise ValueError(
            f"{view.experiment.folder / 'manifest.json'}: the config's plot.published does not "
            f"suit its plot.type ({error!r}). Remove it, or copy it from configs/paper/."
        ) from error


def claims_by_view(views: list[View]) -> dict[View, list[Claim]]:
    """Where several experiments judge one claim, those with fewer samples give way."""
    found = {view: claims_of(view) for view in views}
    most: Counter[tuple[str, ...]] = Counter()
    for view, claims in found.items():
        most |= Counter({claim.key: len(view.experiment.samples) for claim in claims})
    return {
        view: [claim for claim in claims if len(view.experiment.samples) == most[claim.key]]
        for view, claims in found.items()
    }
