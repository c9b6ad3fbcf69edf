#pragma once

#include <optional>
#include <string>

#include "experiments/run/results.hpp"
#include "experiments/run/runner.hpp"

namespace elastica::experiments {

/// Makes a case's runs, one at a time, and settles its reference energy. Its long runs and
/// tuning must be done. Reports a step to the scheduler for each run and repetition.
void race(const Config& config, CaseResult& result, Runner& runner, Scheduler& scheduler);

/// The job that `race` begins with for a run; none if its target has no reference energy.
std::optional<Job> first_race_job(const Config& config, const CaseResult& result,
                                  const RunResult& run);

/// What progress and messages call a run.
std::string run_title(const Config& config, const RunResult& run);

inline int repetitions(const Config& config, const CasePlan& plan) {
  return plan.timing == Timing::off ? 1 : config.repetitions;
}

}  // namespace elastica::experiments
