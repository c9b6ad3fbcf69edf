// What saves time without changing a result: jobs, shared searches, dropped trials, short
// histories.
#include <algorithm>
#include <set>

#include <elastica/verify.hpp>

#include "tests/experiments/workbench.hpp"

namespace elastica::experiments {
namespace {

class SharedWork : public Workbench {
 protected:
  SharedWork() {
    Image ramp(16, 20);
    Image bars(16, 20);
    for (std::size_t i = 0; i < ramp.size(); ++i) {
      ramp[i] = static_cast<double>(i % 20) / 20;
      bars[i] = i % 10 < 5 ? 0.2 : 0.8;
    }
    write_image(folder / "ramp.npy", ramp);
    write_image(folder / "bars.npy", bars);
  }

  static Overrides race(const Overrides& more) {
    Overrides all = {R"(solvers=[{"type": "dg", "tau": {"tune": [0.01, 3]}}, {"type": "lbfgs"}])",
                     R"(reference.solvers={"type": "lbfgs"})", "stop.target=1e-3",
                     "stop.max_iterations=200", "tuning.trials=4"};
    all.insert(all.end(), more.begin(), more.end());
    return all;
  }

  std::set<std::string> distinct(const std::string& name,
                                 const std::string& file = "runs.csv") const {
    const std::vector<std::string> texts = column(name, file);
    return {texts.begin(), texts.end()};
  }
};

TEST_F(SharedWork, NeitherJobsNorTimingChangeAResult) {
  const int computed = run(race({"seed=[1,2,3]"})).computed;
  options.jobs = 3;
  for (const std::string timing : {"alone", "shared", "off"}) {
    options.out = folder / timing;
    EXPECT_EQ(run(race({"seed=[1,2,3]", "timing=" + timing})).computed, computed);
    EXPECT_THAT(verify_results(options.out, {.against = folder / "out"}).at(0).differences,
                Each(HasSubstr("timing is '" + timing)));
    EXPECT_EQ(table().text(0, "seconds_to_target").empty(), timing == "off");
  }
  EXPECT_THAT(column("seconds", "history.csv"), Each(""));
  EXPECT_THAT(column("measure", "performance_profile.csv"), Each("work"));
  EXPECT_EQ(run(race({"seed=[1,2,3]", "timing=off", "repetitions=3"})).computed, 0);
}

TEST_F(SharedWork, ConfigsShareEqualRunsEvenWhenForced) {
  options.force = true;
  const auto reports =
      run_configs({{folder / "a.json", config_text}, {folder / "b.json", config_text}}, options);
  EXPECT_EQ(reports.at(0).computed, 1);
  EXPECT_EQ(reports.at(1).computed, 0);
  EXPECT_EQ(reports.at(1).reused, 1);
}

TEST_F(SharedWork, ARunIsRepeatedUntilItHasHadItsSeconds) {
  run({"repetitions=3", "repetition_seconds=1e6"});
  EXPECT_EQ(table().number(0, "repetitions"), 3);
  run({"repetitions=3", "repetition_seconds=1e-12"});
  EXPECT_EQ(table().number(0, "repetitions"), 1);
}

TEST_F(SharedWork, ConfigsRunTogetherAsTheyDoApart) {
  const std::vector<ConfigSource> configs = {{folder / "a.json", config_text},
                                             {folder / "b.json", R"({
      "problem": {"type": "inpaint", "image": "bars.npy", "loss": 0.5, "a": 0.1, "epsilon": 0.1},
      "solvers": {"type": "dg"}, "timing": "off"})"}};
  options.overrides = race({R"(problem.b={"tune": [0, 0.1]})", "tuning.trials=2", "tuning.size=12",
                            "stop.max_iterations=30", "seed=[1,2]"});
  const int computed = run_configs({configs[0]}, options).at(0).computed;
  run_configs({configs[1]}, options);
  options.out = folder / "together";
  options.jobs = 3;
  EXPECT_EQ(run_configs(configs, options).at(0).computed, computed);
  const auto reports = verify_results(options.out, {.against = folder / "out"});
  ASSERT_EQ(reports.size(), 2);
  for (const VerifyReport& report : reports) EXPECT_THAT(report.differences, IsEmpty());
}

TEST_F(SharedWork, CasesShareOneSearchOnOtherPictures) {
  const std::string others = R"(tuning.images=["ramp.npy", "bars.npy"])";
  const int computed = run(race({others})).computed;
  const std::string tau = table().text(0, "tau");

  // A new case costs its long run and its two runs.
  EXPECT_EQ(run(race({others, "seed=[1,2,3]"})).computed, 6);
  EXPECT_GT(computed, 6);
  EXPECT_THAT(column("tau"), ElementsAre(tau, "", tau, "", tau, ""));
  EXPECT_THAT(distinct("tuning_run"), ElementsAre("", "r001"));
  EXPECT_THAT(distinct("run", "tuning.csv"), ElementsAre("r001"));
  EXPECT_THAT(distinct("image", "tuning.csv"), ElementsAre("bars.npy", "ramp.npy"));
  EXPECT_THAT(verify_results(options.out, {.sample = 1}).at(0).differences, IsEmpty());

  write_image(folder / "disc.npy", Image(16, 20, 0.5));
  EXPECT_EQ(run(race({others})).computed, 3);
  EXPECT_THAT(refusal(race({others, "problem.truth=disc.npy"})), HasSubstr("tuning.images"));
}

TEST_F(SharedWork, ATrialIsTheRunOnItsPictureWithTheTuningSeed) {
  run(race({"tuning.images=bars.npy", "tuning.seed=7"}));
  const Table trials = table("tuning.csv");
  run(race({"problem.image=bars.npy", "seed=7", "solvers.0.tau=" + trials.text(0, "tau")}));
  EXPECT_EQ(table().number(0, "work"), trials.number(0, "work"));
  EXPECT_EQ(table().number(0, "psnr"), trials.number(0, "psnr"));
}

TEST_F(SharedWork, ASolverMayBeTunedAtOneEpsilonAndLendItsValue) {
  run(race({"problem.epsilon=[1e-1,1e-4]"}));
  const std::vector<std::string> own = column("tau");
  ASSERT_NE(own[0], own[2]);
  const std::string lender = R"(solvers.1={"type": "dg-adapt", "tau": {"same_as": "dg"}})";
  run(race({"problem.epsilon=[1e-1,1e-4]", "solvers.0.tuned_at.epsilon=1e-4", lender}));
  EXPECT_THAT(column("tau"), Each(own[2]));
  EXPECT_THAT(distinct("run", "tuning.csv"), ElementsAre("r001"));

  run(race({lender, R"(solvers.0.tau={"tune": [1e-5, 1e-4]})"}));
  EXPECT_THAT(column("tuning_flags"), Each("all_cut range_end:tau"));
  EXPECT_THAT(refusal(race({lender, "solvers.0.tau=[1,2]"})), HasSubstr("2 runs"));
  EXPECT_THAT(refusal({R"(solvers.tau={"same_as": "dg"})"}), HasSubstr("no tau of its own"));
}

TEST_F(SharedWork, DroppingTrialsSavesWorkAndKeepsTheChoice) {
  const auto tune = [&](const std::string& patience) {
    run(race({R"(solvers.0.tau={"tune": [1e-4, 1e3]})", "tuning.trials=10", "problem.epsilon=1e-4",
              "tuning.patience=" + patience}));
    double work = 0;
    for (const std::string& text : column("work", "tuning.csv")) work += std::stod(text);
    return std::pair(table().number(0, "tau"), work);
  };
  const auto [thorough_tau, all_work] = tune("1e9");
  const auto [tau, work] = tune("4");
  EXPECT_EQ(tau, thorough_tau);
  EXPECT_LT(work, 0.9 * all_work);
  EXPECT_THAT(column("status", "tuning.csv"), Contains("dropped"));
  EXPECT_EQ(table().text(0, "tuning_flags"), "");
}

TEST_F(SharedWork, TunedElasticaIsNeverBelowTunedTv) {
  Overrides weights = {R"(problem.image=["disc.npy", "ramp.npy", "bars.npy"])",
                       R"(problem.a={"tune": [0.01, 1]})",
                       "problem.b=0",
                       "tuning.metric=psnr",
                       "tuning.trials=4",
                       R"(tuning.solver={"type": "dg", "tau": 0.2})"};
  run(weights);
  const Table tv = table();
  weights.emplace_back(R"(problem.b={"tune": [0, 1e4]})");
  run(weights);
  for (std::size_t r = 0; r < tv.rows.size(); ++r) {
    EXPECT_GE(table().number(r, "psnr"), tv.number(r, "psnr"));
    EXPECT_THAT(table().text(r, "tuning_flags"), testing::Not(HasSubstr("range_end:b")));
  }
  EXPECT_THAT(column("b"), Contains("0"));
}

TEST_F(SharedWork, AShortHistoryKeepsItsValuesAndTheMilestones) {
  Overrides slow = race({"solvers.1=null", "solvers.tau=0.02", "stop.target=1e-5"});
  run(slow);
  const Table full = table("history.csv");
  const Table runs = table();
  ASSERT_GT(full.rows.size(), 64);
  for (const std::string detail : {"sparse", "brief", "none"}) {
    slow.push_back("history=" + detail);
    run(slow);
    const Table history = table("history.csv");
    EXPECT_LT(history.rows.size(), detail == "none" ? 3 : 50);
    EXPECT_EQ(history.number(history.rows.size() - 1, "energy"), runs.number(0, "energy"));
    for (std::size_t r = 0; r < history.rows.size(); ++r) {
      const auto k = static_cast<std::size_t>(history.number(r, "iteration"));
      EXPECT_EQ(history.number(r, "energy"), full.number(k, "energy"));
      EXPECT_NEAR(history.number(r, "psnr"), full.number(k, "psnr"), 1e-4);
      if (detail == "sparse") {
        EXPECT_NEAR(history.number(r, "gradient_norm") / full.number(k, "gradient_norm"), 1, 1e-5);
      } else {
        EXPECT_EQ(history.text(r, "gradient_norm"), "");
      }
    }
    EXPECT_EQ(table().number(0, "work_to_1e-4"),
              full.number(static_cast<std::size_t>(runs.number(0, "iterations_to_1e-4")), "work"));
  }
}

TEST_F(SharedWork, ARunMayEndOnceItHasSettled) {
  run({"problem.b=0", "stop.max_iterations=150", "stop.tolerance=0"});
  const double minimum = table().number(0, "energy");
  run({"problem.b=0", "stop.max_iterations=150", "stop.settle=1e-6"});
  EXPECT_EQ(table().text(0, "status"), "converged");
  EXPECT_GT(table().number(0, "iterations"), 20);
  EXPECT_NEAR(table().number(0, "energy"), minimum, 1e-6 * minimum);
}

}  // namespace
}  // namespace elastica::experiments
