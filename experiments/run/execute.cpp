#include "experiments/run/execute.hpp"

#include <utility>

#include <fmt/core.h>

#include "experiments/run/race.hpp"
#include "experiments/run/reference.hpp"
#include "experiments/run/tuning.hpp"

namespace elastica::experiments {
namespace {

class Execution {
 public:
  Execution(const Plan& plan, Runner& runner, Crew& crew)
      : plan_(plan), runner_(runner), crew_(crew) {}

  std::vector<CaseResult> run(const std::vector<const CasePlan*>& cases) {
    for (const CasePlan* plan : cases) {
      results_.push_back({plan, plan->spec});
      for (const RunPlan& run : plan->runs) results_.back().runs.push_back({&run, run.solver});
    }
    untimed_stage(&Execution::add_problem_tuning);
    untimed_stage(&Execution::add_long_runs);
    untimed_stage(&Execution::add_solver_tuning);
    timed_stage();
    return std::move(results_);
  }

 private:
  void untimed_stage(void (Execution::*add_tasks)(CaseResult&)) {
    tasks_.clear();
    for (CaseResult& result : results_) {
      if (!result.missing) (this->*add_tasks)(result);
    }
    crew_.perform(tasks_, plan_.threads, tasks_.size());
  }

  void timed_stage() {
    tasks_.clear();
    std::size_t steps = 0;
    for (CaseResult& result : results_) {
      if (result.missing) continue;
      steps += result.runs.size() * plan_.config.repetitions;
      tasks_.emplace_back(
          [this, &result](int /*threads*/) { race(plan_.config, result, runner_, crew_); });
    }
    crew_.perform(tasks_, 1, steps);
  }

  void add_task(const std::string& activity, bool& missing,
                std::function<void(const RunJob&)> work) {
    const std::string title = fmt::format("{} {}", plan_.config.name, activity);
    tasks_.emplace_back([this, title, &missing, work = std::move(work)](int threads) {
      try {
        work([&](const Job& job) { return runner_.run(job, threads, title); });
      } catch (const NotInStore&) {
        const std::lock_guard lock(missing_mutex_);
        missing = true;
      }
      crew_.finish_step();
    });
  }

  void add_problem_tuning(CaseResult& result) {
    if (result.plan->tuned.empty()) return;
    add_task(result.plan->id + " tuning the weights", result.missing,
             [&result](const RunJob& run_job) { tune_problem(result, run_job); });
  }

  void add_long_runs(CaseResult& result) {
    const CasePlan& plan = *result.plan;
    if (plan.reference.wanted) result.long_runs.resize(plan.reference.runs.size());
    const bool on_crop = needs_crop_reference(plan) && (plan.tuning.crop || !plan.reference.wanted);
    for (std::size_t i = 0; i < plan.reference.runs.size(); ++i) {
      const RunPlan& run = plan.reference.runs[i];
      const std::string activity = fmt::format("{} reference energy by {}", plan.id, run.series);
      if (plan.reference.wanted) {
        add_task(activity, result.missing, [&result, &run, i](const RunJob& run_job) {
          result.long_runs[i] = run_job(long_run_job(*result.plan, result.spec, run));
        });
      }
      if (on_crop) {  // Made here once, for all of the case's searches to find.
        add_task(activity + " on the crop", result.missing, [&result, &run](const RunJob& run_job) {
          run_job(long_run_job(*result.plan, tuning_crop(result), run));
        });
      }
    }
  }

  void add_solver_tuning(CaseResult& result) {
    for (RunResult& run : result.runs) {
      if (run.plan->tuned.empty()) continue;
      add_task(fmt::format("{} tuning {}", run.plan->id, run.plan->series), run.missing,
               [&result, &run](const RunJob& run_job) { tune_solver(result, run, run_job); });
    }
  }

  const Plan& plan_;
  Runner& runner_;
  Crew& crew_;
  std::vector<CaseResult> results_;
  std::vector<Crew::Task> tasks_;
  std::mutex missing_mutex_;
};

}  // namespace

std::vector<CaseResult> execute(const Plan& plan, const std::vector<const CasePlan*>& cases,
                                Runner& runner, Crew& crew) {
  return Execution(plan, runner, crew).run(cases);
}

}  // namespace elastica::experiments
