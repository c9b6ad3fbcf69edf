"""The one rule that turns measurements into a verdict. It is the same for every claim."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from typing import Literal

from ..costs import UNKNOWN, Bounds, estimate_bounds, exactly
from ..formats import significant
from ..results import Sample, grouped
from ..statistics import MARGIN

Verdict = Literal["fails", "mixed", "not tested", "holds", "sanity check"]
# From the weakest support. A sanity check is a bound too slack to fail, and is not counted.
_ORDER: tuple[Verdict, ...] = ("fails", "mixed", "not tested", "sanity check", "holds")

LEAST_PICTURES = 6
MAJORITY = 3 / 4  # Of the pictures: one of six may disagree, or two of eight.
EQUAL_RATIOS = Bounds(1 / MARGIN, MARGIN)
RULE = (
    "A picture counts once, by the median of its seeds. Two figures are equal if their ratio is "
    "within 10 % of 1. A claim holds if three quarters of the pictures bear it out, and fails if "
    "three quarters do not. It is mixed if the pictures disagree more than that. It is not tested "
    f"if there are fewer than {LEAST_PICTURES} pictures, or if too many are undecided. Runs with "
    "a flagged tuned value are left out."
)


class Expect(Enum):
    """Where a claim puts its figure: below (-1), within (0) or above (1) the range of equality."""

    MORE = frozenset({1})
    LESS = frozenset({-1})
    EQUAL = frozenset({0})
    NO_MORE = frozenset({-1, 0})
    NO_LESS = frozenset({0, 1})


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    median: Bounds  # Over the pictures; NaN without any.
    interval: Bounds  # Its 95 % interval.
    supporting: int  # Pictures.
    pictures: int
    counts: tuple[int, int, int]  # Samples that support the claim, that tie, and that reverse it.
    strength: float  # Orders the findings on one claim: the higher, the better it is borne out.
    remark: str = ""
    condition: str = ""  # Under which a claim made for several is weakest.

    def figure(self, show: Callable[[float], str] = significant) -> str:
        return "" if math.isnan(self.median.low) else self.median.text(show)

    def text(self, show: Callable[[float], str] = significant) -> str:
        figure, (low, high) = self.figure(show), (self.interval.low, self.interval.high)
        if low < high and self.median.low == self.median.high:
            figure += f" [{show(low)}, {show(high)}]"
        score = f"{self.supporting} of {self.pictures}" if figure else ""
        return "; ".join(filter(None, (figure, score, self.remark, self.condition)))

    def noting(self, remark: str) -> "Finding":
        return replace(self, remark="; ".join(filter(None, (self.remark, remark))))

    def untested(self, reason: str) -> "Finding":
        return replace(self, verdict="not tested").noting(reason)


def _sides(figure: Bounds, equal: Bounds) -> set[int]:
    """Those on which the figure may lie."""
    possible = {
        -1: figure.low < equal.low,
        0: figure.low <= equal.high and figure.high >= equal.low,
        1: figure.high > equal.high,
    }
    return {side for side, is_possible in possible.items() if is_possible}


def judge(
    figures: Mapping[Sample, Bounds | float],
    expect: Expect,
    equal: Bounds = EQUAL_RATIOS,
    least_pictures: int = LEAST_PICTURES,
) -> Finding:
    """A figure that is NaN or UNKNOWN is left out; a picture with no other is undecided."""
    bounded = ((s.picture, f if isinstance(f, Bounds) else exactly(f)) for s, f in figures.items())
    known = [
        (p, figure) for p, figure in bounded if figure != UNKNOWN and figure.low <= figure.high
    ]
    by_picture = grouped(known, lambda each: each[0]).values()
    sides = [_sides(estimate_bounds(own).median, equal) for own in by_picture]
    supporting = sum(each <= expect.value for each in sides)
    opposing = sum(each.isdisjoint(expect.value) for each in sides)

    of_samples = [_sides(figure, equal) for _, figure in known]
    wins = sum(each <= expect.value for each in of_samples)
    losses = sum(each.isdisjoint(expect.value) and 0 not in each for each in of_samples)
    counts = wins, len(known) - wins - losses, losses

    pictures = len({sample.picture for sample in figures})
    overall = estimate_bounds(known)
    median, interval = overall.median, overall.interval
    strength = median.low if 1 in expect.value else -median.high
    finding = Finding("mixed", median, interval, supporting, pictures, counts, strength)
    if known and len(known) < len(figures):
        finding = finding.noting(f"{len(figures) - len(known)} of {len(figures)} samples left out")
    majority = math.ceil(MAJORITY * pictures)
    if pictures < least_pictures:
        return finding.untested("too few pictures")
    if max(supporting, opposing) >= majority:
        return replace(finding, verdict="holds" if supporting >= majority else "fails")
    if min(supporting, opposing) > pictures - majority:
        return finding
    return finding.untested(f"{pictures - supporting - opposing} of the pictures undecided")


def not_tested(reason: str) -> Finding:
    return replace(judge({}, Expect.MORE), remark=reason)


def weakest(findings: Mapping[str, Finding]) -> Finding:
    """Of a claim made under each of several conditions, which are named as in "at ε = 1e-4"."""
    if not findings:
        return not_tested("no runs")
    name = min(findings, key=lambda n: (_ORDER.index(findings[n].verdict), findings[n].strength))
    return replace(findings[name], condition=name if len(findings) > 1 else "")


def unless_still_changing(finding: Finding, on_first_half: Finding) -> Finding:
    """Of a claim about a rate, which only runs that are long enough can show."""
    if on_first_half.verdict == finding.verdict:
        return finding
    return finding.untested("doubling the runs changed the verdict")


def least_favourable(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=_ORDER.index)
