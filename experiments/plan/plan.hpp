#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <elastica/solver_table.hpp>

#include "experiments/config/config.hpp"
#include "experiments/plan/case_spec.hpp"

namespace elastica::experiments {

struct SolverSpec {
  std::string type;
  Parameters parameters;  ///< All that the solver has.
};

struct TunedKey {
  std::string name;
  TuningRange range;
  bool whole = false;
};

struct RunPlan {
  std::string id;
  std::string series;  ///< Unique within the case.
  Settings given;
  SolverSpec solver;
  std::vector<TunedKey> tuned;
  int threads = 1;
};

struct ReferencePlan {
  std::optional<double> known_energy;
  bool wanted = false;  ///< Whether the case itself gets long runs; a tuning crop always does.
  std::vector<RunPlan> runs;
  int max_iterations = 20'000;
  double tolerance = 0;
};

struct TuningPlan {
  std::optional<int> crop;  ///< Empty where the case is small enough.
  int trials_per_key = 8;
  int max_iterations = 0;
  double max_work = std::numeric_limits<double>::infinity();
  bool by_psnr = false;
  SolverSpec solver;  ///< Of the trials of a problem's keys.
};

struct CasePlan {
  std::string id;
  std::string name;  ///< Unique within the config.
  Settings given;    ///< Files by their names alone.
  CaseSpec spec;
  Size size;
  std::vector<TunedKey> tuned;
  StopRule stop;  ///< Without the target energy, which is not yet known.
  std::optional<double> target;
  ReferencePlan reference;
  TuningPlan tuning;
  std::vector<RunPlan> runs;

  /// The gap that tuning aims at, and that the long runs must resolve.
  double working_target() const { return target.value_or(1e-4); }
};

struct Plan {
  Config config;
  std::string profile;
  int threads = 1;  ///< For untimed work, and runs that name no count.
  std::vector<CasePlan> cases;
  std::map<std::string, std::string> input_hashes;  ///< By the path as written.
  std::vector<std::string> notices;
};

/// Finds every fault that can be found before a run, in the images too. Throws InputError.
Plan make_plan(const ConfigSource& source, const RunOptions& options);

/// Sets a, b or epsilon.
void set_weight(Model& model, const std::string& name, double value);

}  // namespace elastica::experiments
