#pragma once

// Keys and messages that several rivals share.

#include <elastica/solver_table.hpp>

namespace elastica {

ParameterSpec momentum_parameter(double default_value);
ParameterSpec growth_parameter(double default_value);

/// A solver that needs ∇V everywhere, and nothing else of the problem.
class SmoothSolver : public Solver {
 public:
  Convergence convergence() const final { return Convergence::one_step; }
  Capabilities capabilities() const final {
    return {.l1 = false, .exact_tv = false, .operators = true};
  }
};

/// Ends a run that found no way down: converged at a `stationary` point, else stalled.
void stop_without_descent(Monitor& monitor, bool stationary);

/// Ends a run that was interrupted before its iteration found a step; the monitor says why.
void stop_in_mid_iteration(Monitor& monitor);

}  // namespace elastica
