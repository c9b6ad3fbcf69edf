#pragma once

#include <vector>

#include "experiments/run/results.hpp"

namespace elastica::experiments {

/// Takes some of a plan's cases through its stages: the tuning of weights, the long runs, the
/// tuning of solvers (each as untimed jobs side by side), then the timed runs, one at a time.
std::vector<CaseResult> execute(const Plan& plan, const std::vector<const CasePlan*>& cases,
                                Runner& runner, Crew& crew);

}  // namespace elastica::experiments
