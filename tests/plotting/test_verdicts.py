"""Each rule gives each of its verdicts on results made to deserve it."""

import numpy as np
import pytest
from made_up import claim, claims, paper_config, read_csv, run, sampled, write_experiment

from elastica_plots import plot
from elastica_plots.paper import read_views
from elastica_plots.paper.partition import split_columns


def models(weights, ssim, **cells):
    return [
        run(problem=f"TV-ε, {weights}", case=f"tv {weights}", b=0, ssim=0.6),
        run(problem=f"Elastica, {weights}", case=weights, ssim=ssim, **{"b": 1} | cells),
    ]


@pytest.mark.parametrize(
    ("ssim", "cells", "verdict"),
    [
        (0.7, {}, "holds"),
        (0.5, {}, "fails"),
        (0.601, {}, "fails"),
        (0.6, {"b": 0}, "fails"),
        (0.7, {"status": "timeout"}, "not tested"),
        (0.7, {"tuning_flags": "range_end:b"}, "not tested"),
    ],
)
def test_elastica_against_tv(tmp_path, ssim, cells, verdict):
    runs = sampled(models("printed weights", ssim, **cells))
    assert claim(tmp_path, "fig05_inpaint", runs, "restores").verdict == verdict


def test_weights_from_other_pictures_are_evidence_beside_the_verdict(tmp_path):
    own, other = paper_config("fig05_inpaint_samples")["plot"]["published"]["weights"]
    runs = sampled(models(own, 0.7) + models(other, 0.5))
    found = claim(tmp_path, "fig05_inpaint_samples", runs, "restores")
    assert (found.verdict, found.differing_evidence) == ("holds", f"fails with {other}")


def test_a_reading_of_the_weights_is_compared_with_tv_on_the_same_data(tmp_path):
    runs = [
        run(image="mri.png", rows=size, cols=size, a=a, b=b, psnr=psnr, ssim=0.5, case=f"{size}{b}")
        for size, a, b, psnr in (
            (8, 0.34, 0, 20),
            (8, 0.18, 1.8, 19),
            (9, 0.34, 0, 30),
            (9, 0.18, 1.8, 32),
        )
    ]
    (view,) = read_views(write_experiment(tmp_path, runs, paper_config("fig03_readings")))
    (row,) = dict(view.tables())["table"].rows
    assert row == ["a = 0.09, b = 0.9", "-1.00 / +0.000", "+2.00 / +0.000"]


def with_norms(solver, norms, **cells):
    cells = {"tau": 1, "status": "max_iterations"} | cells
    return run(solver, energy=np.ones(len(norms)), history={"gradient_norm": norms}, **cells)


K = np.arange(80.0)
LATE_FALL = np.minimum((K + 1) ** -2, 41.0**-2 * 0.9 ** (K - 40))


@pytest.mark.parametrize(
    ("norms", "status", "linear", "sublinear"),
    [
        (np.maximum(0.7**K, 1e-9), "max_iterations", "holds", "fails"),
        ((K + 1) ** -2, "max_iterations", "fails", "holds"),
        (LATE_FALL, "max_iterations", "not tested", "not tested"),
        (LATE_FALL, "converged", "holds", "fails"),
    ],
)
def test_linear_convergence_is_told_from_a_power_law(tmp_path, norms, status, linear, sublinear):
    runs = [with_norms("dg", norms, status=status, epsilon=e, case=str(e)) for e in (1e-4, 1e-7)]
    found = claims(tmp_path, "fig06_gradient", sampled(runs))
    assert [each.verdict for each in found] == [linear, sublinear]


def test_the_longest_run_decides_the_shape(tmp_path):
    runs = [with_norms("dg", LATE_FALL[:40]), with_norms("dg", LATE_FALL, status="converged")]
    assert claim(tmp_path, "fig06_gradient", sampled(runs), "is linear").verdict == "holds"


@pytest.mark.parametrize(("speed", "verdict"), [(2, "holds"), (1, "fails"), (0.5, "fails")])
def test_adaptivity(tmp_path, speed, verdict):
    runs = sampled([with_norms("dg", 0.95**K), with_norms("dg-adapt", 0.95 ** (speed * K))])
    found = claim(tmp_path, "fig06_gradient", runs, "good τ")
    assert found.finding.median.low == pytest.approx(speed)
    assert found.verdict == verdict


@pytest.mark.parametrize(("poor", "verdict"), [(2, "holds"), (0.5, "fails")])
def test_the_printed_step_is_evidence_beside_the_good_one(tmp_path, poor, verdict):
    runs = [
        with_norms(solver, norms, tau=tau, series=f"{solver} {tau}")
        for tau, speed in ((0.01, 0.5), (1e-5, poor), (0.38, 2))
        for solver, norms in (("dg", 0.95**K), ("dg-adapt", 0.95 ** (speed * K)))
    ]
    *_, good, from_poor = claims(tmp_path, "fig06_gradient", sampled(runs))
    assert (good.verdict, good.differing_evidence) == ("fails", "holds from the dg-adapt 0.38")
    assert from_poor.verdict == verdict


def ordered(ordering, rate, **cells):
    excess = np.exp(-rate * np.arange(50))
    history = {"step_norm": np.sqrt(excess * np.expm1(rate)), "tau": np.ones(50)}
    return run(energy=1 + excess, history=history, ordering=ordering, series=ordering, **cells)


@pytest.mark.parametrize(
    ("random", "red_black", "expected"),
    [
        (0.21, 0.2, ["holds", "fails", "fails"]),
        (0.6, 0.2, ["fails", "holds", "fails"]),
        (0.16, 0.3, ["fails", "fails", "holds"]),
    ],
)
def test_each_ordering_must_lead_by_itself(tmp_path, random, red_black, expected):
    rates = {"natural": 0.2, "random": random, "red-black": red_black, "colour": 0.7}
    runs = sampled([ordered(*each) for each in rates.items()])
    assert [each.verdict for each in claims(tmp_path, "fig07_orderings", runs)] == expected


def test_one_step_for_all_orderings_is_evidence_beside_the_verdict(tmp_path):
    variant = paper_config("fig07_orderings")["plot"]["variants"][0]
    runs = [ordered("natural", 0.2), ordered("random", 0.6)]
    runs += [ordered(name, 0.2, problem=variant, case="c002") for name in ("natural", "random")]
    found = claim(tmp_path, "fig07_orderings", sampled(runs), "share")
    assert (found.verdict, found.differing_evidence) == ("fails", f"holds {variant}")


def squares(rates):
    runs = []
    for level, rate in rates.items():
        k = np.arange(2 * 4**level + 1)
        energy = 1 + np.exp(-rate * k) + 100 * np.exp(-2.0 * k)
        runs.append(run(energy=energy, level=level, case=f"c{level}"))
    return runs


def test_rates_are_fitted_past_the_transient(tmp_path):
    rates = {2: 0.04, 3: 0.01, 4: 0.005}
    plot(write_experiment(tmp_path, squares(rates), paper_config("fig08_resolution")))
    fitted = {int(row["level"]): float(row["rate"]) for row in read_csv(tmp_path / "rates.csv")}
    assert fitted == pytest.approx(rates, rel=1e-6)
    (row,) = read_csv(tmp_path / "claims.csv")
    assert (row["verdict"], row["wins"], row["losses"]) == ("mixed", "1", "1")


@pytest.mark.parametrize(("rate", "verdict"), [(0.0105, "holds"), (0.02, "fails")])
def test_the_fall_of_the_rate(tmp_path, rate, verdict):
    runs = squares({2: 0.04, 3: rate})
    assert claim(tmp_path, "fig08_resolution", runs, "4-fold").verdict == verdict


@pytest.mark.parametrize(
    ("solver", "from_black", "status", "verdict"),
    [
        ("dg", 1.01, "converged", "holds"),
        ("dg", 1.2, "converged", "fails"),
        ("dg", 1.2, "timeout", "not tested"),
        ("ipiano", 1.2, "converged", "holds"),
        ("ipiano", 0.8, "converged", "fails"),
        ("ipiano", 1.05, "converged", "fails"),
        ("ipiano", 1.2, "max_iterations", "not tested"),
    ],
)
def test_dependence_on_the_start(tmp_path, solver, from_black, status, verdict):
    runs = [
        run(solver, energy=(2, 1), start="random"),
        run(solver, energy=(2, from_black), start="black", status=status, case="c002"),
    ]
    words = "agree" if solver == "dg" else "black"
    assert claim(tmp_path, "table4_start", sampled(runs), words).verdict == verdict


@pytest.mark.parametrize(
    ("rival", "status", "verdict", "figure"),
    [
        ((9, 8, 7, 6, 5), "converged", "holds", "4.00"),
        ((9, 1), "converged", "fails", "0.200"),
        ((9, 8, 7, 6, 5), "max_iterations", "not tested", ""),
    ],
)
def test_inpainting_is_won_only_against_a_rival_that_works(
    tmp_path, rival, status, verdict, figure
):
    runs = [
        run("ipiano", energy=(9, 8.9, 8.8), start="random", series="iPiano (not judged)"),
        run("ipiano", energy=rival, start="random", status=status),
        run("dg", energy=(9, 5, 4, 3, 2, 1), start="random"),
    ]
    found = claim(tmp_path, "table4_start", sampled(runs), "faster")
    assert (found.verdict, found.finding.figure()) == (verdict, figure)


@pytest.mark.parametrize(
    ("speedups", "cores", "expected"),
    [
        ((1.6, 1.9, 2.2, 2.4), 4, ["holds", "holds"]),
        ((1.7, 1.6, 1.5, 1.4), 8, ["fails", "fails"]),
        ((1.6, 1.7, 1.8, 1.9), 4, ["fails", "holds"]),
        ((2.3, 2.6, 2.0, 2.5), 4, ["holds", "fails"]),
        ((1.6, 1.9, 2.2, 2.4), 2, ["not tested"] * 2),
    ],
)
def test_the_speedup_on_four_cores_needs_four_cores(tmp_path, speedups, cores, expected):
    runs = [
        run("dg-parallel", rows=64 << i, cols=64 << i, threads=threads, seconds=1 / speedup)
        for i, on_four in enumerate(speedups)
        for threads, speedup in ((1, 1), (2, 1.99), (4, on_four))
    ]
    found = claims(tmp_path, "parallel", sampled(runs), cores=cores)
    assert [each.verdict for each in found] == expected
    header = dict(read_views(tmp_path)[0].tables())["table"].header
    assert ("Speed-up on 4 cores" in header) == (cores >= 4)


def test_the_partition_is_read_from_the_order():
    first_row = np.array([[4, 5, 0, 1, 6, 7, 8, 2, 3, 9]])
    assert split_columns(first_row) == ([2, 3, 7, 8], [[0, 1], [4, 5, 6], [9]])
    assert split_columns(np.array([[0, 1, 2]])) == ([], [[0, 1, 2]])
