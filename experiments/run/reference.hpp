#pragma once

#include <optional>
#include <vector>

#include "experiments/run/results.hpp"

namespace elastica::experiments {

/// One of the plan's long runs, on `spec`: the case itself or its tuning crop.
Job long_run_job(const CasePlan& plan, const CaseSpec& spec, const RunPlan& run);

/// The lowest energy that the outcomes reached, or `lowest` if that is lower still.
std::optional<double> lowest_energy(const std::vector<SharedOutcome>& outcomes,
                                    std::optional<double> lowest = std::nullopt);

}  // namespace elastica::experiments
