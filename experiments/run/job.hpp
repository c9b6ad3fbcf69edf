#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <elastica/solver.hpp>

#include "experiments/plan/plan.hpp"

namespace elastica::experiments {

struct Timing {
  int threads = 1;
  int repetition = 0;
};

/// One call of a solver: a timed run, a long run or a trial. It is the unit that is stored.
struct Job {
  CaseSpec problem;
  SolverSpec solver;
  StopRule stop;
  std::optional<Timing> timing = std::nullopt;  ///< Only timed jobs keep a history.
  /// Ends the job once the last quarter of its iterations lowered V by at most this part of V.
  std::optional<double> settle_tolerance = std::nullopt;
  double max_work = std::numeric_limits<double>::infinity();  ///< Past it, the job is `cancelled`.

  /// A hash of all that decides the outcome, the build included.
  std::string key() const;
  bool keeps_image() const { return timing && timing->repetition == 0; }
};

/// The state after one iteration. NaN stands for a value that was not measured.
struct Sample {
  double seconds;
  double energy;
  double gradient_norm;
  double step_norm;
  double tau;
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
  std::vector<Sample> history;  ///< By iteration.

  bool has_result() const { return status != Status::failed && status != Status::skipped; }
};

struct Computed {
  Outcome outcome;
  Image image;
};

/// What a job in hand says and hears.
struct JobWatch {
  std::function<void(int iteration)> iterated;
  std::function<bool()> cancelled;
};

/// Lets through whatever loading the case or the solver throws.
Computed compute(const Job& job, int threads, const JobWatch& watch);

}  // namespace elastica::experiments
