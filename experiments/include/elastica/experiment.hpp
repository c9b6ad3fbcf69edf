#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <elastica/solver_table.hpp>

namespace elastica {

/// A config, as docs/reference/config.md describes it.
struct ConfigSource {
  /// Its stem is the default name, and paths in the config are relative to its folder.
  std::filesystem::path file;
  /// JSON to take in place of the file's content. The file need not exist then.
  std::optional<std::string> text = std::nullopt;
};

/// Every `count`-th case, from the `index`-th (counted from 1).
struct Shard {
  int index = 1;
  int count = 1;
};

/// The caller's view of long work. All three are called on the calling thread alone.
struct Observer {
  /// The part of the present stage that is done, from 0 to 1, and what is running.
  std::function<void(double fraction, const std::string& activity)> progress = nullptr;
  /// A line for the log, such as a finished run.
  std::function<void(const std::string& line)> message = nullptr;
  /// Polled ten times a second; true ends the work. Finished runs stay in the store.
  std::function<bool()> cancelled = nullptr;
};

struct RunOptions {
  std::filesystem::path out = "out";
  int threads = 0;  ///< For untimed work, and for runs whose config has none. 0 is all cores.
  std::string profile = {};                   ///< One of the config's `profiles`.
  std::vector<std::string> overrides = {};    ///< Each "KEY=VALUE", applied after the profile.
  bool force = false;                         ///< Recompute what the store already holds.
  std::optional<Shard> shard = std::nullopt;  ///< Fill the store for these cases; write no CSV.
  bool collect = false;                       ///< Compute nothing; write what the store holds.
  Observer observer = {};
  /// Solvers beside those of the table. One that a config lists nowhere runs on all its problems.
  std::vector<SolverEntry> solvers = {};
  int jobs = 0;  ///< The most solver calls at once, where they need not run alone. 0 is `threads`.
};

struct RunReport {
  std::string name;
  std::filesystem::path folder;      ///< Holds runs.csv and the rest.
  int computed = 0;                  ///< Solver runs made, with references, trials and repetitions.
  int reused = 0;                    ///< Those taken from the store.
  int failed = 0;                    ///< Rows with the status `failed`.
  std::vector<std::string> missing;  ///< The runs that `collect` did not find.
  bool cancelled = false;            ///< If so, this is the last report and nothing was written.
  std::string summary;               ///< A short table of the results, as text.
};

/// Checks all the configs, then runs them and writes `out`/<name>/. Throws InputError for a bad
/// config, and std::runtime_error if the results cannot be written.
std::vector<RunReport> run_configs(const std::vector<ConfigSource>& configs,
                                   const RunOptions& options = {});

struct PlanReport {
  std::string name;
  int cases = 0;
  int runs = 0;
  int threads = 0;      ///< The most that any run uses.
  std::string summary;  ///< A table of the runs, as text.
};

/// Checks the configs and says what `run_configs` would run. Writes nothing. Throws InputError.
std::vector<PlanReport> plan_configs(const std::vector<ConfigSource>& configs,
                                     const RunOptions& options = {});

/// The JSON Schema of a config, with the keys of every solver in the table.
std::string config_schema();

}  // namespace elastica
