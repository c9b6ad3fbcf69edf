"""Figures 3 to 5: TV-ε against elastica, with the printed weights and with tuned ones."""

from collections.abc import Iterator

from .. import drawing
from ..claims import Claim, decide
from ..convergence import NamedFigures
from ..formats import fixed, short
from ..results import Run
from ..summary import NamedTables
from ..tables import Table
from ..view import FigureView

_DECIMALS = {"psnr": 2, "ssim": 4}
_RULE = (
    "A claim holds if elastica's score is the higher, and fails otherwise; it is inconclusive if a "
    "limit cut either run."
)


def _is_elastica(run: Run) -> bool:
    return run.number("b") > 0


def _weights(run: Run) -> str:
    return "tuned" if {"a", "b"} & set(run.text("tuned").split()) else "printed"


def _score(run: Run, metric: str, prefix: str = "") -> str:
    return fixed(run.number(prefix + metric), _DECIMALS[metric])


def _scores(run: Run, prefix: str = "") -> str:
    return f"PSNR {_score(run, 'psnr', prefix)} dB, SSIM {_score(run, 'ssim', prefix)}"


class QualityView(FigureView):
    def _pairs(self) -> dict[str, tuple[Run, Run]]:
        """The TV-ε run and the elastica run for each kind of weights."""
        runs = {(_weights(run), _is_elastica(run)): run for run in reversed(self.experiment.runs)}
        return {
            weights: (runs[weights, False], runs[weights, True])
            for weights in ("printed", "tuned")
            if (weights, False) in runs and (weights, True) in runs
        }

    def figures(self) -> NamedFigures:
        first = self.experiment.runs[0]
        if not first.picture_file():
            return
        results = [run for pair in self._pairs().values() for run in pair] or self.experiment.runs
        tiles = [(run.picture(), run.case_label, _scores(run)) for run in results]
        tiles.insert(0, (first.picture("truth"), "Original", ""))
        tiles.insert(3, (first.picture("data"), "Data", _scores(first, "data_")))
        height = 2.25 * first.number("rows") / first.number("cols") + 0.45
        figure, panels = drawing.panels(len(tiles), 3, height)
        for axes, (picture, title, scores) in zip(panels, tiles, strict=True):
            drawing.show_picture(axes, picture, drawing.literal(title, 40))
            axes.set_xlabel(scores)
        yield "pictures", figure

    def tables(self) -> NamedTables:
        rows = [
            [
                run.case_label,
                run.series,
                run.status,
                fixed(run.number("iterations")),
                *(short(run.number(key)) for key in ("a", "b", "tau")),
                *(_score(run, metric) for metric in _DECIMALS),
            ]
            for run in self.experiment.runs
        ]
        header = ("Model", "Solver", "Status", "Iterations", "a", "b", "τ", "PSNR (dB)", "SSIM")
        caption = "Weights, step size, and scores against the original."
        yield "table", Table(caption, header, rows, text_columns=3).without_empty_columns()

    def claims(self) -> Iterator[Claim]:
        for weights, (tv, elastica) in self._pairs().items():
            finished = tv.settled and elastica.settled
            for metric, published in self.published.items():
                gain = elastica.number(metric) - tv.number(metric)
                theirs = [
                    fixed(published[model], _DECIMALS[metric]) for model in ("elastica", "tv")
                ]
                yield Claim(
                    f"Elastica beats TV-ε in {metric.upper()}, with the {weights} weights",
                    " against ".join(theirs),
                    f"{_score(elastica, metric)} against {_score(tv, metric)}",
                    decide(finished and gain > 0, finished and gain <= 0),
                    _RULE,
                )
