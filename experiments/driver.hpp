#pragma once

#include <vector>

#include <elastica/experiment.hpp>

#include "experiments/plan/plan.hpp"

namespace elastica::experiments {

/// Throws InputError, naming the config's file.
Plan checked_plan(const ConfigSource& source, const RunOptions& options);

/// Runs some of the plan's cases and, unless they are a shard, writes their results.
RunReport run_cases(const Plan& plan, const std::vector<const CasePlan*>& cases,
                    const RunOptions& options);

}  // namespace elastica::experiments
