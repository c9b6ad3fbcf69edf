#include "experiments/run/execute.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "experiments/run/race.hpp"
#include "experiments/run/reference.hpp"
#include "experiments/run/tuning/trials.hpp"

namespace elastica::experiments {
namespace {

/// Work that nobody times.
struct UntimedTask {
  std::string activity;
  std::string content;  ///< Tasks with equal content make the same jobs.
  double cost;          ///< A rough guess, in pixels times jobs.
  bool* missing;        ///< Set if `--collect` lacks one of its jobs.
  std::function<void(const RunJob&)> work;
};

/// Tasks that do not depend on each other.
class Stage {
 public:
  void add(Execution& execution, UntimedTask task) {
    const bool is_new = contents_.insert(task.content).second;
    (is_new ? fresh_ : repeats_).emplace_back(&execution, std::move(task));
  }

  /// The longest go first, so that the cores end together. Repeats go last, and find all done.
  void perform(Scheduler& scheduler) {
    std::stable_sort(fresh_.begin(), fresh_.end(),
                     [](const Entry& a, const Entry& b) { return a.second.cost > b.second.cost; });
    for (const std::vector<Entry>* entries : {&fresh_, &repeats_}) {
      if (entries->empty()) continue;
      std::vector<Scheduler::Task> tasks;
      for (const Entry& entry : *entries) {
        tasks.emplace_back([this, &entry, &scheduler](int threads) {
          carry_out(*entry.first, entry.second, threads);
          scheduler.finish_step();
        });
      }
      const Plan& plan = entries->front().first->plan;
      scheduler.perform(tasks, plan.jobs, plan.threads, tasks.size());
    }
  }

 private:
  using Entry = std::pair<Execution*, UntimedTask>;

  void carry_out(Execution& execution, const UntimedTask& task, int threads) {
    const std::string title = fmt::format("{} {}", execution.plan.config.name, task.activity);
    try {
      task.work([&](const Job& job) { return execution.runner.run(job, threads, title); });
    } catch (const NotInStore&) {
      const std::lock_guard lock(missing_mutex_);
      *task.missing = true;
    }
  }

  std::vector<Entry> fresh_;
  std::vector<Entry> repeats_;
  std::set<std::string> contents_;
  std::mutex missing_mutex_;
};

double case_pixels(const CasePlan& plan) { return 1.0 * plan.size.rows * plan.size.cols; }

double search_cost(const CasePlan& plan, const std::vector<TunedKey>& keys) {
  return plan.tuning.pixels * static_cast<double>(keys.size()) * plan.tuning.trials_per_key;
}

/// The runner keeps the outcome for whoever asks next.
UntimedTask single_job(std::string activity, double cost, bool& missing, const Job& job) {
  return {std::move(activity), job.key(), cost, &missing,
          [job](const RunJob& run_job) { run_job(job); }};
}

std::vector<UntimedTask> weight_searches(CaseResult& result) {
  const CasePlan& plan = *result.plan;
  if (plan.tuned.empty()) return {};
  return {{plan.id + " tuning the weights", plan.search, search_cost(plan, plan.tuned),
           &result.missing, [&result](const RunJob& run_job) { tune_weights(result, run_job); }}};
}

std::vector<UntimedTask> long_runs_of_samples(CaseResult& result) {
  const CasePlan& plan = *result.plan;
  std::vector<UntimedTask> tasks;
  std::set<std::string> keys;
  for (const RunPlan& run : plan.runs) {
    for (const Job& job : sample_long_runs(result, run)) {
      if (!keys.insert(job.key()).second) continue;
      tasks.push_back(
          single_job(fmt::format("{} reference energy for tuning by {}", plan.id, job.solver.type),
                     plan.tuning.pixels, result.missing, job));
    }
  }
  return tasks;
}

std::vector<UntimedTask> solver_searches_and_long_runs(CaseResult& result) {
  const CasePlan& plan = *result.plan;
  std::vector<UntimedTask> tasks;
  for (RunResult& run : result.runs) {
    if (run.plan->tuned.empty()) continue;
    tasks.push_back(
        {fmt::format("{} tuning {}", run.plan->id, run.plan->series), run.plan->search,
         search_cost(plan, run.plan->tuned), &run.missing,
         [&result, &run](const RunJob& run_job) { tune_solver_keys(result, run, run_job); }});
  }
  if (plan.reference.wanted) result.long_runs.resize(plan.reference.runs.size());
  for (std::size_t i = 0; i < result.long_runs.size(); ++i) {
    const RunPlan& run = plan.reference.runs[i];
    const Job job = long_run_job(plan, result.spec, run);
    tasks.push_back({fmt::format("{} reference energy by {}", plan.id, run.series), job.key(),
                     case_pixels(plan), &result.missing, [&result, job, i](const RunJob& run_job) {
                       result.long_runs[i] = run_job(job);
                     }});
  }
  return tasks;
}

/// Runs that nobody times need not wait for the others of their case.
void make_counted_runs(Execution& execution, Scheduler& scheduler) {
  Stage stage;
  for (CaseResult& result : execution.results) {
    if (result.missing || result.plan->timing != Timing::off) continue;
    for (RunResult& run : result.runs) {
      const std::optional<Job> job = first_race_job(execution.plan.config, result, run);
      if (!job || run.missing) continue;
      stage.add(execution, single_job(fmt::format("{} {}", run.plan->id, run.plan->series),
                                      case_pixels(*result.plan), run.missing, *job));
    }
  }
  stage.perform(scheduler);
}

/// Nor need those with shared timing, so a case with two long runs keeps two cores busy.
void make_first_shared_runs(Execution& execution, Scheduler& scheduler) {
  const Config& config = execution.plan.config;
  std::vector<Scheduler::Task> tasks;
  for (CaseResult& result : execution.results) {
    if (result.missing || result.plan->timing != Timing::shared) continue;
    for (RunResult& run : result.runs) {
      const std::optional<Job> job = first_race_job(config, result, run);
      if (!job || run.missing) continue;
      tasks.emplace_back([&, job = *job](int /*threads*/) {
        try {
          execution.runner.run(job, run.plan->threads, run_title(config, run));
        } catch (const NotInStore&) {
          run.missing = true;
        }
        scheduler.finish_step();
      });
    }
  }
  scheduler.perform(tasks, execution.plan.shared_jobs, execution.plan.shared_jobs, tasks.size());
}

void race_cases(Execution& execution, Timing timing, int jobs, Scheduler& scheduler) {
  const Config& config = execution.plan.config;
  std::vector<Scheduler::Task> tasks;
  std::size_t steps = 0;
  for (CaseResult& result : execution.results) {
    if (result.missing || result.plan->timing != timing) continue;
    steps += result.runs.size() * repetitions(config, *result.plan);
    tasks.emplace_back([&](int /*threads*/) { race(config, result, execution.runner, scheduler); });
  }
  scheduler.perform(tasks, jobs, jobs, steps);
}

}  // namespace

Execution::Execution(const Plan& of, const std::vector<const CasePlan*>& cases, RunContext& context)
    : plan(of), runner(context) {
  for (const CasePlan* each : cases) {
    results.push_back({each, each->spec});
    for (const RunPlan& run : each->runs) results.back().runs.push_back({&run, run.solver});
  }
}

void prepare_races(std::list<Execution>& executions, Scheduler& scheduler) {
  for (const auto tasks_of :
       {weight_searches, long_runs_of_samples, solver_searches_and_long_runs}) {
    Stage stage;
    for (Execution& execution : executions) {
      for (CaseResult& result : execution.results) {
        if (result.missing) continue;
        for (UntimedTask& task : tasks_of(result)) stage.add(execution, std::move(task));
      }
    }
    stage.perform(scheduler);
  }
  for (Execution& execution : executions)
    std::for_each(execution.results.begin(), execution.results.end(), lend_tuned_values);
}

void run_races(Execution& execution, Scheduler& scheduler) {
  make_counted_runs(execution, scheduler);
  race_cases(execution, Timing::off, execution.plan.jobs, scheduler);
  make_first_shared_runs(execution, scheduler);
  race_cases(execution, Timing::shared, execution.plan.shared_jobs, scheduler);
  race_cases(execution, Timing::alone, 1, scheduler);
}

}  // namespace elastica::experiments
