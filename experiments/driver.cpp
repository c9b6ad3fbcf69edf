#include "experiments/driver.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <new>
#include <set>
#include <stdexcept>
#include <thread>

#include <fmt/format.h>

#include <elastica/error.hpp>

#include "experiments/output/folder_lock.hpp"
#include "experiments/output/notices.hpp"
#include "experiments/output/results_folder.hpp"
#include "experiments/run/execute.hpp"
#include "experiments/text.hpp"

namespace elastica::experiments {
namespace {

void check_options(const RunOptions& options) {
  if (options.collect && (options.shard || options.force)) {
    throw InputError("--collect computes nothing, so it takes neither --shard nor --force");
  }
  if (options.shard && (options.shard->index < 1 || options.shard->index > options.shard->count)) {
    throw InputError(fmt::format("--shard is {}/{}; give I/N with I from 1 to N, such as 1/4",
                                 options.shard->index, options.shard->count));
  }
  if (options.out.empty()) throw InputError("--out is empty; name a folder");
  if (options.jobs < 0) throw InputError("--jobs needs 1 or more");
}

std::vector<Plan> checked_plans(const std::vector<ConfigSource>& configs,
                                const RunOptions& options) {
  check_options(options);
  std::vector<Plan> plans;
  std::set<std::string> names;
  for (const ConfigSource& source : configs) {
    const std::string& name = plans.emplace_back(checked_plan(source, options)).config.name;
    if (!names.insert(name).second) {
      throw InputError(
          fmt::format("{}: name: an earlier config is also named \"{}\"; give each its own name",
                      source.file.string(), name));
    }
  }
  return plans;
}

/// Fails before the work rather than after it.
void prepare_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error) {
    throw InputError(fmt::format("cannot write to {}: {}; choose another --out", folder.string(),
                                 error.message()));
  }
}

void tell(const Observer& observer, const std::vector<std::string>& lines) {
  if (observer.message) std::for_each(lines.begin(), lines.end(), std::cref(observer.message));
}

int count_failed(const std::vector<CaseResult>& results) {
  int failed = 0;
  for (const CaseResult& result : results) {
    for (const RunResult& run : result.runs)
      failed += run.outcome().status == Status::failed ? 1 : 0;
  }
  return failed;
}

/// Removes the runs that the store did not hold, and names them.
std::vector<std::string> take_missing(std::vector<CaseResult>& results) {
  std::vector<std::string> missing;
  for (CaseResult& result : results) {
    const auto is_missing = [&result](const RunResult& run) {
      return result.missing || run.missing;
    };
    for (const RunResult& run : result.runs) {
      if (!is_missing(run)) continue;
      missing.push_back(printable(fmt::format("{} {}, on {} {}", run.plan->id, run.plan->series,
                                              result.plan->id, result.plan->name)));
    }
    std::erase_if(result.runs, is_missing);
  }
  std::erase_if(results, [](const CaseResult& result) { return result.runs.empty(); });
  return missing;
}

bool is_complete(const CaseResult& result) {
  const auto is_missing = [](const RunResult& run) { return run.missing; };
  return !result.missing && std::none_of(result.runs.begin(), result.runs.end(), is_missing);
}

/// A search that shards share may end elsewhere on another kind of processor, so a case that seems
/// to be missing may be whole among the runs of the kind that made it.
void collect_by_machine(Execution& execution, RunContext& context) {
  const std::vector<std::string> machines = context.store.machines();
  if (machines.size() < 2) return;
  for (const std::string& machine : machines) {
    for (CaseResult& result : execution.results) {
      if (is_complete(result)) continue;
      std::list<Execution> again;
      Execution& only = again.emplace_back(execution.plan, std::vector{result.plan}, context);
      only.runner.prefer_machine(machine);
      prepare_races(again, context.scheduler);
      run_races(only, context.scheduler);
      if (is_complete(only.results.front())) result = std::move(only.results.front());
    }
  }
}

/// Throws Cancelled if the observer ends the wait for another writer.
void write_in_turn(const RunReport& report, const Execution& execution, const RunContext& context) {
  const Observer& observer = context.options.observer;
  const std::string folder = printable(report.folder.string());
  for (bool waited = false;; waited = true) {
    if (const FolderLock lock(context.store.lock_file(report.name));
        lock.state() != FolderLock::State::busy) {
      if (lock.state() == FolderLock::State::held) {
        remove_temporary_files(report.folder);
      } else {
        tell(observer, {folder + " cannot be locked here; let only one process write to it"});
      }
      write_results(report.folder, execution.plan, execution.results, context.store);
      return;
    }
    if (!waited) tell(observer, {"waiting for another process to finish writing " + folder});
    if (observer.cancelled && observer.cancelled()) throw Cancelled();
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
}

RunReport begin_report(const Execution& execution, const RunOptions& options) {
  RunReport report;
  report.name = execution.plan.config.name;
  report.folder = options.out / report.name;
  report.computed = execution.runner.computed();
  report.reused = execution.runner.reused();
  return report;
}

RunReport race_and_write(Execution& execution, RunContext& context) {
  const RunOptions& options = context.options;
  run_races(execution, context.scheduler);
  if (options.collect) collect_by_machine(execution, context);
  RunReport report = begin_report(execution, options);
  report.missing = take_missing(execution.results);
  if (execution.results.empty()) return report;

  tell(options.observer, tuning_notices(execution.plan, execution.results));
  report.failed = count_failed(execution.results);
  report.summary = results_summary(execution.plan, execution.results);
  if (!options.shard) write_in_turn(report, execution, context);
  return report;
}

}  // namespace

Plan checked_plan(const ConfigSource& source, const RunOptions& options) {
  try {
    Plan plan = make_plan(source, options);
    check_output(plan);
    return plan;
  } catch (const InputError& error) {
    const std::string file = source.file.string();
    const std::string_view message = error.what();
    if (message.starts_with(file + ":")) throw;
    throw InputError(fmt::format("{}: {}", file, message));
  }
}

std::vector<RunReport> drive(const std::vector<Assignment>& assignments,
                             const RunOptions& options) {
  RunContext context(options);
  std::list<Execution> executions;
  for (const Assignment& each : assignments)
    executions.emplace_back(*each.plan, each.cases, context);
  std::vector<RunReport> reports;
  try {
    prepare_races(executions, context.scheduler);
    for (; !executions.empty(); executions.pop_front())  // Its histories go with it.
      reports.push_back(race_and_write(executions.front(), context));
  } catch (const Cancelled&) {
    reports.emplace_back(begin_report(executions.front(), options)).cancelled = true;
  } catch (const std::bad_alloc&) {
    throw std::runtime_error(
        "out of memory; finished runs are stored, and the same command resumes with more memory or "
        "fewer --jobs");
  }
  return reports;
}

}  // namespace elastica::experiments

namespace elastica {

std::vector<RunReport> run_configs(const std::vector<ConfigSource>& configs,
                                   const RunOptions& options) {
  using namespace experiments;
  const std::vector<Plan> plans = checked_plans(configs, options);
  for (const Plan& plan : plans)
    prepare_folder(options.shard ? options.out : options.out / plan.config.name);

  if (Store(options.out).is_from_other_code()) {
    tell(options.observer, {printable((options.out / ".store").string()) +
                            " was filled by other code of elastica; those runs are kept, but this "
                            "build computes them again"});
  }

  const Shard shard = options.shard.value_or(Shard());
  int dealt = 0;  // Across configs, so that many small ones spread evenly too.
  std::vector<Assignment> assignments;
  for (const Plan& plan : plans) {
    tell(options.observer, plan_notices(plan));
    assignments.push_back({&plan, {}});
    for (const CasePlan& each : plan.cases) {
      if (dealt++ % shard.count == shard.index - 1) assignments.back().cases.push_back(&each);
    }
  }
  return drive(assignments, options);
}

std::vector<PlanReport> plan_configs(const std::vector<ConfigSource>& configs,
                                     const RunOptions& options) {
  using namespace experiments;
  std::vector<PlanReport> reports;
  for (const Plan& plan : checked_plans(configs, options)) {
    tell(options.observer, plan_notices(plan));
    PlanReport& report = reports.emplace_back();
    report.name = plan.config.name;
    report.cases = static_cast<int>(plan.cases.size());
    for (const CasePlan& each : plan.cases) report.runs += static_cast<int>(each.runs.size());
    report.threads =
        std::max({1, most_threads(plan, Timing::alone), most_threads(plan, Timing::shared)});
    report.summary = plan_summary(plan);
  }
  return reports;
}

}  // namespace elastica
