#include "experiments/run/race.hpp"

#include <utility>

#include <fmt/format.h>

#include "experiments/run/reference.hpp"

namespace elastica::experiments {
namespace {

std::optional<double> first_reference(const CaseResult& result) {
  const auto& known = result.plan->reference.known_energy;
  return known ? known : lowest_energy(result.long_runs);
}

std::optional<double> target_energy(const CasePlan& plan, std::optional<double> reference) {
  if (!plan.target || !reference) return std::nullopt;
  return energy_at_gap(*reference, *plan.target);
}

std::optional<Job> race_job(const Config& config, const CaseResult& result, const RunResult& run,
                            std::optional<double> reference) {
  const CasePlan& plan = *result.plan;
  if (plan.target && !reference) return std::nullopt;
  Job job = {.problem = result.spec,
             .solver = run.solver,
             .stop = plan.stop,
             .measurement = Measurement{plan.timing, run.plan->threads, 0, config.wants_norms()},
             .settle_tolerance = plan.settle_tolerance,
             .target_psnr = plan.target_psnr};
  job.stop.target_energy = target_energy(plan, reference);
  return job;
}

class Race {
 public:
  Race(const Config& config, CaseResult& result, Runner& runner, Scheduler& scheduler)
      : config_(config),
        result_(result),
        runner_(runner),
        scheduler_(scheduler),
        jobs_(result.runs.size()) {}

  /// A run that lowers V̄ moves the target. Those that stopped short of the new one go again, and
  /// only once all have run, so that the order of the solvers changes nothing.
  void run_until_target_holds() {
    result_.reference_energy = first_reference(result_);
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      if (!result_.runs[i].missing) run_afresh(i);
      scheduler_.finish_step();
    }
    for (bool moved = !result_.plan->reference.known_energy; moved;) {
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
    for (int repetition = 1; repetition < repetitions(config_, *result_.plan); ++repetition) {
      for (std::size_t i = 0; i < jobs_.size(); ++i) {
        RunResult& run = result_.runs[i];
        if (!run.missing && is_worth_repeating(run)) {
          jobs_[i].measurement = Measurement{result_.plan->timing, run.plan->threads, repetition};
          time_once(jobs_[i], run);
        }
        scheduler_.finish_step();
      }
    }
  }

 private:
  /// A run that met its time limit would only take that time again.
  bool is_worth_repeating(const RunResult& run) const {
    double spent = 0;
    for (const SharedOutcome& repetition : run.repetitions) spent += repetition->seconds;
    return run.outcome().has_result() && run.outcome().status != Status::timeout &&
           spent < config_.repetition_seconds;
  }

  bool stopped_short(const RunResult& run) const {
    const auto target = target_energy(*result_.plan, result_.reference_energy);
    return target && !run.missing && run.outcome().status == Status::target &&
           run.outcome().energy > *target;
  }

  void run_afresh(std::size_t index) {
    RunResult& run = result_.runs[index];
    run.repetitions.clear();
    if (const auto job = race_job(config_, result_, run, result_.reference_energy)) {
      jobs_[index] = *job;
      time_once(*job, run);
      return;
    }
    auto failure = std::make_shared<Outcome>();
    failure->message = "no long run gave a reference energy (see reference.solvers): " +
                       result_.long_runs.front()->message;
    scheduler_.say(fmt::format("{} {}: failed: {}", config_.name, run.plan->id, failure->message));
    run.repetitions.push_back(std::move(failure));
  }

  void time_once(const Job& job, RunResult& run) {
    std::string title = run_title(config_, run);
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
  Scheduler& scheduler_;
  std::vector<Job> jobs_;  // The latest of each run.
};

}  // namespace

void race(const Config& config, CaseResult& result, Runner& runner, Scheduler& scheduler) {
  Race contest(config, result, runner, scheduler);
  contest.run_until_target_holds();
  contest.repeat();
}

std::string run_title(const Config& config, const RunResult& run) {
  return fmt::format("{} {} {}", config.name, run.plan->id, run.plan->series);
}

std::optional<Job> first_race_job(const Config& config, const CaseResult& result,
                                  const RunResult& run) {
  return race_job(config, result, run, first_reference(result));
}

}  // namespace elastica::experiments
