#pragma once

// What the paper's three DG solvers share.

#include <memory>
#include <vector>

#include <elastica/ordering.hpp>
#include <elastica/solver_table.hpp>

#include "solvers/dg/sweeper.hpp"

namespace elastica {

/// A solver that sweeps. It takes an operator by keeping the residual.
class SweepingSolver : public Solver {
 public:
  Convergence convergence() const final { return Convergence::one_step; }
  Capabilities capabilities() const final { return {.operators = true, .needs_columns = true}; }
};

struct DgOptions {
  double tau = 0.1;
  bool tau_over_lipschitz = false;  ///< The step size is tau / L_max.
  OrderOptions order = {};
  double root_tolerance = 1e-6;
  bool reference_kernel = false;

  static std::vector<ParameterSpec> specs();
  static DgOptions from(const Parameters& parameters);

  SweepSettings first_settings(const Problem& problem) const;
  std::unique_ptr<Sweeper> sweeper(const Problem& problem, const Image& start, int threads) const;
};

struct AdaptOptions {
  double c1 = 0.7;
  double c2 = 0.9;
  double rho = 0.99;
  double lambda = 1.005;

  static std::vector<ParameterSpec> specs();
  static AdaptOptions from(const Parameters& parameters);
};

std::unique_ptr<Solver> make_dg(const DgOptions& options);
std::unique_ptr<Solver> make_dg_adapt(const DgOptions& options, const AdaptOptions& adapt);

std::unique_ptr<Solver> make_dg_auto(bool replace_start);

/// `dg-auto` without its warm-up, for a `u` near a minimum. `hole_width` is that of `Fill`.
void finish_by_sweeps(const Problem& problem, Image& u, Monitor& monitor, int hole_width);

/// Adds a sweep's work to the counts, and passes its result on.
SweepResult counted(const SweepResult& result, const Problem& problem, Monitor& monitor);

/// Ends a run whose last sweep moved nothing.
void stop_at_rest(Monitor& monitor);

}  // namespace elastica
