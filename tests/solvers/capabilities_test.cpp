#include <gmock/gmock.h>

#include <set>
#include <string>

#include <elastica/solver_table.hpp>

#include "solvers/continuation/continuation.hpp"
#include "tests/problems/samples.hpp"

namespace elastica {
namespace {

using namespace samples;

/// As a solver of release 0.2 may be: it accepts whatever it is asked about.
class AcceptsAll final : public Solver {
 public:
  std::optional<std::string> refusal(const Problem& /*problem*/) const override {
    return std::nullopt;
  }
  void minimise(const Problem& /*problem*/, Image& /*u*/, Monitor& monitor) const override {
    monitor.stop(Status::converged, "ran");
  }
};

TEST(Capabilities, ASolverThatDeclaresNoneGetsNoOperator) {
  const SolverEntry entry = with_continuation(
      {"mine", "", {}, [](const Parameters&) { return std::make_unique<AcceptsAll>(); }});
  for (const char* continuation : {"off", "on"}) {
    const auto solver = make_solver(entry, {{"continuation", continuation}});
    for (const Problem& problem : every_kind(3, 4)) {
      EXPECT_THAT(solve(problem, *solver, problem.data()).message, testing::StartsWith("ran"));
    }
    const Summary skipped = solve(operator_problem({3, 4}, models()[0], 1), *solver, Image(3, 4));
    EXPECT_EQ(skipped.status, Status::skipped);
    EXPECT_THAT(skipped.message, testing::HasSubstr("operator"));
  }
}

TEST(Capabilities, EverySolverMinimisesAProblemWithAnOperatorOrSkipsIt) {
  std::set<std::string> solved;
  for (const SolverEntry& entry : solver_table()) {
    if (entry.name == "halm") continue;  // test_python_halm.py checks it against its own energy.
    for (const std::uint64_t seed : {1, 2}) {
      const Problem problem =
          operator_problem({4, 5}, {.a = 0.05, .b = 0.01, .epsilon = 0.05}, seed);
      const Summary summary = solve(problem, *make_solver(entry), Image(4, 5),
                                    {.stop = {.max_iterations = 20000, .tolerance = 1e-15}});
      if (summary.status == Status::skipped) continue;
      solved.insert(entry.name);
      for (std::size_t i = 0; i < summary.image.size(); ++i) {
        EXPECT_NEAR(central_difference(problem, summary.image, i), 0, 1e-4) << entry.name;
      }
    }
  }
  EXPECT_THAT(solved,
              testing::IsSupersetOf({"auto", "gradient-descent", "heavy-ball", "ipiano", "lbfgs"}));
}

TEST(Capabilities, AMaskWithNoHolesIsNoMask) {
  const Problem plain(noisy_disc(9, 8), models()[0]);
  const Problem masked = plain.with_data(plain.data(), Mask(9, 8));
  const SolveOptions options{.stop = {.max_iterations = 6}};
  for (const SolverEntry& entry : solver_table()) {
    const auto solver = make_solver(entry);
    EXPECT_TRUE(solve(plain, *solver, plain.data(), options).image ==
                solve(masked, *solver, plain.data(), options).image)
        << entry.name;
  }
}

}  // namespace
}  // namespace elastica
