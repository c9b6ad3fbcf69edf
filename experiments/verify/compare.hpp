#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "experiments/output/table.hpp"

namespace elastica::experiments {

struct ComparisonRules {
  bool exact = true;                           ///< Else within the tolerances between SIMD targets.
  std::optional<std::set<std::string>> cases;  ///< The ids of those to compare; else all.
};

struct Comparison {
  int runs = 0;
  std::vector<std::string> differences;
};

/// Compares two folders of one experiment in all but times and thread counts.
Comparison compare_results(const std::filesystem::path& first, const std::filesystem::path& second,
                           const ComparisonRules& rules);

/// Empty if the file is absent.
Table read_table(const std::filesystem::path& path);

}  // namespace elastica::experiments
