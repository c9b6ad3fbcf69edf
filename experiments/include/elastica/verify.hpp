#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <elastica/experiment.hpp>

namespace elastica {

struct VerifyOptions {
  /// Results to compare with, in place of running the experiments again.
  std::optional<std::filesystem::path> against = std::nullopt;
  /// Take only this many cases of each experiment: those whose runs took the fewest iterations
  /// times pixels.
  std::optional<int> sample = std::nullopt;
  int threads = 0;  ///< As in RunOptions.
  Observer observer = {};
  std::vector<SolverEntry> solvers = {};  ///< Those outside the table that the results name.
  int jobs = 0;                           ///< As in RunOptions.
};

struct VerifyReport {
  std::string name;
  int runs = 0;       ///< How many were compared.
  bool exact = true;  ///< False where the processors round differently, so tolerances applied.
  std::vector<std::string> differences;
  bool cancelled = false;  ///< If so, this is the last report.
  /// Empty if one build made both sets of results; else it names the two.
  std::string other_code = {};
  bool within_tolerances = false;  ///< Whether other code agrees as another SIMD target must.
};

/// Checks the results of one experiment, or of a folder of them, and changes nothing there.
/// docs/reference/harness.md says what must agree. Throws InputError if there are no results.
std::vector<VerifyReport> verify_results(const std::filesystem::path& folder,
                                         const VerifyOptions& options = {});

}  // namespace elastica
