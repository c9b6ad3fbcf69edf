"""Figures 3 to 5: TV-ε against elastica, for each way of choosing their weights."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import chain
from pathlib import PurePath

import numpy as np

from .. import drawing
from ..convergence import NamedFigures
from ..costs import Bounds
from ..formats import fixed, short
from ..judging.claims import Claim
from ..judging.verdicts import Expect, Finding
from ..palette import distinct_look
from ..pictures import Tile, picture_rows
from ..results import Run, by_sample, grouped
from ..sample_statistics import SCORE_MARGINS
from ..statistics import estimate
from ..summary import NamedTables
from ..tables import Table
from ..view import PaperView
from .evidence import judge_samples, sample_note

_SHOW: dict[str, Callable[[float], str]] = {
    "psnr": partial(fixed, decimals=2),
    "ssim": partial(fixed, decimals=4),
}
_NAMES = {"psnr": "PSNR (dB)", "ssim": "SSIM"}
_RULE = (
    "Both models have the {weights}. Scores within 0.05 dB, or 0.002 in SSIM, are equal. A sample "
    "in which a limit cut a run is left out."
)
Pair = tuple[Run, Run]  # TV-ε and elastica, on one sample.


def _weights(run: Run) -> str:
    """A problem's label is the model, a comma, and how its weights were chosen."""
    return run.text("problem").partition(",")[2].strip() or "weights"


def _scores(run: Run, prefix: str = "") -> str:
    psnr, ssim = (show(run.number(prefix + metric)) for metric, show in _SHOW.items())
    return f"{psnr} dB, SSIM {ssim}"


def _judge_gain(pairs: list[Pair], metric: str) -> Finding:
    def gain(pair: list[Run]) -> float:
        return pair[1].number(metric) - pair[0].number(metric)

    equal = Bounds(-SCORE_MARGINS[metric], SCORE_MARGINS[metric])
    return judge_samples(chain(*pairs), gain, Expect.MORE, equal, must_settle=True)


class QualityView(PaperView):
    @cached_property
    def _pairs(self) -> dict[str, list[Pair]]:
        """By the way of choosing weights. Tuned elastica may have b = 0; TV-ε is listed first."""
        pairs: dict[str, list[Pair]] = {}
        for weights, runs in grouped(self.experiment.runs, _weights).items():
            for own in by_sample(runs).values():
                models = [group[0] for group in grouped(own, lambda r: r.text("case")).values()]
                if len(models) == 2:
                    tv, elastica = sorted(models, key=lambda run: run.number("b") > 0)
                    pairs.setdefault(weights, []).append((tv, elastica))
        return pairs

    def _picture_figure(self) -> NamedFigures:
        """TV-ε above and elastica below, with a column for each way of choosing weights."""
        first = self.experiment.runs[0]
        pairs = [own[0] for own in self._pairs.values()]
        results = [run for row in zip(*pairs, strict=True) for run in row] or self.experiment.runs
        tiles = [Tile(run.picture(), run.case_label, _scores(run)) for run in results]
        columns = 1 + math.ceil(len(tiles) / 2)
        tiles.insert(0, Tile(first.picture("truth"), "Original"))
        tiles.insert(columns, Tile(first.picture("data"), "Data", _scores(first, "data_")))
        yield "pictures", picture_rows(tiles, columns)

    def _gain_figure(self) -> NamedFigures:
        pictures = list(dict.fromkeys(sample.picture for sample in self.experiment.samples))
        looks = {weights: distinct_look(index) for index, weights in enumerate(self._pairs)}
        figure, panels = drawing.panels(2, 2, 0.7 + 0.3 * len(pictures), share_y=True)
        for axes, (metric, margin) in zip(panels, SCORE_MARGINS.items(), strict=True):
            axes.axvspan(-margin, margin, color="#cccccc", linewidth=0)
            for weights, pairs in self._pairs.items():
                look = looks[weights]
                gains = [elastica.number(metric) - tv.number(metric) for tv, elastica in pairs]
                rows = np.array([pictures.index(tv.sample.picture) for tv, _ in pairs])
                rows = rows + 0.6 * ((look.place + 0.5) / len(looks) - 0.5)
                axes.plot(gains, rows, **look.points())
            axes.set_xlabel(f"Elastica's gain over TV-ε in {_NAMES[metric]}; grey is a tie")
        names = [drawing.literal(PurePath(name).stem) for name in pictures]
        panels[0].set_yticks(range(len(pictures)), names)
        panels[0].invert_yaxis()
        drawing.add_legend(figure, looks)
        yield "gains", figure

    def figures(self) -> NamedFigures:
        if self.experiment.runs[0].picture_file():
            yield from self._picture_figure()
        if len(self.experiment.samples) > 1 and self._pairs:
            yield from self._gain_figure()

    def tables(self) -> NamedTables:
        shows = {"iterations": fixed, "a": short, "b": short, "tau": short} | _SHOW
        rows = []
        for runs in grouped(self.experiment.runs, lambda run: (run.setting, run.series)).values():
            statuses = " ".join(dict.fromkeys(run.status for run in runs))
            flagged = " ".join(dict.fromkeys(run.sample.picture for run in runs if run.flagged))
            medians = (
                show(estimate((run.sample.picture, run.number(key)) for run in runs).median)
                for key, show in shows.items()
            )
            rows.append([runs[0].setting, runs[0].series, statuses, flagged, *medians])
        header = ["Model", "Solver", "Status", "Flagged tuning", "Iterations", "a", "b", "τ"]
        caption = "Weights, step size, and scores against the original."
        caption += sample_note(self.experiment)
        table = Table(caption, [*header, "PSNR (dB)", "SSIM"], rows, text_columns=4)
        yield "table", table.without_empty_columns()
        if len(self.experiment.samples) > 1:
            yield "gains", self._gain_table()

    def _gain_table(self) -> Table:
        rows = [
            [weights, *(_judge_gain(pairs, metric).text(show) for metric, show in _SHOW.items())]
            for weights, pairs in self._pairs.items()
        ]
        caption = (
            "Elastica's gain over TV-ε: the median, its 95 % interval, and the pictures on which "
            "elastica wins."
        )
        return Table(caption, ("Weights", *_NAMES.values()), rows)

    def claims(self) -> Iterator[Claim]:
        first = self.experiment.runs[0]
        number = 5 if first.text("loss") else 4 if first.text("fidelity") == "l1" else 3
        task = {3: "on Gaussian noise", 4: "on impulse noise", 5: "in inpainting"}[number]
        judged = [w for w in self.published.get("weights", self._pairs) if w in self._pairs]
        metrics = [metric for metric in _SHOW if metric in self.published]
        if not (judged and metrics):
            return
        (weights, *other_weights), (metric, *other_metrics) = judged, metrics
        pairs, theirs = self._pairs[weights], self.published[metric]
        evidence = {f"in {m.upper()}": _judge_gain(pairs, m) for m in other_metrics}
        evidence |= {f"with {w}": _judge_gain(self._pairs[w], metric) for w in other_weights}
        yield Claim(
            "4.2" if number == 5 else "4.1",
            f"Figure {number}: elastica restores better {task}",
            f"gain over TV-ε in {_NAMES[metric]}",
            _SHOW[metric](theirs["elastica"] - theirs["tv"]),
            _judge_gain(pairs, metric),
            _RULE.format(weights=weights),
            metric,
            "TV-ε",
            evidence,
            _SHOW[metric],
        )
