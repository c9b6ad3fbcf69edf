#pragma once

#include <list>
#include <vector>

#include "experiments/run/results.hpp"
#include "experiments/run/runner.hpp"

namespace elastica::experiments {

/// Some of a plan's cases on their way to results.
struct Execution {
  Execution(const Plan& of, const std::vector<const CasePlan*>& cases, RunContext& context);

  const Plan& plan;
  Runner runner;
  std::vector<CaseResult> results;
};

/// Does all that comes before the races: the tuning of weights, the long runs and the tuning of
/// solvers. It takes all configs at once, so that no core waits for one config's last search.
void prepare_races(std::list<Execution>& executions, Scheduler& scheduler);

/// The runs that are only counted, then those timed side by side, then those timed alone.
void run_races(Execution& execution, Scheduler& scheduler);

}  // namespace elastica::experiments
