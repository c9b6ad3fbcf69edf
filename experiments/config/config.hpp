#pragma once

#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <elastica/experiment.hpp>

#include "experiments/config/settings.hpp"

namespace elastica::experiments {

enum class Timing {
  alone,   ///< One run at a time.
  shared,  ///< Cases side by side.
  off,     ///< Runs side by side, and no times.
};

std::string to_string(Timing timing);

enum class HistoryDetail {
  full,
  sparse,  ///< Fewer rows.
  brief,   ///< Those, without the norms.
  none,    ///< The first and the last.
};

/// One entry of `problem`, with its grids spelled out and the top level's keys merged in.
struct ProblemGrid {
  std::string path;             ///< In the config, for messages.
  std::vector<Settings> cases;  ///< With "seed".
  std::vector<Settings> solvers;
  Settings stop;
  std::optional<Settings> reference;
  std::vector<Settings> reference_solvers;
  Settings tuning;
  std::optional<Settings> tuning_solver;
  std::vector<std::string> tuning_images;
  std::vector<double> tuning_psnrs;
  Timing timing = Timing::alone;
};

/// Each names columns of runs.csv.
struct Pivot {
  std::vector<std::string> rows = {"case_label"};
  std::vector<std::string> columns = {"series"};
  std::vector<std::string> values = {"status",      "iterations",  "seconds",
                                     "seconds_min", "seconds_max", "gap"};
};

/// A checked config, free of JSON.
struct Config {
  std::filesystem::path file;
  std::string text;  ///< As JSON in standard spelling, after the overrides.
  std::string name;
  int repetitions = 1;
  double repetition_seconds = std::numeric_limits<double>::infinity();
  std::vector<ProblemGrid> problems;
  std::optional<Pivot> table;
  std::vector<std::string> save = {"npy", "png", "inputs"};
  HistoryDetail history = HistoryDetail::full;

  bool wants_norms() const {
    return history == HistoryDetail::full || history == HistoryDetail::sparse;
  }

  /// What its paths are relative to.
  std::filesystem::path folder() const { return file.has_parent_path() ? file.parent_path() : "."; }
};

/// Reads, overrides, checks and expands a config. Throws InputError, without the file's name.
Config load_config(const ConfigSource& source, const RunOptions& options);

}  // namespace elastica::experiments
