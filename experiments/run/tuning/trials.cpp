#include "experiments/run/tuning/trials.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace elastica::experiments {
namespace {

/// The best value may then lie outside the range, unless the key itself ends there.
bool at_open_end(const TunedKey& key, double value) {
  if (key.range.low == key.range.high) return false;
  return (value == key.range.low && value != key.allowed.low) ||
         (value == key.range.high && value != key.allowed.high);
}

}  // namespace

Job trial_job(const CasePlan& plan, const CaseSpec& sample, const SolverSpec& solver,
              double settle_tolerance) {
  return {.problem = sample,
          .solver = solver,
          .stop = {.max_iterations = plan.tuning.max_iterations, .tolerance = plan.stop.tolerance},
          .settle_tolerance = settle_tolerance,
          .max_work = plan.tuning.max_work};
}

bool met_a_limit(const Outcome& outcome) {
  return outcome.status == Status::cancelled || outcome.status == Status::max_iterations;
}

bool ran_out(const Trial& trial) {
  return std::any_of(trial.attempts.begin(), trial.attempts.end(),
                     [](const Attempt& attempt) { return met_a_limit(*attempt.outcome); });
}

void choose_trial(Tuning& tuning, std::size_t index, const std::vector<TunedKey>& keys) {
  tuning.chosen = index;
  const Trial& trial = tuning.trials[index];
  if (const Outcome& last = *trial.attempts.back().outcome; !last.has_result()) {
    tuning.doubts.push_back(
        {"no_result", fmt::format("{} is not tuned, as no trial gave a result: {}",
                                  keys.front().name, last.message)});
  }
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (!at_open_end(keys[i], trial.values[i])) continue;
    tuning.doubts.push_back(
        {"range_end:" + keys[i].name,
         fmt::format(
             "{} was tuned to {}, an end of its range; a wider range may hold a better value",
             keys[i].name, trial.values[i])});
  }
}

}  // namespace elastica::experiments
