// Solvers that a caller adds to the table, and the targets that suit them.
#include <algorithm>
#include <new>

#include <hwy/targets.h>

#include <elastica/metrics.hpp>
#include <elastica/simd.hpp>
#include <elastica/verify.hpp>

#include "tests/experiments/workbench.hpp"

namespace elastica::experiments {
namespace {

/// Gradient descent with a fixed step, which counts nothing.
class FixedStep final : public Solver {
 public:
  explicit FixedStep(Parameters keys) : keys_(std::move(keys)) { keys_.emplace("step", 0.05); }

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    if (keys_.contains("crash")) throw std::runtime_error(word(keys_, "crash"));
    if (keys_.contains("starve")) throw std::bad_alloc();
    Image gradient;
    double steps_left = keys_.contains("steps") ? number(keys_, "steps") : 1e9;
    do {
      if (--steps_left < 0) continue;
      problem.gradient(u, gradient);
      for (std::size_t i = 0; i < u.size(); ++i) u[i] -= number(keys_, "step") * gradient[i];
    } while (monitor.proceed({}));
  }

 private:
  Parameters keys_;
};

class AddedSolvers : public Workbench {
 protected:
  AddedSolvers() {
    options.solvers = {
        {.name = "mine",
         .description = "",
         .parameters = {},
         .make = [](const Parameters& keys) { return std::make_unique<FixedStep>(keys); },
         .any_keys = true,
         .fingerprint = "1"}};
  }
};

TEST_F(AddedSolvers, OneThatIsListedNowhereRunsOnEveryProblem) {
  run({R"(problem=[{"type": "square", "level": 3, "a": 1},
                   {"type": "square", "level": 3, "a": 2, "solvers": {"type": "lbfgs"}}])"});
  EXPECT_THAT(column("solver"), ElementsAre("dg", "mine", "lbfgs", "mine"));
  run({"solvers=null"});
  EXPECT_THAT(column("solver"), ElementsAre("mine"));
  run({R"(solvers=[{"type": "MINE", "step": 0.01}, {"type": "dg"}])"});
  EXPECT_THAT(column("solver"), ElementsAre("mine", "dg"));
}

TEST_F(AddedSolvers, AnyKeyIsAnAxisAndAColumn) {
  run({"solvers.mine.step=[0.01,0.02]", "solvers.mine.loss=huber", "solvers.mine.fast=true",
       "solvers.mine.ordering=spiral", "solvers.tau=3", "save=order"});
  EXPECT_THAT(column("series"), ElementsAre("dg", "mine (step=0.01)", "mine (step=0.02)"));
  EXPECT_THAT(column("solver.loss"), ElementsAre("", "huber", "huber"));
  EXPECT_THAT(column("fast"), ElementsAre("", "1", "1"));
  EXPECT_THAT(column("tau"), ElementsAre("3", "", ""));
  EXPECT_LT(table().number(2, "energy"), table().number(1, "energy"));
  EXPECT_THAT(refusal({"solvers.mine.a;b=1"}), HasSubstr("letters, digits"));
  EXPECT_THAT(refusal({"solvers.mine.tune=[1,2]"}), HasSubstr("in place of a value"));
}

TEST_F(AddedSolvers, NamesMustBeKnownAndFree) {
  EXPECT_THAT(refusal({"solvers.0.type=yours"}), HasSubstr("--solver"));
  options.solvers.front().name = "Heavy_Ball";
  EXPECT_THAT(refusal({}), HasSubstr("already a solver \"heavy-ball\""));
}

TEST_F(AddedSolvers, ANewFingerprintRepeatsOnlyItsRuns) {
  EXPECT_EQ(run().computed, 2);
  EXPECT_EQ(run().computed, 0);
  options.solvers.front().fingerprint = "2";
  EXPECT_EQ(run().computed, 1);
}

TEST_F(AddedSolvers, OneThatCountsNoWorkIsTunedByIterations) {
  Overrides race = {"solvers.0=null", "stop.target=1e-3", "stop.max_iterations=300",
                    "solvers.mine.step=[0.01,0.02,0.04,0.08,0.16]"};
  run(race);
  double least = 300;
  for (const std::string& count : column("iterations")) least = std::min(least, std::stod(count));
  ASSERT_LT(least, 100);

  race.back() = R"(solvers.mine.step={"tune": [1e-3, 1]})";
  run(race);
  EXPECT_LE(table().number(0, "iterations"), 1.15 * least);
  EXPECT_EQ(table().text(0, "work"), "");
  EXPECT_THAT(column("status", "tuning.csv"), Contains("cut"));
  EXPECT_THAT(column("measure", "performance_profile.csv"), Each("seconds"));
}

TEST_F(AddedSolvers, AFastTrialThatSettlesShortDropsNoSlowerOne) {
  options.solvers.front().make = [](Parameters keys) {
    if (number(keys, "step") > 0.01) keys["steps"] = 4.0;
    return std::make_unique<FixedStep>(keys);
  };
  run({"solvers.0=null", "stop.target=1e-3", "stop.max_iterations=500", "tuning.trials=3",
       R"(solvers.mine.step={"tune": [5e-4, 5]})"});
  EXPECT_EQ(table("tuning.csv").text(0, "status"), "converged");
  EXPECT_EQ(table().number(0, "step"), 0.005);
  EXPECT_EQ(table().text(0, "status"), "target");
}

TEST_F(AddedSolvers, AShardsFailureIsCollectedAndTriedAgain) {
  const Overrides crash = {"solvers.mine.crash=no licence"};
  options.shard = Shard();
  run(crash);
  EXPECT_EQ(run(crash).computed, 1);
  options.shard.reset();
  options.collect = true;
  EXPECT_EQ(run(crash).failed, 1);
  EXPECT_EQ(table().text(1, "message"), "no licence");
}

TEST_F(AddedSolvers, ShardsWhoseSearchesEndedApartAreCollected) {
  const std::string native(simd_target());
  options.solvers.front().make = [&native](Parameters keys) {
    if (simd_target() != native) keys["step"] = number(keys, "step") / 5;
    return std::make_unique<FixedStep>(keys);
  };
  const Overrides race = {"solvers.0=null",
                          R"(solvers.mine.step={"tune": [1e-3, 1]})",
                          "seed=[1,2]",
                          "tuning.seed=0",
                          "tuning.trials=4",
                          "stop.target=1e-2",
                          "stop.max_iterations=50",
                          R"(reference.solvers={"type": "lbfgs"})"};
  options.shard = {1, 2};
  run(race);
  options.shard = {2, 2};
  hwy::SetSupportedTargetsForTest(hwy::SupportedTargets() & (HWY_SCALAR | HWY_EMU128));
  const bool one_target = simd_target() == native;
  run(race);
  hwy::SetSupportedTargetsForTest(0);
  if (one_target) GTEST_SKIP() << "this machine has one SIMD target";
  options.shard.reset();
  options.collect = true;
  ASSERT_THAT(run(race).missing, IsEmpty());
  EXPECT_GT(table().number(1, "step"), 2 * table().number(0, "step"));
}

TEST_F(AddedSolvers, LackOfMemoryFailsARunButStopsATuning) {
  EXPECT_EQ(run({"solvers.mine.starve=1"}).failed, 1);
  EXPECT_THAT(table().text(1, "message"), HasSubstr("out of memory"));
  EXPECT_THAT([&] { run({R"(solvers.mine.starve={"tune": [1, 2]})"}); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("tuning mine: out of memory")));
  EXPECT_EQ(run({"solvers.mine.starve=1"}).reused, 1);
}

TEST_F(AddedSolvers, VerifyRunsOnlyWhatItsCallerGives) {
  run();
  EXPECT_THAT(refusal_of([&] { verify_results(options.out); }), HasSubstr("--solver mine.py"));
  VerifyOptions verify = {.solvers = options.solvers};
  verify.solvers.push_back(verify.solvers.front());
  verify.solvers.back().name = "another";
  EXPECT_THAT(verify_results(options.out, verify).at(0).differences, IsEmpty());
  verify.solvers.front().fingerprint = "2";
  EXPECT_THAT(verify_results(options.out, verify).at(0).other_code,
              HasSubstr("\"mine\" has changed"));
}

using Starts = Workbench;

TEST_F(Starts, TheMessageTellsOfAReplacedStartHoweverTheRunEnds) {
  for (const char* stop : {R"(stop={"max_iterations": 2})", R"(stop={"target_psnr": 15})"}) {
    run({R"(problem={"type": "inpaint", "image": "disc.npy", "loss": 0.5, "a": 0.01})",
         R"(solvers={"type": "auto", "replace_start": ["on", "off"]})", stop});
    EXPECT_THAT(column("message"),
                ElementsAre(HasSubstr("start was replaced"), testing::Not(HasSubstr("replaced"))));
  }
}

using PsnrTargets = Workbench;

TEST_F(PsnrTargets, TheHistoryHasThePsnrOfEachIterate) {
  run();
  const Table history = table("history.csv");
  EXPECT_EQ(history.number(0, "psnr"), table().number(0, "data_psnr"));
  for (const int k : {2, 5}) {
    run({"stop.max_iterations=" + std::to_string(k)});
    EXPECT_EQ(history.number(k, "psnr"), psnr(picture("r001.npy"), disc()));
  }
  run({"problem.noise=null"});
  EXPECT_THAT(column("psnr", "history.csv"), Each(""));
  EXPECT_THAT(refusal({"problem.noise=null", "stop.target_psnr=20"}), HasSubstr("ground truth"));
}

TEST_F(PsnrTargets, ARunEndsAtTheFirstIterateThatIsGoodEnough) {
  run({"solvers.tau=0.01", "stop.max_iterations=40"});
  const Table history = table("history.csv");
  const double level = (history.number(18, "psnr") + history.number(19, "psnr")) / 2;
  Overrides race = {"solvers.tau=0.01", "stop.max_iterations=40", "history=brief",
                    "stop.target_psnr=" + std::to_string(level)};
  run(race);
  EXPECT_EQ(table().text(0, "status"), "target");
  EXPECT_EQ(table().number(0, "iterations"), 19);
  EXPECT_EQ(table().number(0, "seconds_to_psnr"), table().number(0, "seconds"));

  race.emplace_back("stop.target=1e-6");
  run(race);
  EXPECT_EQ(table().number(0, "iterations"), 40);
  EXPECT_EQ(table().number(0, "iterations_to_psnr"), 19);

  race.back() = R"(solvers.tau={"tune": [1e-3, 1]})";
  run(race);
  EXPECT_LT(table().number(0, "iterations_to_psnr"), 5);
  EXPECT_FALSE(exists(results() / "references.csv"));
}

TEST_F(PsnrTargets, EachTuningPictureCanHaveItsOwn) {
  write_image(folder / "flat.npy", Image(16, 20, 0.5));
  Overrides tuned = {R"(solvers.tau={"tune": [0.1, 1]})", "tuning.trials=1",
                     R"(tuning.images=["disc.npy", "flat.npy"])", "tuning.target_psnr=[21, 90]"};
  run(tuned);
  EXPECT_THAT(column("status", "tuning.csv"), testing::ElementsAre("target", "max_iterations"));
  tuned.back() = "tuning.target_psnr=21";
  run(tuned);
  EXPECT_THAT(column("status", "tuning.csv"), testing::ElementsAre("target", "target"));

  EXPECT_THAT(refusal({"tuning.target_psnr=[20, 30]"}), HasSubstr("2 values for 1 pictures"));
  EXPECT_THAT(refusal({"tuning.target_psnr=20", "tuning.target=0.1"}), HasSubstr("keep one"));
  EXPECT_THAT(refusal({"tuning.target_psnr=20", "problem.noise=null"}), HasSubstr("ground truth"));
}

}  // namespace
}  // namespace elastica::experiments
