#include "experiments/output/tables/runs_table.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace elastica::experiments {
namespace {

const Table& standard_columns() {
  // clang-format off
  static const Table table = {{
      "run", "case", "solver", "ordering", "a", "b", "epsilon", "tau", "threads", "status",
      "iterations", "seconds", "energy", "reference_energy", "psnr", "ssim",
      "label", "series", "problem", "case_label", "image", "rows", "cols", "fidelity", "tv",
      "start", "seed", "tuned", "message", "seconds_min", "seconds_max", "repetitions",
      "initial_energy", "gap", "target",
      "iterations_to_1e-2", "seconds_to_1e-2", "iterations_to_1e-3", "seconds_to_1e-3",
      "iterations_to_target", "seconds_to_target", "data_psnr", "data_ssim",
      "energy_evaluations", "gradient_evaluations", "prox_evaluations", "prox_iterations",
      "local_energies", "work", "image_hash",
      "timing", "tuning_flags", "tuning_case", "tuning_run",
      "iterations_to_1e-4", "seconds_to_1e-4",
      "work_to_1e-2", "work_to_1e-3", "work_to_1e-4", "work_to_target",
      "target_psnr", "iterations_to_psnr", "seconds_to_psnr", "work_to_psnr"}};
  // clang-format on
  return table;
}

/// `kernel` was the DG solvers' column before problems had that key.
std::string problem_column(const std::string& key) { return key == "kernel" ? "kernel.file" : key; }

Table empty_runs_table(const Plan& plan) {
  Table table = standard_columns();
  for (const CasePlan& each : plan.cases) {
    for (const auto& entry : each.given) {
      if (!is_naming_key(entry.first)) table.add_column(problem_column(entry.first));
    }
  }
  for (const ProblemGrid& grid : plan.config.problems) {
    for (const Settings& solver : grid.solvers) {
      for (const auto& entry : solver) {
        if (!is_naming_key(entry.first))
          table.add_column(solver_column(entry.first, plan.cases.front()));
      }
    }
  }
  return table;
}

Cell count_cell(long count) { return static_cast<double>(count); }

void add_setting(Row& row, const std::string& column, const Setting& value) {
  if (const auto* number = std::get_if<double>(&value)) row.emplace(column, *number);
  if (const auto* text = std::get_if<std::string>(&value)) row.emplace(column, *text);
}

Row describe_run(const CasePlan& plan, const Model& model, const RunPlan& run,
                 const SolverSpec& solver) {
  Row row = {{"run", run.id},
             {"case", plan.id},
             {"solver", solver.type},
             {"label", label_of(run.given)},
             {"series", run.series},
             {"problem", label_of(plan.given)},
             {"case_label", plan.name},
             {"rows", count_cell(plan.size.rows)},
             {"cols", count_cell(plan.size.cols)},
             {"threads", count_cell(run.threads)},
             {"timing", to_string(plan.timing)},
             {"tuning_case", plan.tuning_case},
             {"tuning_run", run.tuning_run}};
  for (const ModelField& field : model_fields()) {
    std::visit([&](const auto& value) { row[field.name] = value; }, field.get(model));
  }
  if (plan.target_psnr) row["target_psnr"] = *plan.target_psnr;
  if (plan.target) row["target"] = *plan.target;
  for (const auto& [key, value] : plan.given) add_setting(row, problem_column(key), value);
  for (const auto& [key, value] : run.given) {
    if (key.starts_with("tuned_at.")) add_setting(row, key, value);
  }
  for (const auto& parameter : solver.parameters) {
    const std::string column = solver_column(parameter.first, plan);
    std::visit([&](const auto& value) { row[column] = value; }, parameter.second);
  }
  return row;
}

std::vector<std::string> tuned_columns(const CasePlan& plan, const RunPlan& run) {
  std::vector<std::string> columns;
  columns.reserve(plan.tuned.size() + run.tuned.size());
  for (const TunedKey& key : plan.tuned) columns.push_back(key.name);
  for (const TunedKey& key : run.tuned) columns.push_back(solver_column(key.name, plan));
  for (const BorrowedKey& key : run.borrowed) columns.push_back(solver_column(key.name, plan));
  return columns;
}

std::string tuning_flags(const CaseResult& result, const RunResult& run) {
  std::set<std::string> flags;
  for (const Tuning* tuning : {&result.tuning, &run.tuning}) {
    for (const Doubt& doubt : tuning->doubts) flags.insert(doubt.flag);
  }
  return fmt::format("{}", fmt::join(flags, " "));
}

void add_times(Row& row, const RunResult& run) {
  std::vector<double> seconds;
  seconds.reserve(run.repetitions.size());
  for (const SharedOutcome& repetition : run.repetitions) seconds.push_back(repetition->seconds);
  row.insert({{"seconds", median(seconds)},
              {"seconds_min", *std::min_element(seconds.begin(), seconds.end())},
              {"seconds_max", *std::max_element(seconds.begin(), seconds.end())},
              {"repetitions", static_cast<double>(seconds.size())}});
}

void add_measurements(Row& row, const Outcome& outcome) {
  row.insert({{"iterations", count_cell(outcome.iterations)},
              {"energy", outcome.energy},
              {"initial_energy", outcome.history.at(0).energy},
              {"psnr", outcome.quality.psnr},
              {"ssim", outcome.quality.ssim},
              {"data_psnr", outcome.data_quality.psnr},
              {"data_ssim", outcome.data_quality.ssim},
              {"image_hash", "x" + outcome.image_hash}});  // Never all digits, so never a number.
  if (!outcome.counts_work()) return;
  row.insert({{"energy_evaluations", count_cell(outcome.counts.energies)},
              {"gradient_evaluations", count_cell(outcome.counts.gradients)},
              {"prox_evaluations", count_cell(outcome.counts.proxes)},
              {"prox_iterations", count_cell(outcome.counts.prox_iterations)},
              {"local_energies", outcome.counts.local_energies},
              {"work", outcome.counts.work()}});
}

void add_milestones(Row& row, const CaseResult& result, const RunResult& run) {
  const std::vector<Sample>& history = run.outcome().history;
  const auto add = [&](const std::string& name,
                       const std::function<bool(const Sample&)>& is_there) {
    const auto reached = std::find_if(history.begin(), history.end(), is_there);
    if (reached == history.end()) return;
    row["iterations_to_" + name] = count_cell(reached - history.begin());
    row["seconds_to_" + name] = seconds_at(result, run, reached - history.begin());
    row["work_to_" + name] = work_cell(run.outcome(), reached->work);
  };
  const auto add_gap = [&](const std::string& name, std::optional<double> gap) {
    if (!result.reference_energy || !gap) return;
    const double energy = energy_at_gap(*result.reference_energy, *gap);
    add(name, [energy](const Sample& sample) { return sample.energy <= energy; });
  };
  add_gap("1e-2", 1e-2);
  add_gap("1e-3", 1e-3);
  add_gap("1e-4", 1e-4);
  add_gap("target", result.plan->target);
  if (const auto least = result.plan->target_psnr)
    add("psnr", [psnr = *least](const Sample& sample) { return sample.psnr >= psnr; });
}

Row result_row(const CaseResult& result, const RunResult& run) {
  const CasePlan& plan = *result.plan;
  const Outcome& outcome = run.outcome();
  Row row = describe_run(plan, result.spec.model, *run.plan, run.solver);
  row["tuned"] = fmt::format("{}", fmt::join(tuned_columns(plan, *run.plan), " "));
  row["tuning_flags"] = tuning_flags(result, run);
  row["status"] = std::string(to_string(outcome.status));
  row["message"] = outcome.message;
  if (result.reference_energy) row["reference_energy"] = *result.reference_energy;
  if (!outcome.has_result()) return row;

  add_measurements(row, outcome);
  if (plan.timing != Timing::off) add_times(row, run);
  row["gap"] = gap_cell(outcome.energy, result.reference_energy);
  add_milestones(row, result, run);
  return row;
}

}  // namespace

Table planned_runs_table(const Plan& plan) {
  Table table = empty_runs_table(plan);
  for (const CasePlan& each : plan.cases) {
    for (const RunPlan& run : each.runs) {
      Row row = describe_run(each, each.spec.model, run, run.solver);
      for (const std::string& column : tuned_columns(each, run)) row[column] = "tuned";
      table.add_row(row);
    }
  }
  return table;
}

Table runs_table(const Plan& plan, const std::vector<CaseResult>& results) {
  Table table = empty_runs_table(plan);
  for (const CaseResult& result : results) {
    for (const RunResult& run : result.runs) table.add_row(result_row(result, run));
  }
  return table;
}

Cell seconds_at(const CaseResult& result, const RunResult& run, std::size_t iteration) {
  if (result.plan->timing == Timing::off) return {};
  std::vector<double> seconds;
  for (const SharedOutcome& repetition : run.repetitions) {
    if (repetition->history.size() != run.outcome().history.size()) continue;
    seconds.push_back(repetition->history[iteration].seconds);
  }
  return median(seconds);
}

Cell work_cell(const Outcome& outcome, double work) {
  return outcome.counts_work() ? Cell(work) : Cell();
}

Cell gap_cell(double energy, std::optional<double> reference_energy) {
  if (energy == reference_energy) return 0.0;
  if (!reference_energy || *reference_energy == 0) return {};
  return (energy - *reference_energy) / *reference_energy;
}

std::string solver_column(const std::string& key, const CasePlan& plan) {
  static const Table taken = [] {
    Table names = standard_columns();
    for (const Rule& problem : config_grammar().find_member("problem")->members) {
      // Users' solvers had columns of these types' names first, and keep them in other configs.
      if (problem.name == "deblur" || problem.name == "zoom") continue;
      for (const Rule& member : problem.members) names.add_column(member.name);
    }
    names.add_column("trial");
    names.add_column("chosen");
    return names;
  }();
  const bool shared =
      taken.has_column(key) || (plan.beside_operators && (key == "factor" || key == "boundary"));
  return key != "ordering" && key != "tau" && shared ? "solver." + key : key;
}

}  // namespace elastica::experiments
