"""The ranking of a race, on times whose scores are known in closed form."""

import math

import numpy as np
import pytest
from made_up import run, write_experiment

from elastica_plots.files import read_csv, write_file
from elastica_plots.race import ranking_tables, tables
from elastica_plots.race.pdf import paginate
from elastica_plots.race.quality import Quality
from elastica_plots.race.same_energy import energy_placings, evaluations
from elastica_plots.race.same_task import Tasks
from elastica_plots.race.standings import TARGETS, Standings, geometric_mean, records
from elastica_plots.results import read_experiment

LIMIT = {"stop": {"max_seconds": 10}}


def timed(solver, case, *seconds, **cells):
    """With the times to the first gaps; it misses the others."""
    times = dict(zip(TARGETS.values(), seconds, strict=False))
    return run(solver, case=case, image=f"{case}.png", **times, **cells)


@pytest.fixture
def experiment(tmp_path):
    return lambda runs, config=LIMIT: read_experiment(write_experiment(tmp_path, runs, config))


def test_the_score_is_the_geometric_mean_with_ten_limits_for_a_miss(experiment):
    runs = [
        timed("slow", "a", 1, 10, 10.5),  # The last is past the limit.
        timed("slow", "b", 1, 10),
        timed("fast", "a", 0.5, 1, 2),
        timed("fast", "b", 0.5, 1, 2),
        timed("narrow", "a", 0.1, 0.1, 0.1),
        timed("narrow", "b", status="skipped"),
    ]
    standings = Standings(experiment(runs))
    assert standings.solvers == ["fast", "narrow", "slow"]
    scores = [standings.mean(costs).value for costs in standings.costs]
    assert scores == pytest.approx([1, math.sqrt(10), 10])
    assert [each.value for each in standings.behind_the_first()] == pytest.approx([1, 0.1, 10])
    assert standings.taken.sum(axis=1).tolist() == [2, 1, 2]
    assert standings.performance_ratios()[:, 0, 2].tolist() == [20, 1, math.inf]


def test_no_score_depends_on_the_other_solvers(experiment):
    runs = [timed("one", "a", 1, 2, 4), timed("two", "a", 3, 3)]
    alone = Standings(experiment(runs)).costs
    joined = Standings(experiment([*runs, timed("third", "a", 0.1, 0.1, 0.1)])).costs
    assert np.array_equal(joined[1:], alone)


def test_equal_scores_share_a_rank(experiment):
    runs = [timed("one", "a"), timed("two", "a", 1), timed("three", "a", status="failed")]
    assert Standings(experiment(runs)).ranks() == [1, 2, 2]


def test_an_interval_resamples_pictures_and_not_cases():
    values = np.repeat([1.0, 100.0], 50)
    assert math.isnan(geometric_mean(values, ["a"] * 50 + ["b"] * 50).low)
    # Of ten pictures drawn, 2 to 8 are of the slow half, 98 times in 100; 3 to 7, only 89 times.
    ten = geometric_mean(values, [str(i // 10) for i in range(100)])
    assert np.log10([ten.low, ten.value, ten.high]) == pytest.approx([0.4, 1, 1.6])
    # Each of 100 pictures is 10 times above or below the mean: ±1.96/√100 decades.
    many = geometric_mean(values, [str(i) for i in range(100)])
    assert np.log10([many.low, many.high]) == pytest.approx([0.804, 1.196], abs=0.02)


def test_a_record_is_the_lowest_iterate_and_more_than_rounding(experiment):
    runs = [
        run("dips", case="a", energy=(3, 0.9, 1.5)),
        run("ends", case="a", energy=(3, 2, 0.95)),
        run("ties", case="b", energy=(3, 1 - 1e-12)),
    ]
    (record,) = records(experiment(runs).all_runs)
    assert (record.run.series, record.energy) == ("dips", 0.9)


def test_quality_is_timed_to_the_first_iterate_at_the_target(experiment):
    runs = [
        run("never", image="cat.png", history={"psnr": (20, 24, 24.9)}),
        run("second", image="cat.png", history={"psnr": (20, 24, 26)}),
        run("first", image="cat.png", history={"psnr": (20, 25, 24)}),
    ]
    quality = Quality(experiment(runs, LIMIT | {"plot": {"target_psnr": {"cat": 25}}}))
    times = [(each.name, quality.seconds(each.runs[0])) for each in quality.entrants]
    assert times == [("first", 1), ("second", 2), ("never", math.inf)]


def test_a_suite_without_a_time_limit_is_refused(experiment):
    with pytest.raises(ValueError, match=r"stop\.max_seconds"):
        Standings(experiment([timed("one", "a", 1)], {}))


def placings_of(standings, counted=()):
    return energy_placings(standings, evaluations(standings, counted))


def column(placings, name):
    return {row.text("series"): row.text(name) for row in placings}


def test_solvers_are_ranked_within_a_family_among_those_that_take_it(experiment):
    runs = [
        timed("broad", "a", 1, 2, 3, problem="L2"),
        timed("narrow", "a", 1, 1, 9, problem="L2"),
        timed("broad", "b", 1, 2, 3, problem="L1"),
        timed("narrow", "b", status="skipped", problem="L1"),
    ]
    placings = placings_of(Standings(experiment(runs)))
    ranks = [tuple(map(row.text, ("family", "series", "rank"))) for row in placings]
    assert ranks == [("L2", "narrow", "1"), ("L2", "broad", "2"), ("L1", "broad", "1")]
    sentence = ranking_tables.where_not_first(placings, "broad")[2]
    assert sentence.endswith("first in 1 of 2 families. It is not first in L2 (narrow).")


def misses(limit):
    runs = [
        *(timed("steady", case, 1, 4, 8) for case in "abc"),
        *(timed("mostly", "a", 1, 2), timed("mostly", "b", 1, 3), timed("mostly", "c", 1)),
        *(timed("loose", "a", 0.5, 1), timed("loose", "b", 0.5), timed("loose", "c", 0.5)),
        *(timed("never", case, gap=gap) for case, gap in zip("abc", (0.1, 0.2, 0.9), strict=True)),
    ]
    return runs, {"stop": {"max_seconds": limit}}


def test_a_miss_is_a_miss_and_shows_its_gap(experiment):
    placings = placings_of(Standings(experiment(*misses(10))))
    assert column(placings, "rank") == {"mostly": "1", "steady": "2", "loose": "3", "never": ""}
    times = column(placings, "seconds_to_1e-3")
    assert times == {"mostly": "3", "steady": "4", "loose": "inf", "never": "inf"}
    never = ranking_tables.energy_table(placings).rows[-1]
    assert never[1:8] == ["never", "-", "missed", "missed", "missed", "0/0/0", "2e-1"]
    # On the five gaps that both reached: 1, 1, 1, 4/2 and 4/3.
    assert float(column(placings, "over_first")["steady"]) == pytest.approx((8 / 3) ** 0.2, 1e-5)


def test_no_printed_number_depends_on_the_penalty(experiment):
    def cells(limit):
        standings = Standings(experiment(*misses(limit)))
        placings = placings_of(standings)
        shown = [ranking_tables.energy_table(placings), ranking_tables.ratios_table(placings)]
        return [table.rows for table in (*shown, tables.ranking_table(standings))]

    assert cells(10) == cells(1000)


def test_evaluations_rank_a_slow_language_by_its_method(experiment):
    def counting(solver, *work, seconds=()):
        counts = {f"work_to_{gap}": each for gap, each in zip(TARGETS, work, strict=False)}
        return timed(solver, "a", *seconds, work=200, **counts)

    config = LIMIT | {"plot": {"max_evaluations": 100, "own_energy": ["apart"]}}
    runs = [
        counting("compiled", 10, 50, 101, seconds=(1, 2, 3)),
        counting("interpreted", 5, seconds=(9,)),
        counting("apart", 1, 1, seconds=(0.1, 0.1)),
        timed("silent", "a", 2, 3),
    ]
    standings = Standings(experiment(runs, config))
    placings = placings_of(standings, experiment([counting("interpreted", 5, 20)]).all_runs)
    by_time = {"compiled": "1", "silent": "2", "interpreted": "3", "apart": ""}
    assert column(placings, "rank") == by_time
    by_count = {"interpreted": "1", "compiled": "2", "silent": "", "apart": ""}
    assert column(placings, "rank_by_evaluations") == by_count
    assert column(placings, "evaluations_to_1e-4")["compiled"] == "inf"
    counts = {row[1]: row[-2] for row in ranking_tables.energy_table(placings).rows}
    assert counts == {"compiled": "50.0", "silent": "unknown", "interpreted": "20.0"}


def test_a_task_is_timed_to_each_margin_and_ranked_by_psnr_too(experiment, tmp_path):
    def restoring(solver, *psnrs):
        cells = {"problem": "Blur", "image": "cat.png", "psnr": psnrs[-1], "ssim": 0.5}
        return run(solver, energy=[1] * len(psnrs), history={"psnr": psnrs}, **cells)

    runs = [
        restoring("=best", 20, 29.6, 29.8, 30.5),
        restoring("quick", 20, 29.95, 30.46),
        restoring("rough", 20, 29.5),
        restoring("poor", 20, 30.2, 29.4),
    ]
    plot = {"margins": [0.5, 0.1], "quality": {"Blur": {"cat": 30}}}
    made = Tasks(experiment(runs, LIMIT | {"plot": plot})).placings()
    file = write_file(tmp_path / "ranking.csv", ranking_tables.placings_csv(made))
    assert ",'=best," in file.read_text()
    for placings in (made, read_csv(file)):
        assert column(placings, "rank") == {"quick": "1", "=best": "2", "rough": "3", "poor": ""}
        assert list(column(placings, "rank_by_psnr").values()) == ["1", "1", "3", "4"]
        assert list(column(placings, "seconds_within_0.5_dB").values()) == ["1", "1", "1", "inf"]
        assert list(column(placings, "seconds_within_0.1_dB").values()) == ["1", "3", "inf", "inf"]
    with pytest.raises(ValueError, match="no PSNR for 'cat' in 'Blur'"):
        Tasks(experiment(runs)).placings()


def test_pages_are_few_and_evenly_filled():
    assert paginate([3, 3, 3, 2], 10) == [[0, 1], [2, 3]]
    assert paginate([2, 12, 2], 10) == [[0], [1], [2]]
