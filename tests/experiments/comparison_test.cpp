#include <algorithm>
#include <cmath>

#include "experiments/run/tuning/search.hpp"
#include "tests/experiments/workbench.hpp"

namespace elastica::experiments {
namespace {

using Targets = Workbench;
using Searches = Workbench;

TEST_F(Targets, MilestonesAreTheFirstIterationsWithinEachGap) {
  run({"stop.max_iterations=200", "stop.target=1e-5"});
  const Table runs = table();
  const Table history = table("history.csv");
  EXPECT_EQ(runs.text(0, "status"), "target");
  for (const auto& [name, gap] : {std::pair{"1e-2", 1e-2}, {"1e-3", 1e-3}, {"target", 1e-5}}) {
    const double level = (1 + gap) * runs.number(0, "reference_energy");
    const auto first =
        static_cast<std::size_t>(runs.number(0, std::string("iterations_to_") + name));
    EXPECT_LE(history.number(first, "energy"), level);
    EXPECT_GT(history.number(first - 1, "energy"), level);
    EXPECT_EQ(history.number(first, "seconds"), runs.number(0, std::string("seconds_to_") + name));
  }
}

TEST_F(Targets, ALongRunEndsEarlyYetNearTheMinimum) {
  run({"problem.b=0", "stop.max_iterations=500", "stop.tolerance=0"});
  const double minimum = table().number(0, "energy");
  run({"problem.b=0", "stop.target=1e-4", R"(reference.solvers={"type": "dg", "tau": 0.01})"});
  EXPECT_NEAR(table().number(0, "reference_energy"), minimum, 1e-5 * minimum);
  EXPECT_LT(table("references.csv").number(0, "iterations"), 2000);
  EXPECT_EQ(table().text(0, "status"), "max_iterations");
  EXPECT_NEAR(table().number(0, "gap"), table().number(0, "energy") / minimum - 1, 1e-4);
}

TEST_F(Targets, RunsGoAgainWhenAnotherLowersTheReferenceInEitherOrder) {
  const auto race = [&](const std::string& steps) {
    run({"solvers.tau=" + steps, "stop.max_iterations=300", "stop.target=1e-3",
         R"(reference={"max_iterations": 1, "solvers": {"type": "dg", "tau": 0.02}})"});
    return table();
  };
  const Table runs = race("[0.02,0.2]");
  EXPECT_LT(runs.number(0, "reference_energy"), 0.9 * table("references.csv").number(0, "energy"));
  for (std::size_t r = 0; r < 2; ++r) {
    EXPECT_EQ(runs.text(r, "status"), "target");
    EXPECT_NEAR(runs.number(r, "gap"), 0.5e-3, 0.5e-3);
  }
  EXPECT_EQ(race("[0.2,0.02]").text(1, "image_hash"), runs.text(0, "image_hash"));
}

TEST_F(Targets, ASolverThatCannotTakeTheProblemIsSkipped) {
  const Overrides overrides = {"problem.fidelity=l1",
                               R"(solvers=[{"type": "lbfgs"}, {"type": "dg"}])"};
  EXPECT_EQ(run(overrides).failed, 0);
  EXPECT_THAT(column("status"), ElementsAre("skipped", "max_iterations"));
  EXPECT_NE(table().text(0, "message"), "");
  EXPECT_EQ(table().text(0, "energy"), "");

  EXPECT_EQ(
      run({"problem.fidelity=l1", "stop.target=0.1", R"(reference.solvers={"type": "lbfgs"})"})
          .failed,
      1);
  EXPECT_THAT(table().text(0, "message"), HasSubstr("reference.solvers"));
}

TEST_F(Targets, RepetitionsTakeTurns) {
  std::vector<std::string> order;
  options.observer.message = [&](const std::string& line) { order.push_back(line.substr(6, 4)); };
  run({"solvers.tau=[1,2]", "repetitions=3"});
  EXPECT_THAT(order, ElementsAre("r001", "r002", "r001", "r002", "r001", "r002"));
  EXPECT_LE(table().number(0, "seconds_min"), table().number(0, "seconds"));
  EXPECT_LE(table().number(0, "seconds"), table().number(0, "seconds_max"));
  EXPECT_EQ(table("history.csv").number(5, "seconds"), table().number(0, "seconds"));
}

TEST_F(Searches, ATunedStepIsAsGoodAsTheBestOfAGrid) {
  run({"solvers.tau=[1e-3,3e-3,0.01,0.03,0.1,0.3,1,3,10]", "stop.max_iterations=100",
       "stop.target=1e-4"});
  double least = 1e9;
  const Table grid = table();
  for (std::size_t r = 0; r < grid.rows.size(); ++r)
    least = std::min(least, grid.number(r, "work"));

  run({R"(solvers.tau={"tune": [1e-3, 1e4]})", "tuning.trials=10", "stop.max_iterations=100",
       "stop.target=1e-4"});
  EXPECT_LE(table().number(0, "work"), 1.15 * least);
  const auto chosen = column("chosen", "tuning.csv");
  const std::size_t row = std::find(chosen.begin(), chosen.end(), "1") - chosen.begin();
  EXPECT_EQ(chosen.size(), 10);
  EXPECT_EQ(table("tuning.csv").number(row, "tau"), table().number(0, "tau"));
  EXPECT_EQ(table("tuning.csv").number(row, "work"), table().number(0, "work"));
  EXPECT_THAT(column("status", "tuning.csv"), Contains("cut"));
}

TEST_F(Searches, TrialsThatAllMissAreRankedByGap) {
  std::vector<std::string> lines;
  options.observer.message = [&](const std::string& line) { lines.push_back(line); };
  run({R"(solvers.tau={"tune": [1e-6, 1e-3]})", "stop.target=1e-4", "tuning.size=12"});
  EXPECT_EQ(table().number(0, "tau"), 1e-3);
  EXPECT_THAT(lines, Contains(HasSubstr("an end of its range")));
}

TEST_F(Searches, ATunedWeightIsAsGoodAsTheBestOfAGrid) {
  run({"problem.a=[0.01,0.03,0.1,0.3,1,3]", "stop.max_iterations=100"});
  double best = 0;
  const Table grid = table();
  for (std::size_t r = 0; r < grid.rows.size(); ++r) best = std::max(best, grid.number(r, "psnr"));
  run({R"(problem.a={"tune": [0.001, 3]})", "tuning.metric=psnr", "stop.max_iterations=100"});
  EXPECT_GT(table().number(0, "psnr"), best - 0.1);
  EXPECT_EQ(table().text(0, "tuned"), "a");
}

TEST(Search, FindsTheMinimumOfABowlOnLogLinearAndWholeAxes) {
  std::vector<std::vector<double>> tried;
  const std::size_t best = search({{"x", {1e-4, 1e4}}, {"y", {0, 1}}, {"n", {1, 9}, true}}, 60,
                                  [&](const std::vector<double>& v) {
                                    tried.push_back(v);
                                    return Score{std::pow(std::log10(v[0] / 30), 2) +
                                                 std::pow(v[1] - 0.2, 2) + std::pow(v[2] - 8, 2)};
                                  });
  EXPECT_LE(tried.size(), 60);
  EXPECT_NEAR(tried[best][0], 30, 3);
  EXPECT_NEAR(tried[best][1], 0.2, 0.02);
  EXPECT_EQ(tried[best][2], 8);
}

}  // namespace
}  // namespace elastica::experiments
