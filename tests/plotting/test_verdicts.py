"""Each rule gives each of its verdicts on results made to deserve it."""

import numpy as np
import pytest
from made_up import claims, paper_config, read_csv, run, verdicts, write_experiment

from elastica_plots import plot
from elastica_plots.paper.partition import split_columns
from elastica_plots.paper.speedup import amdahl


def reached(solver, seconds, **cells):
    return run(solver, status="target", target=1e-4, seconds_to_target=seconds, **cells)


def missed(solver, status, seconds, **cells):
    return run(solver, status=status, target=1e-4, seconds=seconds, **cells)


@pytest.mark.parametrize(
    ("runs", "ours", "verdict"),
    [
        # At ε = 1e-4 the paper's Table 1 has iPiano ahead.
        ([reached("ipiano", 1), reached("dg", 4), reached("dg-adapt", 2)], "0.500", "holds"),
        ([reached("ipiano", 3), reached("dg", 2)], "1.50", "fails"),
        ([reached("ipiano", 2), reached("dg", 2.1)], "0.952", "inconclusive"),
        ([reached("ipiano", 1), reached("dg", 2), reached("dg-auto", 0.1)], "0.500", "holds"),
        ([missed("ipiano", "timeout", 10), reached("dg", 2)], "over 5.00", "fails"),
        ([missed("ipiano", "max_iterations", 1), reached("dg", 2)], "over 0.500", "inconclusive"),
        ([reached("ipiano", 5), missed("dg", "converged", 1)], "0 ", "holds"),
        ([reached("ipiano", 5), missed("dg", "timeout", 1)], "under 5.00", "inconclusive"),
        ([missed("ipiano", "timeout", 9), missed("dg", "timeout", 1)], "unknown", "inconclusive"),
        ([reached("dg", 2)], "unknown", "inconclusive"),
    ],
)
def test_the_winner_of_a_race(tmp_path, runs, ours, verdict):
    (claim,) = claims(tmp_path, "table1_l2", runs)
    assert claim.statement == "DG is slower than iPiano at ε = 1e-4"
    assert float(claim.published) == pytest.approx(16.78 / 36.62, abs=1e-3)
    assert claim.ours.startswith(ours)
    assert claim.verdict == verdict


def test_a_race_that_nobody_finished_is_judged_at_a_looser_gap(tmp_path):
    runs = [
        missed("ipiano", "timeout", 10, **{"seconds_to_1e-3": 8}),
        missed("dg", "timeout", 10, **{"seconds_to_1e-3": 2}),
    ]
    (claim,) = claims(tmp_path, "table1_l2", runs)
    assert (claim.ours, claim.verdict) == ("4.00 (gap 1e-3)", "fails")


@pytest.mark.parametrize(("last", "verdict"), [(9, "holds"), (2, "inconclusive"), (1, "fails")])
def test_scaling_with_epsilon(tmp_path, last, verdict):
    runs = [reached("ipiano", 2, epsilon=0.1), reached("dg", 1, epsilon=0.1)]
    runs += [reached(s, t, epsilon=1e-7, case="c002") for s, t in (("ipiano", last), ("dg", 1))]
    assert verdicts(tmp_path, "table2_l1", runs)[-1] == verdict


@pytest.mark.parametrize(
    ("ssim", "status", "verdict"),
    [(0.7, "converged", "holds"), (0.5, "converged", "fails"), (0.7, "timeout", "inconclusive")],
)
def test_elastica_against_tv(tmp_path, ssim, status, verdict):
    runs = [run(b=0, ssim=0.6), run(b=1, ssim=ssim, status=status, case="c002")]
    assert verdicts(tmp_path, "fig05_inpaint", runs) == [verdict]


def with_norms(solver, tau, norms):
    return run(solver, energy=np.ones(len(norms)), history={"gradient_norm": norms}, tau=tau)


def test_linear_convergence_is_told_from_a_power_law(tmp_path):
    k = np.arange(300.0)
    floored = np.maximum(0.9**k, 1e-9)
    assert verdicts(tmp_path, "fig06_gradient", [with_norms("dg", 1, floored)]) == ["holds"]
    assert verdicts(tmp_path, "fig06_gradient", [with_norms("dg", 1, (k + 1) ** -2)]) == ["fails"]


@pytest.mark.parametrize(
    ("factor", "verdict"), [(0.9, "holds"), (0.95, "inconclusive"), (0.99, "fails")]
)
def test_adaptivity(tmp_path, factor, verdict):
    k = np.arange(300.0)
    runs = [with_norms("dg", 1, 0.95**k), with_norms("dg-adapt", 1, factor**k)]
    assert verdicts(tmp_path, "fig06_gradient", runs)[-1] == verdict


def ordered(ordering, rate):
    excess = np.exp(-rate * np.arange(100))
    history = {"step_norm": np.sqrt(excess * np.expm1(rate)), "tau": np.ones(100)}
    return run(energy=1 + excess, history=history, ordering=ordering, series=ordering)


@pytest.mark.parametrize(
    ("rate", "expected"),
    [(0.15, ["holds", "holds"]), (0.3, ["fails", "holds"]), (0.08, ["holds", "fails"])],
)
def test_orderings(tmp_path, rate, expected):
    runs = [ordered("natural", 0.1), ordered("random", rate), ordered("colour", 0.9)]
    assert verdicts(tmp_path, "fig07_orderings", runs) == expected


def test_rates_are_fitted_past_the_transient(tmp_path):
    rates = {2: 0.04, 3: 0.01, 4: 0.005}
    runs = []
    for level, rate in rates.items():
        k = np.arange(2 * 4**level + 1)
        energy = 1 + np.exp(-rate * k) + 100 * np.exp(-2.0 * k)
        runs.append(run(energy=energy, level=level, case=f"c{level}"))
    plot(write_experiment(tmp_path, runs, paper_config("fig08_resolution")))
    fitted = {int(row["level"]): float(row["rate"]) for row in read_csv(tmp_path / "rates.csv")}
    assert fitted == pytest.approx(rates, rel=1e-6)
    assert [row["verdict"] for row in read_csv(tmp_path / "claims.csv")] == ["holds", "fails"]


@pytest.mark.parametrize(
    ("solver", "from_black", "status", "verdict"),
    [
        ("dg", 1.01, "timeout", "holds"),
        ("dg", 1.2, "converged", "fails"),
        ("dg", 1.2, "timeout", "inconclusive"),
        ("ipiano", 1.2, "converged", "holds"),
        ("ipiano", 1.01, "converged", "fails"),
    ],
)
def test_dependence_on_the_start(tmp_path, solver, from_black, status, verdict):
    runs = [
        run(solver, energy=(2, 1), start="original"),
        run(solver, energy=(2, from_black), start="black", status=status, case="c002"),
    ]
    assert verdicts(tmp_path, "table4_start", runs) == [verdict]


def test_inpainting_is_timed_to_an_energy_that_both_reached(tmp_path):
    runs = [
        run("ipiano", energy=(9, 8, 7, 6, 5), start="black", status="timeout"),
        run("dg", energy=(9, 5, 4, 3, 2, 1), start="black"),
    ]
    (claim,) = claims(tmp_path, "table4_start", runs)
    assert (claim.ours, claim.verdict) == ("4.00", "holds")


@pytest.mark.parametrize(
    ("on_large", "cores", "expected"),
    [(1.9, 2, ["holds", "holds"]), (1.1, 2, ["fails", "fails"]), (1.9, 1, ["inconclusive"] * 2)],
)
def test_speedup(tmp_path, on_large, cores, expected):
    runs = [
        run("dg-parallel", rows=size, cols=size, threads=threads, seconds=1 / speedup)
        for size, on_two in ((512, on_large), (64, 1.4))
        for threads, speedup in ((1, 1), (2, on_two), (4, 0.1))
    ]
    assert verdicts(tmp_path, "parallel", runs, cores=cores) == expected


def test_amdahl():
    assert amdahl(2, 4, 2) == pytest.approx(1.5)
    assert amdahl(4, 4, 16) == pytest.approx(16)


def test_the_partition_is_read_from_the_order():
    first_row = np.array([[4, 5, 0, 1, 6, 7, 8, 2, 3, 9]])
    assert split_columns(first_row) == ([2, 3, 7, 8], [[0, 1], [4, 5, 6], [9]])
    assert split_columns(np.array([[0, 1, 2]])) == ([], [[0, 1, 2]])
