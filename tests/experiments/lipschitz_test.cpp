#include <algorithm>
#include <cmath>

#include "experiments/output/tables/lipschitz_table.hpp"
#include "tests/experiments/workbench.hpp"

namespace elastica::experiments {
namespace {

using Lipschitz = Workbench;

TEST_F(Lipschitz, OfTvOnAFlatStartHasItsClosedForm) {
  run({"problem.b=0", "problem.start=black", "save=lipschitz"});
  const Table found = table("lipschitz.csv");
  // With c = a/√ε = 1, a row of the Hessian is 2 + 4c and four times −c.
  EXPECT_NEAR(found.number(0, "at_start"), std::sqrt(6 * 6 + 4), 1e-6);
  EXPECT_LT(found.number(0, "at_end"), found.number(0, "at_start"));

  run();
  EXPECT_FALSE(exists(results() / "lipschitz.csv"));
}

TEST_F(Lipschitz, OfElasticaIsThatOfTheWholeHessian) {
  const Problem problem(disc(), Model{.a = 0.1, .b = 0.3, .epsilon = 1e-2});
  Image u = disc();
  for (std::size_t i = 0; i < u.size(); ++i) u[i] += 0.1 * std::sin(static_cast<double>(i * i));

  constexpr double step = 1e-8;
  Image gradient;
  Image moved_gradient;
  problem.gradient(u, gradient);
  double largest = 0;
  for (std::size_t i = 0; i < u.size(); ++i) {
    Image moved = u;
    moved[i] += step;
    problem.gradient(moved, moved_gradient);
    double square = 0;
    for (std::size_t j = 0; j < u.size(); ++j)
      square += std::pow((moved_gradient[j] - gradient[j]) / step, 2);
    largest = std::max(largest, std::sqrt(square));
  }
  EXPECT_NEAR(measured_lipschitz(problem, u) / largest, 1, 1e-5);
}

}  // namespace
}  // namespace elastica::experiments
