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
  const SolverEntry* entry = nullptr;
  bool outside = false;  ///< Not from the table.

  /// Equal for two solvers only if they are the same.
  std::string key() const;
};

struct TunedKey {
  std::string name;
  TuningRange range;
  bool whole = false;
  Range allowed = any_number;
  bool fine_near_zero = false;  ///< The range begins at 0, and is searched nearly on a log scale.
};

/// A key that takes its value from another run of the case, once that is tuned.
struct BorrowedKey {
  std::string name;
  std::size_t lender = 0;  ///< Its place among the case's runs.
};

struct RunPlan {
  std::string id;
  std::string series;  ///< Unique within the case.
  Settings given;
  SolverSpec solver;
  std::vector<TunedKey> tuned;
  std::vector<BorrowedKey> borrowed;
  std::string search;      ///< A hash of all that decides the search of the tuned keys.
  std::string tuning_run;  ///< The first run with the same search; empty if nothing is tuned.
  int threads = 1;
};

struct ReferencePlan {
  std::optional<double> known_energy;
  bool wanted = false;  ///< Whether the case itself gets long runs; a tuning sample always does.
  std::vector<RunPlan> runs;
  int max_iterations = 20'000;
  double tolerance = 0;
};

struct TuningPlan {
  std::vector<CaseSpec> samples;  ///< What trials run on: crops of the case or of other pictures.
  bool on_other_pictures = false;
  bool on_other_data = false;        ///< Other pictures or another seed: cases can share a search.
  double pixels = 0;                 ///< Of all the samples.
  std::vector<double> target_psnrs;  ///< For each sample, where trials do not aim at `target`.
  double target = 0;
  std::vector<RunPlan> references;  ///< The long runs of a sample.
  int trials_per_key = 8;
  int max_iterations = 0;
  double max_work = std::numeric_limits<double>::infinity();
  double patience = 4;
  bool by_psnr = false;
  SolverSpec solver;  ///< Of the trials of a problem's keys.
};

struct CasePlan {
  std::string id;
  std::string name;  ///< Unique within the config.
  Settings given;    ///< Files by their names alone.
  CaseSpec spec;
  Size size;
  bool beside_operators = false;  ///< Some case of the config deblurs or zooms.
  std::vector<TunedKey> tuned;
  std::string search;       ///< A hash of all that decides the search of those.
  std::string tuning_case;  ///< The first case with the same search.
  StopRule stop;            ///< Without the target energy, which is not yet known.
  std::optional<double> settle_tolerance;
  std::optional<double> target;
  std::optional<double> target_psnr;
  Timing timing = Timing::alone;
  ReferencePlan reference;
  TuningPlan tuning;
  std::vector<RunPlan> runs;

  /// The gap that the long runs must resolve.
  double working_target() const { return target.value_or(1e-4); }
};

struct Plan {
  Config config;
  std::string profile;
  int threads = 1;      ///< For untimed work, and runs that name no count.
  int jobs = 1;         ///< Untimed jobs at once.
  int shared_jobs = 1;  ///< Cases at once, of those with shared timing.
  std::vector<CasePlan> cases;
  std::map<std::string, std::string> input_hashes;          ///< By the path as written.
  std::map<std::string, std::string> outside_fingerprints;  ///< By the solver's name.
  std::vector<std::string> notices;
};

/// Finds every fault that can be found before a run, in the images too. Throws InputError.
Plan make_plan(const ConfigSource& source, const RunOptions& options);

/// The most that a run with this timing uses; 0 if there is none.
int most_threads(const Plan& plan, Timing timing);

}  // namespace elastica::experiments
