#pragma once

#include <vector>

#include <elastica/problem.hpp>

#include "experiments/output/table.hpp"
#include "experiments/run/results.hpp"
#include "experiments/run/store.hpp"

namespace elastica::experiments {

/// The paper's L_max at `u`: the largest norm of a row of V's Hessian, by finite differences.
/// The problem must have no operator.
double measured_lipschitz(const Problem& problem, const Image& u);

/// That constant at the start and at the end of each run on a problem without an operator.
Table lipschitz_table(const std::vector<CaseResult>& results, const Store& store);

}  // namespace elastica::experiments
