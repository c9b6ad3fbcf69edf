#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <elastica/solver.hpp>

#include "experiments/plan/plan.hpp"

namespace elastica::experiments {

/// How a job of a race is timed and recorded.
struct Measurement {
  Timing timing = Timing::alone;
  int threads = 1;
  int repetition = 0;
  bool norms = true;  ///< Whether the history is to have them.
};

/// How far a job had come for its `effort`.
struct Mark {
  double effort;
  double lowest_energy;
};

/// One call of a solver: a run of a race, a long run or a trial. It is the unit that is stored.
struct Job {
  CaseSpec problem;
  SolverSpec solver;
  StopRule stop;
  std::optional<Measurement> measurement =
      std::nullopt;  ///< Only the jobs of a race keep a history.
  /// Ends the job once the last quarter of its iterations lowered V by at most this part of V.
  /// With `Convergence::steady_energy`, V must not have risen by more either.
  std::optional<double> settle_tolerance = std::nullopt;
  /// Past this `effort`, the job is `cancelled`.
  double max_work = std::numeric_limits<double>::infinity();
  std::vector<Mark> pace = {};  ///< A job that is behind one of these is dropped.
  std::optional<double> target_psnr = std::nullopt;  ///< Ends a job that has no target energy.

  /// A hash of all that decides the outcome, the build included.
  std::string key() const;
  bool is_timed() const { return measurement && measurement->timing != Timing::off; }
  bool keeps_image() const { return measurement && measurement->repetition == 0; }
  bool keeps_norms() const {
    return measurement && measurement->repetition == 0 && measurement->norms;
  }
};

/// The work, or the iterations of a solver that counts none. Unlike seconds, it repeats.
double effort(const Counts& counts, int iterations);

/// True for every iteration up to 16, then for 8 of each doubling.
bool in_brief_history(int iteration);

/// The state after one iteration. NaN stands for a value that was not measured.
struct Sample {
  double seconds;
  double energy;
  double gradient_norm;
  double step_norm;
  double tau;
  double psnr;
  double work;
};

struct Quality {
  double psnr = std::numeric_limits<double>::quiet_NaN();
  double ssim = std::numeric_limits<double>::quiet_NaN();
};

struct Outcome {
  std::string key;
  Status status = Status::failed;
  std::string message;
  int iterations = 0;
  double seconds = 0;
  double energy = 0;
  double lowest_energy = 0;  ///< Not every solver is monotone.
  Counts counts;
  Quality quality;
  Quality data_quality;
  std::string image_hash;
  std::string cpu;
  std::string simd_target;
  std::string machine;          ///< As `machine_kind` names it.
  std::vector<Sample> history;  ///< By iteration.
  std::vector<Mark> marks;      ///< In place of a history, at a few iterations from the first.
  bool dropped = false;         ///< For falling behind its pace.
  bool try_again = false;       ///< A failure that the store must not answer for.
  bool out_of_memory = false;

  bool has_result() const { return status != Status::failed && status != Status::skipped; }
  bool counts_work() const { return counts.work() > 0 || iterations == 0; }
};

using SharedOutcome = std::shared_ptr<const Outcome>;

struct Computed {
  Outcome outcome;
  Image image;
};

/// What a job in hand says and hears.
struct JobWatch {
  std::function<void(int iteration)> iterated;
  std::function<bool()> cancelled;
};

/// Lets through whatever the solver throws. The outcome has no key yet.
Computed compute(const Job& job, CaseData data, int threads, const JobWatch& watch);

}  // namespace elastica::experiments
