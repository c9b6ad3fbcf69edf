"""Figure 3's weights: which reading of the printed ones gives the paper's gain over TV-ε."""

from ..formats import short
from ..results import Run, grouped
from ..statistics import estimate
from ..summary import NamedTables
from ..tables import Table
from ..view import PaperView

_AUTHORS_UNITS = 0.5  # Their code halves the fidelity, and so the weights.


def _data_of(run: Run) -> tuple[str, ...]:
    return *run.sample, run.text("cols"), run.text("rows")


def _weights(run: Run) -> str:
    return ", ".join(f"{key} = {short(_AUTHORS_UNITS * run.number(key))}" for key in "ab")


class ReadingsView(PaperView):
    def tables(self) -> NamedTables:
        tv = {_data_of(run): run for run in self.experiment.runs if run.number("b") == 0}
        runs = [run for run in self.experiment.runs if run.number("b") > 0 and _data_of(run) in tv]

        def gains(own: list[Run]) -> str:
            psnr, ssim = (
                estimate((r.sample.picture, r.number(m) - tv[_data_of(r)].number(m)) for r in own)
                for m in ("psnr", "ssim")
            )
            return f"{psnr.median:+.2f} / {ssim.median:+.3f}"

        columns = {}
        for size, sized in grouped(runs, lambda r: f"{r.text('cols')}×{r.text('rows')}").items():
            if own := [run for run in sized if run.sample.picture == self.published.get("picture")]:
                columns[f"MRI slice, {size}"] = own
            if (count := len({run.sample.picture for run in sized})) > 1:
                columns[f"Median of {count} pictures, {size}"] = sized
        rows = [
            [
                weights,
                *(gains([r for r in own if _weights(r) == weights]) for own in columns.values()),
            ]
            for weights in grouped(runs, _weights)
        ]
        caption = "Elastica's gain over TV-ε, in dB of PSNR / in SSIM."
        if {"psnr", "ssim"} <= self.published.keys():
            caption += " The paper's is {psnr:+.2f} / {ssim:+.3f}.".format_map(self.published)
        yield "table", Table(caption, ["Reading", *columns], rows)
