#include <gmock/gmock.h>

#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include <elastica/solver_table.hpp>

#include "solvers/rivals/parts/vector_ops.hpp"
#include "tests/problems/simd_targets.hpp"
#include "tests/solvers/rival_cases.hpp"

namespace elastica {
namespace {

const Model convex_model{.a = 0.15, .epsilon = 1e-2};
const Model curved_model{.a = 0.13, .b = 0.02, .epsilon = 1e-3};

Summary run_named(const std::string& name, const Problem& problem, const SolveOptions& options,
                  const Parameters& parameters = {}) {
  return solve(problem, *make_solver(name, parameters), problem.data(), options);
}

SolveOptions for_iterations(int count) {
  return {.stop = {.max_iterations = count, .tolerance = 0}};
}

double gradient_norm_at(const Problem& problem, const Image& u) {
  Image gradient;
  problem.gradient(u, gradient);
  return std::sqrt(squared_distance(gradient, Image(u.rows(), u.cols())));
}

// V is strictly convex here, so a point where its gradient vanishes is the one minimiser.
TEST(EverySolver, ReachesTheSameMinimumOfAConvexProblem) {
  for (const bool holes : {false, true}) {
    const Problem problem = noisy_problem(13, 18, convex_model, holes);
    const Summary best = run_named("lbfgs", problem, for_iterations(1000));
    ASSERT_LT(gradient_norm_at(problem, best.image), 1e-6);
    for (const SolverEntry& entry : solver_table()) {
      // These minimise a discretisation of their own.
      if (entry.name == "splitting" || entry.name == "halm") continue;
      SCOPED_TRACE(entry.name);
      const Summary summary =
          run_named(entry.name, problem, {.stop = {.max_iterations = 4000, .tolerance = 1e-15}});
      EXPECT_NEAR(summary.energy, best.energy, 1e-9 * best.energy) << summary.message;
      EXPECT_LT(squared_distance(summary.image, best.image), 1e-7);
    }
  }
}

class Rival : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(All, Rival,
                         testing::Values("ipiano", "gradient-descent", "heavy-ball", "lbfgs"));

TEST_P(Rival, FindsAStationaryPointOfTheElasticaEnergy) {
  const Problem problem = noisy_problem(12, 11, curved_model);
  const Summary summary = run_named(GetParam(), problem, for_iterations(3000));
  EXPECT_LT(gradient_norm_at(problem, summary.image), 1e-5);
  EXPECT_GE(summary.counts.gradients, summary.iterations);
  EXPECT_FALSE(summary.message.empty());
}

TEST_P(Rival, ReachesTheKnownMinimumOfTheSquare) {
  const Problem problem = square_problem(3, {.a = 0.0625, .epsilon = 0.1});
  const Summary summary = solve(problem, *make_solver(GetParam()), random_start(problem, 1, 0.01),
                                for_iterations(2000));
  EXPECT_NEAR(summary.energy, 0.0625 * std::sqrt(0.1), 1e-12);
}

TEST_P(Rival, IsBitIdenticalOnAnyNumberOfThreads) {
  Model kinked = curved_model;
  kinked.fidelity = Fidelity::l1;
  kinked.tv = TvTerm::exact;
  for (const Model& model : {curved_model, kinked}) {
    const Problem problem = noisy_problem(150, 83, model, true);
    SolveOptions options = for_iterations(3);
    const Summary serial = run_named(GetParam(), problem, options);
    for (const int threads : {2, 3, 7}) {
      options.threads = threads;
      EXPECT_TRUE(run_named(GetParam(), problem, options).image == serial.image) << threads;
    }
  }
}

TEST_P(Rival, SaysItHasConvergedAtAMinimiser) {
  for (const int side : {1, 5}) {
    const Problem flat(Image(side, side, 0.5), curved_model);
    const Summary summary = run_named(GetParam(), flat, for_iterations(100));
    EXPECT_EQ(summary.status, Status::converged) << summary.message;
    EXPECT_TRUE(summary.image == flat.data());
  }
}

TEST_P(Rival, ReturnsTheLastIterateWhereverItIsCancelled) {
  const Problem problem = noisy_problem(9, 10, curved_model);
  for (int polls = 1; polls < 16; ++polls) {
    Image last;
    int left = polls;
    SolveOptions options = for_iterations(100);
    options.cancelled = [&] { return --left < 0; };
    options.callback = [&](const Record&, const Image& u) {
      last = u;
      return true;
    };
    const Summary summary = run_named(GetParam(), problem, options);
    EXPECT_EQ(summary.status, Status::cancelled);
    EXPECT_TRUE(summary.image == last);
    EXPECT_LE(summary.energy, problem.energy(problem.data()));
  }
}

TEST_P(Rival, PassesOnExceptionsFromTheCaller) {
  const Problem problem = noisy_problem(9, 10, curved_model);
  for (int polls = 1; polls < 10; ++polls) {
    int left = polls;
    SolveOptions options = for_iterations(100);
    options.cancelled = [&] { return --left == 0 ? throw std::range_error("poll") : false; };
    EXPECT_THROW(run_named(GetParam(), problem, options), std::range_error) << polls;
  }
}

TEST_P(Rival, EndsNoHigherThanItBeganWhateverTheWeights) {
  for (const double a : {0.0, 1e-12, 1e6}) {
    for (const double b : {0.0, 1e-12, 1e6}) {
      for (const TvTerm tv : {TvTerm::smooth, TvTerm::exact}) {
        const Problem problem = noisy_problem(6, 9, {.a = a, .b = b, .tv = tv}, true);
        const Image start = uniform_image(6, 9, 2);
        const Summary summary = solve(problem, *make_solver(GetParam()), start, for_iterations(50));
        EXPECT_NE(summary.status, Status::failed) << summary.message;
        EXPECT_LE(summary.energy, problem.energy(start)) << a << ' ' << b;
      }
    }
  }
}

TEST(SmoothRivals, DescendUntilRoundingStopsThemAndSaySo) {
  const Problem problem = noisy_problem(9, 10, convex_model);
  for (const char* name : {"gradient-descent", "heavy-ball", "lbfgs"}) {
    SolveOptions options = for_iterations(4000);
    options.history = History::energies;
    const Summary summary = run_named(name, problem, options);
    EXPECT_EQ(summary.status, Status::stalled) << name;
    EXPECT_THAT(summary.message, testing::HasSubstr("rounding"));
    for (std::size_t k = 1; k < summary.history.size(); ++k) {
      EXPECT_LE(summary.history[k].energy, summary.history[k - 1].energy) << name;
    }
  }
}

TEST(SmoothRivals, SkipAnEnergyWithKinksAndNameThem) {
  for (const char* name : {"gradient-descent", "heavy-ball", "lbfgs"}) {
    const Summary l1 = run_named(name, noisy_problem(4, 4, {.a = 1, .fidelity = Fidelity::l1}), {});
    EXPECT_EQ(l1.status, Status::skipped);
    EXPECT_THAT(l1.message, testing::HasSubstr("L1"));
    const Summary tv = run_named(name, noisy_problem(4, 4, {.a = 1, .tv = TvTerm::exact}), {});
    EXPECT_THAT(tv.message, testing::HasSubstr("exact TV"));
  }
}

TEST(Lbfgs, ConvergesWithEveryLineSearch) {
  const Problem problem = noisy_problem(12, 11, curved_model);
  for (const char* search : {"armijo", "wolfe", "strong-wolfe", "more-thuente"}) {
    const Summary summary =
        run_named("lbfgs", problem, for_iterations(1000), {{"line_search", search}});
    EXPECT_LT(gradient_norm_at(problem, summary.image), 1e-5) << search;
  }
}

TEST(Lbfgs, FillsHolesHoweverSmallTheWeightsAre) {
  const Problem problem = noisy_problem(12, 11, {.a = 1e-9, .epsilon = 1e-2}, true);
  const Image expected = run_named("ipiano", problem, for_iterations(500)).image;
  EXPECT_LT(squared_distance(run_named("lbfgs", problem, for_iterations(60)).image, expected),
            1e-8);
}

/// A row of `low_count` zeros and then ones, 12 in all.
Image step_row(int low_count) {
  Image row(1, 12, 1);
  std::fill_n(row.data(), low_count, 0.0);
  return row;
}

TEST(IPiano, SolvesExactTvDenoisingWithEitherSplit) {
  const Problem problem(step_row(4), {.a = 0.8, .tv = TvTerm::exact});
  for (const char* split : {"paper", "prox"}) {
    const Summary summary = run_named("ipiano", problem, for_iterations(300), {{"split", split}});
    EXPECT_NEAR(summary.image[0], 0.8 / (2 * 4), 1e-6) << split;  // Plateaus move by a/(2 width).
    EXPECT_NEAR(summary.image[11], 1 - 0.8 / (2 * 8), 1e-6) << split;
    EXPECT_GE(summary.counts.prox_iterations, summary.counts.proxes);
    EXPECT_GE(summary.counts.proxes, summary.iterations);
  }
}

// With L1, a plateau at the edge goes entirely if it is narrower than a, and else stays entirely.
TEST(IPiano, SolvesExactTvWithL1) {
  for (const int width : {2, 3}) {
    const Problem problem(step_row(width),
                          {.a = 2.5, .fidelity = Fidelity::l1, .tv = TvTerm::exact});
    for (const char* acceleration : {"on", "off"}) {
      const Summary summary =
          run_named("ipiano", problem, for_iterations(300), {{"prox_acceleration", acceleration}});
      EXPECT_LT(squared_distance(summary.image, step_row(width == 2 ? 0 : width)), 1e-10);
    }
  }
}

// The first, rough prox leaves every pixel on its data, which is no sign of a minimum.
TEST(IPiano, DoesNotTakeARoughProxForConvergence) {
  Image data(1, 80, 1);
  std::fill_n(data.data(), 2, 0.0);
  for (const double a : {2.05, 2.5}) {
    const Problem problem(data, {.a = a, .fidelity = Fidelity::l1, .tv = TvTerm::exact});
    EXPECT_NEAR(run_named("ipiano", problem, {}).energy, 2, 1e-4);
  }
  const Problem wide(step_row(5), {.a = 0.9, .fidelity = Fidelity::l1, .tv = TvTerm::exact});
  EXPECT_GT(run_named("ipiano", wide, {}).iterations, 1);
}

TEST(VectorOps, MatchTheirFormulasOnEveryTarget) {
  on_every_target([] {
    for (const int cols : {1, 3, 8, 13}) {
      const Image u = uniform_image(37, cols, 1);
      const Image gradient = uniform_image(37, cols, 2);
      const Image previous = uniform_image(37, cols, 3);
      Image next(37, cols);
      const StepMeasure fused = inertial_step(u, 0.3, gradient, 0.7, previous, next, 1);
      double slope = 0;
      for (std::size_t i = 0; i < u.size(); ++i) {
        EXPECT_NEAR(next[i], u[i] - 0.3 * gradient[i] + 0.7 * (u[i] - previous[i]), 1e-15);
        slope += gradient[i] * (next[i] - u[i]);
      }
      for (const StepMeasure& step : {fused, measure_step(u, gradient, next, 1)}) {
        EXPECT_NEAR(step.slope, slope, 1e-12);
        EXPECT_NEAR(step.squared_norm, squared_distance(u, next), 1e-12);
      }
    }
  });
}

}  // namespace
}  // namespace elastica
