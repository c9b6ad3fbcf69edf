"""Medians, intervals and the rules that all verdicts share."""

import itertools
import math

import numpy as np
import pytest

from elastica_plots.statistics import compare_differences, compare_ratios, estimate


def on_pictures(values, seeds=3):
    return [(picture, value) for picture, value in enumerate(values) for _ in range(seeds)]


def test_the_interval_is_that_of_all_possible_resamples():
    values = [1, 2, 4, 8, 16, 32]
    medians = np.median(list(itertools.product(values, repeat=6)), axis=1)
    found = estimate(on_pictures(values))
    assert (found.median, found.pictures, found.samples) == (6, 6, 18)
    assert [found.low, found.high] == list(np.quantile(medians, [0.025, 0.975]))


def test_more_seeds_of_one_picture_add_no_weight():
    plain = estimate(on_pictures([1, 2, 9]))
    heavy = estimate([*on_pictures([1, 2, 9]), *[(2, 9)] * 50])
    assert (heavy.median, heavy.low, heavy.high) == (plain.median, plain.low, plain.high)


def test_one_picture_has_no_interval_and_nan_is_no_sample():
    found = estimate([("a", 1), ("a", 3), ("b", math.nan)])
    assert (str(found), found.samples) == ("2.00", 2)
    assert math.isnan(estimate([]).median)


@pytest.mark.parametrize("seed", range(10))
def test_swapping_the_sides_mirrors_a_comparison(seed):
    random = np.random.default_rng(seed)
    logs = random.choice([-np.inf, np.inf, *random.normal(0.3, 0.5, 10)], size=18)
    one, other = (
        compare_ratios((i // 3, ratio) for i, ratio in enumerate(np.exp(side * logs)))
        for side in (1, -1)
    )
    assert (one.wins, one.ties, one.lead) == (other.losses, other.ties, -other.lead)
    with np.errstate(divide="ignore"):
        assert one.estimate.median == pytest.approx(np.divide(1, other.estimate.median))


def test_a_limit_is_kept_from_below():
    found = compare_differences(on_pictures([1, 4.5, 7]), 1, draw=5, lower_wins=True)
    assert (found.wins, found.ties, found.losses) == (3, 3, 3)
