"""The rule behind every verdict, and the summaries of verdicts."""

import math
from dataclasses import replace

import numpy as np
import pytest

from elastica_plots.costs import UNKNOWN, Bounds
from elastica_plots.judging.claims import Claim, overview_table, tally
from elastica_plots.judging.verdicts import Expect, judge, unless_still_changing, weakest
from elastica_plots.results import Sample


def on_pictures(figures, seeds=3):
    return {
        Sample(str(picture), str(seed)): figure
        for picture, figure in enumerate(figures)
        for seed in range(seeds)
    }


def finding(figure, expect=Expect.MORE):
    return judge(on_pictures([figure] * 6), expect)


@pytest.mark.parametrize(
    ("ratios", "verdict", "counts"),
    [
        ([2] * 6, "holds", (18, 0, 0)),
        ([0.5] * 6, "fails", (0, 0, 18)),
        ([1.09] * 6, "fails", (0, 18, 0)),
        ([2] * 5 + [0.5], "holds", (15, 0, 3)),
        ([2] * 4 + [0.5, 1], "mixed", (12, 3, 3)),
        ([2] * 6 + [0.5] * 2, "holds", (18, 0, 6)),
        ([2] * 5, "not tested", (15, 0, 0)),
        ([2] * 5 + [math.nan], "holds", (15, 0, 0)),
        ([2] * 4 + [0.5, UNKNOWN], "not tested", (12, 0, 3)),
    ],
)
def test_a_verdict_counts_pictures(ratios, verdict, counts):
    found = judge(on_pictures(ratios), Expect.MORE)
    assert (found.verdict, found.counts) == (verdict, counts)


def test_samples_that_are_left_out_are_counted():
    figures = on_pictures([2] * 6) | {Sample("0", "0"): math.nan}
    assert judge(figures, Expect.MORE).text() == "2.00; 6 of 6; 1 of 18 samples left out"


def test_seeds_that_disagree_do_not_make_a_verdict_mixed():
    figures = on_pictures([2] * 6) | {Sample(str(picture), "0"): 0.1 for picture in range(6)}
    assert judge(figures, Expect.MORE).verdict == "holds"


@pytest.mark.parametrize(
    ("expect", "holding"),
    [
        (Expect.MORE, [1.11]),
        (Expect.LESS, [0.9]),
        (Expect.EQUAL, [0.92, 1.09]),
        (Expect.NO_MORE, [0.9, 0.92, 1.09]),
        (Expect.NO_LESS, [0.92, 1.09, 1.11]),
    ],
)
def test_every_kind_of_claim_has_the_same_margin(expect, holding):
    for ratio in (0.9, 0.92, 1.09, 1.11):
        assert finding(ratio, expect).verdict == ("holds" if ratio in holding else "fails")


@pytest.mark.parametrize(
    ("bounds", "verdict", "text"),
    [
        (Bounds(3, math.inf), "holds", "over 3.00; 6 of 6"),
        (Bounds(0.4, math.inf), "not tested", "over 0.400; 0 of 6; 6 of the pictures undecided"),
        (Bounds(0, 0.5), "fails", "under 0.500; 0 of 6"),
        (Bounds(2, 3), "holds", "2.00 to 3.00; 6 of 6"),
    ],
)
def test_a_bound_is_printed_as_a_bound(bounds, verdict, text):
    assert (finding(bounds).verdict, finding(bounds).text()) == (verdict, text)


@pytest.mark.parametrize("seed", range(20))
def test_a_verdict_from_bounds_is_that_of_any_values_within_them(seed):
    random = np.random.default_rng(seed)
    values = np.exp(random.normal(random.normal(0, 0.5), 0.3, 6))
    widths = np.exp(random.exponential(0.1, (6, 2)))
    bounds = [
        Bounds(v / below, v * above) for v, (below, above) in zip(values, widths, strict=True)
    ]
    for expect in Expect:
        exact = judge(on_pictures(values), expect).verdict
        assert judge(on_pictures(bounds), expect).verdict in (exact, "not tested")


def test_a_claim_under_several_conditions_is_as_good_as_the_weakest():
    assert weakest({"a": finding(3), "b": finding(2)}).text() == "2.00; 6 of 6; b"
    assert weakest({"a": finding(UNKNOWN), "b": finding(2)}).verdict == "not tested"
    assert weakest({"a": finding(UNKNOWN), "b": finding(1), "c": finding(2)}).verdict == "fails"


def test_a_verdict_that_doubling_changes_is_not_tested():
    assert unless_still_changing(finding(2), finding(3)) == finding(2)
    assert unless_still_changing(finding(2), finding(1)).verdict == "not tested"


def test_a_claim_has_one_row_and_counts_once():
    def claim(statement, figure, rival="", **evidence):
        return Claim("1", statement, "ratio", "5", finding(figure), "", "seconds", rival, evidence)

    slack = claim("slack", 2)
    claims = [
        claim("fast", 2, "A"),
        claim("fast", 0.5, "B", here=finding(2), there=finding(0.3)),
        claim("good", 2),
        claim("better", 2),
        claim("far", UNKNOWN),
        replace(slack, finding=replace(slack.finding, verdict="sanity check")),
    ]
    assert tally(claims) == "Of the paper's 4 claims, 2 hold, 1 fails and 1 could not be tested."
    rows = overview_table(claims).rows
    assert len(rows) == 5
    assert rows[0][1::2] == ("Against A: holds. Against B: fails", "Against B: holds here")
