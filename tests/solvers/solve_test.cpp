#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include <elastica/error.hpp>
#include <elastica/solver_table.hpp>

#include "tests/problems/samples.hpp"

namespace elastica {
namespace {

/// V = Σ (u − 1)² on four pixels. From black, each DG sweep with τ = 1/3 halves the error.
Summary halving(const SolveOptions& options) {
  return solve(Problem(Image(2, 2, 1), {}), *make_solver("dg", {{"tau", 1.0 / 3}}), Image(2, 2),
               options);
}

TEST(Solve, RecordsTheClosedForm) {
  const Summary summary = halving({.stop = {.max_iterations = 5}, .history = History::full});
  EXPECT_EQ(summary.status, Status::max_iterations);
  ASSERT_EQ(summary.history.size(), 6U);
  for (const Record& record : summary.history) {
    const double error = std::pow(0.5, record.iteration);
    EXPECT_NEAR(record.energy, 4 * error * error, 1e-12);
    EXPECT_NEAR(*record.gradient_norm, 4 * error, 1e-12);
    EXPECT_NEAR(record.step_norm.value_or(2), 2 * error, 1e-12);
  }
}

TEST(Solve, StopsAtTheFirstRuleThatHolds) {
  const auto outcome = [](const StopRule& rule) {
    const Summary summary = halving({.stop = rule});
    EXPECT_NEAR(summary.image[0], 1 - std::pow(0.5, summary.iterations), 1e-12);
    EXPECT_NEAR(summary.energy, 4 * std::pow(0.25, summary.iterations), 1e-12);
    return std::pair{summary.status, summary.iterations};
  };
  EXPECT_EQ(outcome({.target_energy = 0.1}), std::pair(Status::target, 3));
  EXPECT_EQ(outcome({.target_energy = 4}), std::pair(Status::target, 0));
  EXPECT_EQ(outcome({.tolerance = 0.02}), std::pair(Status::converged, 4));
  EXPECT_EQ(outcome({.max_seconds = 0}), std::pair(Status::timeout, 1));
  EXPECT_EQ(outcome({.max_iterations = 0}), std::pair(Status::max_iterations, 0));
}

TEST(Solve, CanBeCancelled) {
  const Summary summary = halving(
      {.callback = [](const Record& record, const Image&) { return record.iteration < 2; }});
  EXPECT_EQ(summary.status, Status::cancelled);
  EXPECT_EQ(summary.iterations, 2);
  EXPECT_EQ(halving({.cancelled = [] { return true; }}).status, Status::cancelled);
}

TEST(Solve, RefusesBadInput) {
  EXPECT_THROW(halving({.stop = {.tolerance = -1}}), InputError);
  EXPECT_THROW(halving({.stop = {.target_energy = std::nan("")}}), InputError);
  EXPECT_THROW(halving({.threads = 0}), InputError);
  EXPECT_THROW(make_solver("newton"), InputError);
  for (const Parameters& bad :
       {Parameters{{"tau", 0.0}}, Parameters{{"tau", "big"}}, Parameters{{"taux", 1.0}},
        Parameters{{"blocks", 1.5}}, Parameters{{"kernel", "gpu"}}, Parameters{{"c1", 0.95}}}) {
    EXPECT_THROW(make_solver("dg-adapt", bad), InputError);
  }
}

// On this V the decrease condition reads 1/(1 + τ) ≥ c₁, and the other (1 − τ)/(1 + τ) ≤ c₂.
TEST(DgAdapt, GrowsAShortStepAndShrinksALongOne) {
  const auto second_tau = [](const std::string& solver, Parameters parameters) {
    parameters.insert({{"lambda", 2.0}, {"rho", 0.5}});
    const Summary summary =
        solve(Problem(Image(2, 2, 1), {}), *make_solver(solver, parameters), Image(2, 2),
              {.stop = {.max_iterations = 2}, .history = History::energies});
    return *summary.history.at(2).tau;
  };
  EXPECT_EQ(second_tau("dg-adapt", {{"tau", 0.4}}), 0.8);
  EXPECT_EQ(second_tau("dg-adapt", {{"tau", 0.5}}), 0.25);
  EXPECT_EQ(second_tau("dg-adapt", {{"tau", 0.02}, {"c1", 0.99}, {"c2", 0.999}}), 0.01);
  EXPECT_EQ(second_tau("dg-parallel", {{"tau", 0.5}, {"adapt", "yes"}}), 0.25);
  EXPECT_EQ(second_tau("dg-parallel", {{"tau", 0.5}}), 0.5);
}

}  // namespace
}  // namespace elastica
