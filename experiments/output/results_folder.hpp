#pragma once

#include <filesystem>
#include <vector>

#include "experiments/output/table.hpp"
#include "experiments/run/results.hpp"

namespace elastica::experiments {

/// Writes all of an experiment's files, each whole or not at all, and one process at a time.
/// `runs` is the content of runs.csv. Throws std::system_error.
void write_results(const std::filesystem::path& folder, const Plan& plan,
                   const std::vector<CaseResult>& results, const Table& runs, const Store& store);

}  // namespace elastica::experiments
