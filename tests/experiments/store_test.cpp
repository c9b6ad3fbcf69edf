#include <elastica/verify.hpp>

#include "tests/experiments/workbench.hpp"

namespace elastica::experiments {
namespace {

namespace fs = std::filesystem;

using Resume = Workbench;

Overrides tuned_race(const std::string& more) {
  return {R"(solvers=[{"type": "dg", "tau": {"tune": [0.01, 1]}}, {"type": "lbfgs"}])",
          "tuning.size=12",
          "tuning.trials=3",
          "stop.target=1e-2",
          "stop.max_iterations=50",
          more};
}

TEST_F(Resume, ASecondCallComputesNothingAndWritesTheSameCsv) {
  const RunReport first = run(tuned_race("repetitions=2"));
  const Table runs = table();
  fs::remove_all(results());
  const RunReport second = run(tuned_race("repetitions=2"));
  EXPECT_EQ(second.computed, 0);
  EXPECT_EQ(second.reused, first.computed);
  EXPECT_EQ(table().rows, runs.rows);
  EXPECT_TRUE(exists(results() / "images/r002.npy"));

  EXPECT_EQ(run(tuned_race("repetitions=3")).computed, 2);
  options.force = true;
  EXPECT_EQ(run(tuned_race("repetitions=2")).computed, first.computed);
}

TEST_F(Resume, ReorderingOrAddingRecomputesNothingElse) {
  run({"solvers.tau=[0.1,0.2]", "solvers.ordering=random", "stop.target=1e-3"});
  EXPECT_EQ(run({"solvers.tau=[0.2,0.1]", "solvers.ordering=random", "stop.target=1e-3",
                 "solvers.label=new"})
                .computed,
            0);
  EXPECT_EQ(
      run({"solvers.tau=[0.3,0.2,0.1]", "solvers.ordering=random", "stop.target=1e-3"}).computed,
      1);
}

TEST_F(Resume, AllThatDecidesARunIsInItsKey) {
  run();
  for (const char* change :
       {"seed=2", "threads=2", "problem.a=0.2", "problem.b=0", "problem.epsilon=1",
        "problem.tv=exact", "problem.fidelity=l1", "problem.noise.sigma=0.2", "problem.size=12",
        "problem.start=black", "problem.start=disc.npy", "problem.truth=disc.npy", "solvers.tau=1",
        "solvers.type=dg-adapt", "stop.max_iterations=6", "stop.tolerance=0.1",
        "stop.max_seconds=100"}) {
    EXPECT_EQ(run({change}).computed, 1) << change;
  }
  fs::copy_file(folder / "disc.npy", folder / "renamed.npy");
  EXPECT_EQ(run({"problem.image=renamed.npy"}).computed, 0);
  write_image(folder / "disc.npy", Image(16, 20, 0.5));
  EXPECT_EQ(run().computed, 1);
}

TEST_F(Resume, AFailedRunStopsNoOtherAndIsNotStored) {
  EXPECT_EQ(run({"problem.a=[1e308,0.1]"}).failed, 1);
  EXPECT_THAT(column("status"), ElementsAre("failed", "max_iterations"));
  EXPECT_EQ(run({"problem.a=[1e308,0.1]"}).computed, 1);
}

TEST_F(Resume, ADamagedEntryIsComputedAgain) {
  run();
  for (const auto& entry : fs::recursive_directory_iterator(options.out / ".store/v1")) {
    if (!entry.is_regular_file()) continue;
    std::string bytes(MappedFile(entry.path()).bytes());
    bytes[bytes.size() - 3] ^= 1;
    write_file(entry.path(), bytes);
  }
  EXPECT_EQ(run().computed, 1);
}

TEST_F(Resume, CancellingCostsOnlyTheRunInHand) {
  const Overrides overrides = {R"(problem=[{"type": "square", "level": 3, "a": 1},
      {"type": "square", "level": 8, "a": 1, "stop": {"max_iterations": 1e9, "tolerance": 0}}])"};
  bool one_done = false;
  options.observer.message = [&](const std::string&) { one_done = true; };
  options.observer.cancelled = [&] { return one_done; };
  EXPECT_TRUE(run(overrides).cancelled);
  EXPECT_FALSE(exists(results() / "runs.csv"));

  options.observer = {};
  options.collect = true;
  EXPECT_THAT(run(overrides).missing, ElementsAre(HasSubstr("r002")));
}

TEST_F(Resume, FilesOfAnEarlierPlanGoButTheUsersStay) {
  run({"solvers.tau=[1,2]", "table.rows=a"});
  write_file(results() / "images/r002-notes.txt", "mine");
  run();
  EXPECT_FALSE(exists(results() / "images/r002.png"));
  EXPECT_FALSE(exists(results() / "table.csv"));
  EXPECT_TRUE(exists(results() / "images/r002-notes.txt"));
}

TEST_F(Resume, CollectedShardsEqualAnUnshardedRun) {
  const Overrides overrides = tuned_race("problem.a=[0.1,0.2,0.3]");
  run(overrides);
  const fs::path whole = options.out;
  options.out = folder / "shards";
  const auto run_shard = [&](std::optional<Shard> shard) {
    options.shard = shard;
    options.collect = !shard;
    return run(overrides);
  };
  run_shard(Shard{1, 2});
  EXPECT_THAT(run_shard(std::nullopt).missing, ElementsAre(HasSubstr("r003"), HasSubstr("r004")));
  EXPECT_THAT(column("case"), ElementsAre("c001", "c001", "c003", "c003"));
  run_shard(Shard{2, 2});
  const RunReport collected = run_shard(std::nullopt);
  EXPECT_THAT(collected.missing, IsEmpty());
  EXPECT_EQ(collected.computed, 0);
  EXPECT_THAT(verify_results(whole, {.against = options.out}).at(0).differences, IsEmpty());
}

}  // namespace
}  // namespace elastica::experiments
