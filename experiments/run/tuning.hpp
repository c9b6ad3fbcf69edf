#pragma once

#include <functional>

#include "experiments/run/results.hpp"

namespace elastica::experiments {

using RunJob = std::function<SharedOutcome(const Job&)>;

/// The case as its trials see it.
CaseSpec tuning_crop(const CaseResult& result);

/// Whether the solvers' trials need long runs on the crop.
bool needs_crop_reference(const CasePlan& plan);

/// Sets the case's tuned weights to those that gave the best picture, and records the trials.
void tune_problem(CaseResult& result, const RunJob& run_job);

/// Sets the run's tuned keys to those that reached the target with the least work, or else came
/// nearest to it, and records the trials.
void tune_solver(const CaseResult& result, RunResult& run, const RunJob& run_job);

}  // namespace elastica::experiments
