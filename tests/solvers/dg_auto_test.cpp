#include <gtest/gtest.h>

#include <cmath>
#include <utility>

#include <elastica/solver_table.hpp>

#include "tests/problems/samples.hpp"
#include "tests/problems/simd_targets.hpp"

namespace elastica {
namespace {

using namespace samples;

Summary solve_auto(const Problem& problem, const Image& start, const SolveOptions& options) {
  return solve(problem, *make_solver("dg-auto"), start, options);
}

void expect_monotone(const Problem& problem, const Image& start) {
  const Summary summary =
      solve_auto(problem, start,
                 {.stop = {.max_iterations = 150, .tolerance = 0}, .history = History::energies});
  EXPECT_NE(summary.status, Status::failed);
  for (std::size_t i = 1; i < summary.history.size(); ++i) {
    ASSERT_LE(summary.history[i].energy, summary.history[i - 1].energy * (1 + 1e-14)) << i;
  }
}

TEST(DgAuto, IsMonotoneOnEveryModelSizeAndTarget) {
  on_every_target([] {
    std::uint64_t seed = 0;
    for (const Model& model : models()) {
      for (const auto& [rows, cols] : {std::pair{1, 1}, {1, 9}, {4, 3}, {5, 5}, {17, 14}}) {
        SCOPED_TRACE(++seed);
        const Problem problem = random_problem(rows, cols, model, seed);
        expect_monotone(problem, problem.data());
      }
    }
  });
}

TEST(DgAuto, IsMonotoneFromItsOwnAnswerAndAtExtremeScales) {
  const Problem problem(noisy_disc(12, 15), models()[3]);
  expect_monotone(problem,
                  solve_auto(problem, problem.data(), {.stop = {.tolerance = 1e-14}}).image);
  for (const double scale : {1e-30, 1e-6, 255.0, 1e40}) {
    Image data = noisy_disc(12, 15);
    for (double& value : data.values()) value *= scale;
    expect_monotone({data, {.a = 0.13 * scale, .b = 0.02 * scale, .epsilon = 1e-4 * scale * scale}},
                    data);
    expect_monotone({data, models()[0]}, data);
  }
}

TEST(DgAuto, FinishesInDouble) {
  const Problem problem(noisy_disc(30, 40), models()[0]);
  const Summary summary = solve_auto(problem, problem.data(), {.stop = {.tolerance = 1e-26}});
  Image gradient;
  problem.gradient(summary.image, gradient);
  EXPECT_EQ(summary.status, Status::converged);
  EXPECT_LT(max_difference(gradient, Image(30, 40)), 1e-10);
}

TEST(DgAuto, EndsAsLowAsALongRunOfDg) {
  for (const Model& model : models()) {
    const Problem problem(noisy_disc(24, 24), model);
    const double lowest =
        solve(problem, *make_solver("dg", {{"tau", 0.1 / model.scale()}}), problem.data()).energy;
    EXPECT_LT(solve_auto(problem, problem.data(), {}).energy, lowest * (1 + 5e-4));
  }
}

TEST(DgAuto, SolvesTheSquareFromARandomStart) {
  const Problem problem = square_problem(6, {.a = 1.0 / 16, .epsilon = 0.1});
  const Summary summary =
      solve_auto(problem, random_start(problem, 1), {.stop = {.max_iterations = 3}});
  EXPECT_NEAR(summary.energy, std::sqrt(0.1) / 16, 1e-15);
}

TEST(DgAuto, LeavesAMinimumAlone) {
  for (const Model& model : {Model{}, models()[0], models()[5]}) {
    const Problem problem(Image(6, 7, 0.1), model);
    const Summary summary = solve_auto(problem, problem.data(), {});
    EXPECT_EQ(summary.status, Status::converged);
    EXPECT_EQ(summary.image, problem.data());
  }
}

TEST(DgAuto, DependsOnNeitherThreadsNorMeasurements) {
  const Problem problem(disc(140, 110), {.a = 1e-5, .b = 1e-5}, random_loss(140, 110, 0.9, 1));
  const StopRule rule{.max_iterations = 8};
  const Image serial = solve_auto(problem, problem.data(), {.stop = rule}).image;
  for (const int threads : {2, 3, 7}) {
    const SolveOptions options{.stop = rule, .threads = threads, .history = History::full};
    EXPECT_TRUE(solve_auto(problem, problem.data(), options).image == serial) << threads;
  }
}

}  // namespace
}  // namespace elastica
