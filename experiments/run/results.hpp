#pragma once

#include <optional>
#include <vector>

#include "experiments/plan/plan.hpp"
#include "experiments/run/runner.hpp"

namespace elastica::experiments {

struct Trial {
  std::vector<double> values;  ///< Of the tuned keys.
  SharedOutcome outcome;
  std::optional<double> reference_energy = std::nullopt;  ///< Of the crop that it ran on.
  bool chosen = false;
};

struct RunResult {
  const RunPlan* plan = nullptr;
  SolverSpec solver;  ///< After tuning.
  std::vector<Trial> trials = {};
  std::vector<SharedOutcome> repetitions = {};
  bool missing = false;  ///< From the store, while collecting.

  const Outcome& outcome() const { return *repetitions.front(); }
};

struct CaseResult {
  const CasePlan* plan = nullptr;
  CaseSpec spec;  ///< After tuning.
  std::vector<Trial> trials = {};
  std::vector<SharedOutcome> long_runs = {};  ///< In the order of the plan's.
  std::optional<double> reference_energy = std::nullopt;
  std::vector<RunResult> runs = {};
  bool missing = false;
};

/// The energy that a run must reach to be within `gap` of V̄.
inline double energy_at_gap(double reference_energy, double gap) {
  return (1 + gap) * reference_energy;
}

}  // namespace elastica::experiments
