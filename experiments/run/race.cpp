#include "experiments/run/race.hpp"

#include <utility>

#include <fmt/core.h>

#include "experiments/run/reference.hpp"

namespace elastica::experiments {
namespace {

class Race {
 public:
  Race(const Config& config, CaseResult& result, Runner& runner, Crew& crew)
      : config_(config), result_(result), runner_(runner), crew_(crew), jobs_(result.runs.size()) {}

  /// A run that lowers V̄ moves the target. Those that stopped short of the new one go again, and
  /// only once all have run, so that the order of the solvers changes nothing.
  void run_until_target_holds() {
    const auto& known = result_.plan->reference.known_energy;
    result_.reference_energy = known ? known : lowest_energy(result_.long_runs);
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      if (!result_.runs[i].missing) run_afresh(i);
      crew_.finish_step();
    }
    for (bool moved = !known; moved;) {
      for (const RunResult& run : result_.runs) {
        result_.reference_energy = lowest_energy(run.repetitions, result_.reference_energy);
      }
      moved = false;
      for (std::size_t i = 0; i < jobs_.size(); ++i) {
        if (!stopped_short(result_.runs[i])) continue;
        run_afresh(i);
        moved = true;
      }
    }
  }

  /// Solvers take turns, so that a drift in the machine's speed falls on all of them alike.
  void repeat() {
    for (int repetition = 1; repetition < config_.repetitions; ++repetition) {
      for (std::size_t i = 0; i < jobs_.size(); ++i) {
        RunResult& run = result_.runs[i];
        if (!run.missing && run.outcome().has_result()) {
          jobs_[i].timing = Timing{run.plan->threads, repetition};
          time_once(jobs_[i], run);
        }
        crew_.finish_step();
      }
    }
  }

 private:
  std::optional<double> target_energy() const {
    if (!result_.plan->target || !result_.reference_energy) return std::nullopt;
    return energy_at_gap(*result_.reference_energy, *result_.plan->target);
  }

  bool stopped_short(const RunResult& run) const {
    return !run.missing && run.outcome().status == Status::target &&
           run.outcome().energy > target_energy();
  }

  void run_afresh(std::size_t index) {
    RunResult& run = result_.runs[index];
    Job& job =
        jobs_[index] = {result_.spec, run.solver, result_.plan->stop, Timing{run.plan->threads}};
    job.stop.target_energy = target_energy();
    run.repetitions.clear();
    if (job.stop.target_energy || !result_.plan->target) {
      time_once(job, run);
      return;
    }
    auto failure = std::make_shared<Outcome>();
    failure->message = "no long run gave a reference energy (see reference.solvers): " +
                       result_.long_runs.front()->message;
    crew_.say(fmt::format("{} {}: failed: {}", config_.name, run.plan->id, failure->message));
    run.repetitions.push_back(std::move(failure));
  }

  void time_once(const Job& job, RunResult& run) {
    std::string title = fmt::format("{} {} {}", config_.name, run.plan->id, run.plan->series);
    if (!run.repetitions.empty())
      title += fmt::format(", repetition {}", run.repetitions.size() + 1);
    try {
      SharedOutcome outcome = runner_.run(job, run.plan->threads, title);
      if (!outcome->has_result()) run.repetitions.clear();
      run.repetitions.push_back(std::move(outcome));
    } catch (const NotInStore&) {
      run.missing = true;
    }
  }

  const Config& config_;
  CaseResult& result_;
  Runner& runner_;
  Crew& crew_;
  std::vector<Job> jobs_;  // The latest of each run.
};

}  // namespace

void race(const Config& config, CaseResult& result, Runner& runner, Crew& crew) {
  Race contest(config, result, runner, crew);
  contest.run_until_target_holds();
  contest.repeat();
}

}  // namespace elastica::experiments
