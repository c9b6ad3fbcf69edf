#pragma once

#include <vector>

#include "experiments/output/table.hpp"
#include "experiments/run/results.hpp"

namespace elastica::experiments {

/// The columns of runs.csv, with what is known of each run before it is made.
Table planned_runs_table(const Plan& plan);

Table runs_table(const Plan& plan, const std::vector<CaseResult>& results);

/// The median, over the repetitions that did the same work as the first, of the time at which
/// the run finished an iteration. Empty if the case is not timed.
Cell seconds_at(const CaseResult& result, const RunResult& run, std::size_t iteration);

/// Empty for a solver that counts nothing.
Cell work_cell(const Outcome& outcome, double work);

/// (V − V̄)/V̄, where that has a meaning.
Cell gap_cell(double energy, std::optional<double> reference_energy);

/// A solver's key as a column: "solver.<key>" if a problem or a result has that name.
std::string solver_column(const std::string& key, const CasePlan& plan);

}  // namespace elastica::experiments
