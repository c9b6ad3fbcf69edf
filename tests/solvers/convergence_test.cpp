// What the stop rule takes for convergence, for each kind of solver.
#include <gtest/gtest.h>

#include <memory>
#include <set>
#include <utility>

#include <elastica/solver_table.hpp>

#include "solvers/continuation/continuation.hpp"
#include "tests/problems/samples.hpp"

namespace elastica {
namespace {

/// Takes a step down the gradient at the listed iterations, and rests at all others.
class Pausing : public Solver {
 public:
  explicit Pausing(std::set<int> moves) : moves_(std::move(moves)) {}

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    Image gradient;
    for (int iteration = 1;; ++iteration) {
      if (moves_.contains(iteration)) {
        problem.gradient(u, gradient);
        for (std::size_t i = 0; i < u.size(); ++i) u[i] -= 0.01 * gradient[i];
      }
      if (!monitor.proceed({})) return;
    }
  }

 private:
  std::set<int> moves_;
};

class Declaring final : public Pausing {
 public:
  Declaring(std::set<int> moves, Convergence kind) : Pausing(std::move(moves)), kind_(kind) {}
  Convergence convergence() const override { return kind_; }

 private:
  Convergence kind_;
};

Summary on_disc(const Solver& solver) {
  const Problem problem(samples::noisy_disc(8, 9), {.a = 0.1, .epsilon = 1e-6});
  return solve(problem, solver, problem.data(), {.stop = {.max_iterations = 200}});
}

TEST(Convergence, ASolverThatDeclaresNothingMayRestForNineteenIterations) {
  const Summary summary = on_disc(Pausing({20, 40, 61}));
  EXPECT_EQ(summary.status, Status::converged);
  EXPECT_EQ(summary.iterations, 60);
}

TEST(Convergence, ASolverMayAskForOneStepOrForItsOwnTest) {
  EXPECT_EQ(on_disc(Declaring({1, 2, 4}, Convergence::one_step)).iterations, 3);
  EXPECT_EQ(on_disc(Declaring({}, Convergence::own_test)).status, Status::max_iterations);
}

TEST(Convergence, EveryBuiltInSolverDeclaresItsKindAndKeepsItUnderContinuation) {
  for (const SolverEntry& entry : solver_table()) {
    const bool own = entry.name == "splitting" || entry.name == "halm";
    const Convergence expected = own ? Convergence::own_test : Convergence::one_step;
    EXPECT_EQ(make_solver(entry)->convergence(), expected) << entry.name;
    const auto continued = make_solver(with_continuation(entry), {{"continuation", "on"}});
    EXPECT_EQ(continued->convergence(), expected) << entry.name;
  }
}

// The stages are at ε = 1e-4 and 1e-5, and a stage looks at V after every four iterations.
TEST(Convergence, AStageOfContinuationWaitsForTheFirstMove) {
  const auto iterations = [](const std::set<int>& moves) {
    const auto make = [&](const Parameters&) { return std::make_unique<Pausing>(moves); };
    return on_disc(
               *make_solver(with_continuation({"mine", "", {}, make}), {{"continuation", "on"}}))
        .iterations;
  };
  EXPECT_EQ(iterations({1}), 8 + 8 + 21);
  EXPECT_EQ(iterations({10}), 16 + 16 + 30);
  EXPECT_EQ(iterations({}), 20 + 20 + 20);
}

}  // namespace
}  // namespace elastica
