"""The verdicts on Tables 1 to 3, on results made to deserve them."""

import pytest
from made_up import claim, paper_config, read_csv, run, sampled, write_experiment

from elastica_plots import plot
from elastica_plots.files import write_file
from elastica_plots.judging.claims import claims_csv
from elastica_plots.judging.second_run import compare
from elastica_plots.paper import claims_by_view, read_views
from elastica_plots.paper.printed_tables import TABLES

GAPS = ("1e-2", "1e-3", "target")
CONFIGS = {1: "table1_l2", 2: "table2_l1", 3: "table3_smooth"}
EPSILONS = [10.0**-exponent for exponent in range(1, 9)]


def reached(solver, seconds, iterations=10, epsilon=1e-4, **cells):
    """`seconds` is one time for all gaps, or a time for each, from the loosest."""
    times = seconds if isinstance(seconds, list) else [seconds] * 3
    costs = {f"seconds_to_{gap}": time for gap, time in zip(GAPS, times, strict=False)}
    costs |= {f"iterations_to_{gap}": iterations for gap in GAPS[: len(times)]}
    own = {"status": "target", "target": 1e-4, "epsilon": epsilon, "case": str(epsilon)}
    return run(solver, **own | costs | cells)


def missed(solver, status, seconds, epsilon=1e-4):
    return reached(solver, [], epsilon=epsilon, status=status)[0] | {"seconds": seconds}, run()[1]


def at_each_epsilon(*runs):
    return [
        (row | {"epsilon": epsilon, "case": str(epsilon)}, history)
        for epsilon in EPSILONS
        for row, history in runs
    ]


@pytest.mark.parametrize(
    ("runs", "verdict"),
    [
        ([reached("ipiano", 1), reached("dg", 2)], "holds"),
        ([reached("ipiano", 3), reached("dg", 2)], "fails"),
        ([reached("ipiano", 2), reached("dg", 2.1)], "fails"),
        ([reached("ipiano", 1), reached("dg", 2, tuning_flags="all_cut")], "not tested"),
        ([reached("dg", 0.1, series="DG (ours)"), reached("ipiano", 1), reached("dg", 2)], "holds"),
        # Both finished in the paper.
        ([missed("ipiano", "max_iterations", 10), reached("dg", 2)], "not tested"),
        ([reached("ipiano", 1), missed("dg", "converged", 5)], "not tested"),
    ],
)
def test_the_winner_of_a_race(tmp_path, runs, verdict):
    found = claim(tmp_path, "table1_l2", sampled(at_each_epsilon(*runs)), "DG is slower")
    assert found.verdict == verdict


@pytest.mark.parametrize(
    ("spent", "verdict", "ours"), [(6, "holds", "over 3.00"), (1, "not tested", "over 0.500")]
)
def test_a_rival_that_missed_as_in_the_paper_gives_a_bound(tmp_path, spent, verdict, ours):
    runs = [reached("dg", 2, epsilon=e) for e in (1e-5, 1e-6, 1e-7)]
    runs += [reached("ipiano", 100, epsilon=1e-5)]
    runs += [missed("ipiano", "max_iterations", spent, e) for e in (1e-6, 1e-7)]
    found = claim(tmp_path, "table2_l1", sampled(runs), "DG is faster")
    assert (found.verdict, found.finding.figure()) == (verdict, ours)


def test_each_rival_has_one_verdict_in_seconds_with_the_rest_beside_it(tmp_path):
    runs = at_each_epsilon(
        reached("gradient-descent", 4, 90), reached("heavy-ball", [9, 1, 1], 30), reached("dg", 2)
    )
    for name, own in (("one", runs), ("many", sampled(runs))):
        write_experiment(tmp_path / name, own, paper_config("table3_smooth"))
    found = {v.experiment.name: each for v, each in claims_by_view(read_views(tmp_path)).items()}
    rows = read_csv(write_file(tmp_path / "claims.csv", claims_csv(found)))
    keys = ("experiment", "section", "rival", "measure", "verdict", "samples", "wins", "losses")
    assert [tuple(row[key] for key in keys) for row in rows if "is faster" in row["claim"]] == [
        ("many", "4.4", "gradient descent", "seconds", "holds", "18", "18", "0"),
        ("many", "4.4", "Heavy-ball", "seconds", "fails", "18", "0", "18"),
    ]
    assert found["many"][1].differing_evidence == "holds in iterations, and to a gap of 1e-2"
    released = "experiment claim published ours verdict rule section rival measure samples wins"
    assert list(rows[0])[:13] == [*released.split(), "ties", "losses"]


def races(times):
    """iPiano's time by ε, against a DG that takes 1."""
    pairs = [(("ipiano", time, e), ("dg", 1, e)) for e, time in times.items()]
    return sampled([reached(s, time, epsilon=e) for pair in pairs for s, time, e in pair])


def test_a_claim_at_each_epsilon_fails_if_it_fails_at_one(tmp_path):
    runs = races({1e-1: 0.2, 1e-2: 0.2, 1e-3: 2, 1e-4: 0.2})
    found = claim(tmp_path, "table1_l2", runs, "DG is slower")
    assert (found.verdict, found.ours) == ("fails", "2.00; 0 of 6; at ε = 1e-3")
    assert found.published == "0.607"  # 12.40 / 20.42


@pytest.mark.parametrize(("small", "verdict"), [(9, "holds"), (2, "fails"), (1, "fails")])
def test_scaling_is_not_judged_by_its_end_points(tmp_path, small, verdict):
    runs = races({1e-1: 2, 1e-2: 2, 1e-3: 2, 1e-5: small, 1e-6: small, 1e-7: 50})
    assert claim(tmp_path, "table2_l1", runs, "scales").verdict == verdict


def printed_runs(table, time=lambda solver, row, seconds: seconds):
    return sampled(
        [
            reached(solver, time(solver, row, seconds), iterations, float(table.epsilons[row]))
            for solver, column in table.columns.items()
            for row, (iterations, seconds) in enumerate(column)
        ]
    )


@pytest.mark.parametrize("number", CONFIGS)
def test_the_papers_own_times_bear_out_its_claims(tmp_path, number):
    runs = printed_runs(TABLES[number])
    (view,) = read_views(write_experiment(tmp_path, runs, paper_config(CONFIGS[number])))
    # The paper did not run a solver again once it had met its limit.
    not_run = ("Table 2: DG is faster", "Table 3: DG is faster")
    for each in view.claims():
        cut = each.statement.startswith(not_run) and each.rival != "Heavy-ball"
        assert each.verdict == ("not tested" if cut else "holds")


@pytest.mark.parametrize("number", CONFIGS)
def test_every_claim_of_a_table_can_fail(tmp_path, number):
    def upside_down(solver, row, seconds):
        adaptive = {1: 2, 2: 0.5, 3: 1}[number]
        return {"dg": 1, "dg-adapt": adaptive}.get(solver, 2.0 ** (4 - row) if number < 3 else 0.5)

    runs = printed_runs(TABLES[number], upside_down)
    (view,) = read_views(write_experiment(tmp_path, runs, paper_config(CONFIGS[number])))
    assert {each.verdict for each in view.claims()} == {"fails"}


def test_the_cost_of_a_sweep_stands_beside_the_papers(tmp_path):
    runs = [reached("ipiano", 1, 40), reached("dg", 2, 20)]
    runs[1][0]["seconds"] *= 4
    (view,) = read_views(write_experiment(tmp_path, runs, paper_config("table1_l2")))
    (row,) = dict(view.tables())["beside_the_paper"].rows
    assert row == ["1e-4", "59 / 40", "67 / 20", "57 / not run", "2.0 / 4.0"]
    assert view.sweep_cost() == "A DG sweep costs 4.0 iPiano iterations here, and 2.0 in the paper."


def test_every_table_prints_a_miss_as_a_bound(tmp_path):
    runs = sampled([missed("ipiano", "max_iterations", 6, 1e-6), reached("dg", 2, 20, 1e-6)])
    plot(write_experiment(tmp_path, runs, paper_config("table2_l1")))
    for name, cell in (
        ("table", "| over 2 / over 6.00"),
        ("ratios", "| over 3.00; 6 of 6 |"),
        ("beside_the_paper", "| over 4000 / over 2 |"),
    ):
        assert cell in (tmp_path / f"{name}.md").read_text(encoding="utf-8")


def test_a_second_run_is_compared_by_its_verdicts(tmp_path):
    for name, time in (("first", 0.5), ("alike", 0.6), ("unlike", 1)):
        runs = races(dict.fromkeys(EPSILONS[:4], time))
        write_experiment(tmp_path / name, runs, paper_config("table1_l2"))
    assert compare(tmp_path / "first", tmp_path / "alike") == []
    (line,) = compare(tmp_path / "first", tmp_path / "unlike")
    assert line.startswith("Table 1: DG is slower at ε ≥ 1e-4: holds (0.500")
    rows = read_csv(tmp_path / "first" / "second_run.csv")
    assert ("holds", "fails") in [(row["verdict"], row["second_verdict"]) for row in rows]


def test_a_second_run_must_have_every_verdict_in_seconds(tmp_path):
    for number in (1, 2):
        write_experiment(tmp_path / str(number), races({1e-1: 2}), paper_config(CONFIGS[number]))
    with pytest.raises(ValueError, match="no verdict on 'Table 2"):
        compare(tmp_path, tmp_path / "1")
