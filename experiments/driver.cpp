#include "experiments/driver.hpp"

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include <elastica/error.hpp>

#include "experiments/output/derived_tables.hpp"
#include "experiments/output/results_folder.hpp"
#include "experiments/output/runs_table.hpp"
#include "experiments/run/execute.hpp"

namespace elastica::experiments {
namespace {

void check_options(const RunOptions& options) {
  if (options.collect && (options.shard || options.force)) {
    throw InputError("--collect computes nothing, so it takes neither --shard nor --force");
  }
  if (options.shard && (options.shard->index < 1 || options.shard->index > options.shard->count)) {
    throw InputError("--shard I/N needs I from 1 to N");
  }
  if (options.out.empty()) throw InputError("--out is empty; name a folder");
}

std::vector<Plan> checked_plans(const std::vector<ConfigSource>& configs,
                                const RunOptions& options) {
  check_options(options);
  std::vector<Plan> plans;
  std::set<std::string> names;
  for (const ConfigSource& source : configs) {
    const std::string& name = plans.emplace_back(checked_plan(source, options)).config.name;
    if (!names.insert(name).second) {
      throw InputError(fmt::format("{}: name: an earlier config is also \"{}\"; give each its own",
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

int most_threads(const Plan& plan) {
  int most = 1;
  for (const CasePlan& each : plan.cases) {
    for (const RunPlan& run : each.runs) most = std::max(most, run.threads);
  }
  return most;
}

void give_notices(const Plan& plan, const Observer& observer) {
  if (!observer.message) return;
  const auto tell = [&](const std::string& notice) {
    observer.message(printable(plan.config.name + ": " + notice));
  };
  std::for_each(plan.notices.begin(), plan.notices.end(), tell);
  if (most_threads(plan) > omp_get_num_procs()) {
    tell(fmt::format("{} threads on {} cores will give misleading times", most_threads(plan),
                     omp_get_num_procs()));
  }
}

/// The best value may then lie outside the range.
void warn_of_range_ends(const std::string& owner, const std::vector<TunedKey>& keys,
                        const std::vector<Trial>& trials, const Observer& observer) {
  for (const Trial& trial : trials) {
    for (std::size_t i = 0; trial.chosen && observer.message && i < keys.size(); ++i) {
      if ((trial.values[i] == keys[i].range.low) == (trial.values[i] == keys[i].range.high))
        continue;
      observer.message(fmt::format("{}: {} was tuned to {}, an end of its range", owner,
                                   keys[i].name, trial.values[i]));
    }
  }
}

void give_tuning_notices(const std::string& name, const std::vector<CaseResult>& results,
                         const Observer& observer) {
  for (const CaseResult& result : results) {
    for (const Trial& trial : result.trials) {
      if (!trial.chosen || trial.outcome->has_result() || !observer.message) continue;
      observer.message(
          fmt::format("{} {}: the weights are not tuned, as no trial gave a result: {}", name,
                      result.plan->id, trial.outcome->message));
    }
    warn_of_range_ends(name + " " + result.plan->id, result.plan->tuned, result.trials, observer);
    for (const RunResult& run : result.runs) {
      warn_of_range_ends(name + " " + run.plan->id, run.plan->tuned, run.trials, observer);
    }
  }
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

}  // namespace

Plan checked_plan(const ConfigSource& source, const RunOptions& options) {
  try {
    Plan plan = make_plan(source, options);
    if (plan.config.table) check_pivot(planned_runs_table(plan), *plan.config.table);
    return plan;
  } catch (const InputError& error) {
    const std::string file = source.file.string();
    const std::string_view message = error.what();
    if (message.starts_with(file + ":")) throw;
    throw InputError(fmt::format("{}: {}", file, message));
  }
}

RunReport run_cases(const Plan& plan, const std::vector<const CasePlan*>& cases,
                    const RunOptions& options) {
  RunReport report;
  report.name = plan.config.name;
  report.folder = options.out / plan.config.name;
  const Store store(options.out);
  Crew crew(options.observer);
  Runner runner(store, crew, options);
  std::vector<CaseResult> results;
  try {
    results = execute(plan, cases, runner, crew);
  } catch (const Cancelled&) {
    report.cancelled = true;
  }
  report.computed = runner.computed();
  report.reused = runner.reused();
  report.missing = take_missing(results);
  if (results.empty()) return report;
  give_tuning_notices(report.name, results, options.observer);

  const Table runs = runs_table(plan, results);
  for (std::size_t r = 0; r < runs.rows.size(); ++r) {
    if (runs.text(r, "status") == "failed") ++report.failed;
  }
  constexpr std::size_t summary_rows = 40;
  report.summary =
      to_aligned_text(runs,
                      {"run", plan.cases.size() > 1 ? "case_label" : "", "series", "status",
                       "iterations", "seconds", "energy", "gap", "psnr", "ssim"},
                      summary_rows);
  if (!options.shard) write_results(report.folder, plan, results, runs, store);
  return report;
}

}  // namespace elastica::experiments

namespace elastica {

std::vector<RunReport> run_configs(const std::vector<ConfigSource>& configs,
                                   const RunOptions& options) {
  using namespace experiments;
  const std::vector<Plan> plans = checked_plans(configs, options);
  for (const Plan& plan : plans)
    prepare_folder(options.shard ? options.out : options.out / plan.config.name);

  const Shard shard = options.shard.value_or(Shard());
  int dealt = 0;  // Across configs, so that many small ones spread evenly too.
  std::vector<RunReport> reports;
  for (const Plan& plan : plans) {
    give_notices(plan, options.observer);
    std::vector<const CasePlan*> cases;
    for (const CasePlan& each : plan.cases) {
      if (dealt++ % shard.count == shard.index - 1) cases.push_back(&each);
    }
    if (reports.emplace_back(run_cases(plan, cases, options)).cancelled) break;
  }
  return reports;
}

std::vector<PlanReport> plan_configs(const std::vector<ConfigSource>& configs,
                                     const RunOptions& options) {
  using namespace experiments;
  std::vector<PlanReport> reports;
  for (const Plan& plan : checked_plans(configs, options)) {
    give_notices(plan, options.observer);
    const Table runs = planned_runs_table(plan);
    const std::vector<std::string> columns = {"run",     "case", "case_label", "series",
                                              "rows",    "cols", "a",          "b",
                                              "epsilon", "tau",  "threads"};
    reports.push_back({.name = plan.config.name,
                       .cases = static_cast<int>(plan.cases.size()),
                       .runs = static_cast<int>(runs.rows.size()),
                       .threads = most_threads(plan),
                       .summary = to_aligned_text(runs, columns, max_runs)});
  }
  return reports;
}

}  // namespace elastica
