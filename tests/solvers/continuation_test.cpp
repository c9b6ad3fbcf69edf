#include <gtest/gtest.h>

#include <string>
#include <tuple>
#include <vector>

#include <elastica/solver_table.hpp>

#include "solvers/continuation/continuation.hpp"
#include "solvers/continuation/pyramid.hpp"
#include "tests/solvers/rival_cases.hpp"

namespace elastica {
namespace {

class WithContinuation : public testing::TestWithParam<std::string> {
 protected:
  static Summary run(const Problem& problem, const char* continuation, const StopRule& rule) {
    return solve(problem, *make_solver(GetParam(), {{"continuation", continuation}}),
                 problem.data(), {.stop = rule});
  }
};

TEST_P(WithContinuation, EndsAtTheMinimumOfTheProblemItself) {
  for (const bool holes : {false, true}) {
    const Problem problem = noisy_problem(12, 14, {.a = 0.02, .epsilon = 1e-5}, holes);
    const StopRule rule{.max_iterations = 20000, .tolerance = 1e-13};
    const double lowest = solve(problem, *make_solver("dg-auto"), problem.data(), {rule}).energy;
    EXPECT_NEAR(run(problem, "on", rule).energy, lowest, 1e-6 * lowest);
  }
}

TEST_P(WithContinuation, GetsFurtherInWideHolesAndAtASmallEpsilon) {
  const StopRule rule{.max_iterations = 30, .tolerance = 0};
  const Problem holes(samples::disc(40, 40), {.a = 0.01, .b = 0.01}, random_loss(40, 40, 0.95, 1));
  const Problem stiff(samples::noisy_disc(24, 24), {.a = 0.13, .b = 0.02, .epsilon = 1e-8});
  std::vector problems{holes};
  if (!GetParam().starts_with("dg")) problems.push_back(stiff);  // Early sweeps do not mind ε.
  for (const Problem& problem : problems) {
    const Summary continued = run(problem, "on", rule);
    EXPECT_EQ(continued.iterations, 30);
    EXPECT_LT(continued.energy, run(problem, "off", rule).energy);
  }
}

INSTANTIATE_TEST_SUITE_P(Solvers, WithContinuation,
                         testing::Values("dg", "dg-adapt", "gradient-descent", "heavy-ball",
                                         "ipiano", "lbfgs"));

TEST(EasierModels, TakePlainTvAndThenLowerEpsilon) {
  const auto stages =
      easier_models({.a = 1, .b = 2, .epsilon = 1e-4},
                    {.first_epsilon = 1e-2, .plain_stages = 1, .plain_weight = 0.5});
  ASSERT_EQ(stages.size(), 3U);
  EXPECT_EQ(std::tuple(stages[0].a, stages[0].b, stages[0].epsilon), std::tuple(2.0, 0.0, 1e-2));
  EXPECT_EQ(std::tuple(stages[1].a, stages[1].b, stages[1].epsilon), std::tuple(1.0, 2.0, 1e-2));
  EXPECT_DOUBLE_EQ(stages[2].epsilon, 1e-3);

  const auto slowing =
      easier_models({.epsilon = 0.1}, {.first_epsilon = 8, .fall = 4, .slowing = 1});
  EXPECT_DOUBLE_EQ(slowing.at(1).epsilon, 2);
  EXPECT_DOUBLE_EQ(slowing.at(2).epsilon, 1);
}

TEST(Pyramid, AveragesWhatIsKnown) {
  Image data(2, 5, 1.0);
  data(0, 0) = 4;
  Mask missing(2, 5);
  missing(1, 1) = missing(0, 4) = missing(1, 4) = 1;
  const Problem coarse = coarsened({data, {.a = 1}, missing});
  EXPECT_EQ(coarse.data()(0, 0), 2);
  EXPECT_EQ(coarse.data()(0, 1), 1);
  EXPECT_EQ(coarse.missing()(0, 1), 0);
  EXPECT_EQ(coarse.missing()(0, 2), 1);
}

}  // namespace
}  // namespace elastica
