#include "experiments/output/runs_table.hpp"

#include <algorithm>

#include <fmt/format.h>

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
      "local_energies", "work", "image_hash"}};
  // clang-format on
  return table;
}

bool is_naming_key(const std::string& key) {
  return key == "type" || key == "label" || key == "threads";
}

Table empty_runs_table(const Plan& plan) {
  Table table = standard_columns();
  for (const CasePlan& each : plan.cases) {
    for (const auto& entry : each.given) {
      if (!is_naming_key(entry.first)) table.add_column(entry.first);
    }
  }
  for (const ProblemGrid& grid : plan.config.problems) {
    for (const Settings& solver : grid.solvers) {
      for (const auto& entry : solver) {
        if (!is_naming_key(entry.first)) table.add_column(solver_column(entry.first));
      }
    }
  }
  return table;
}

Cell count_cell(long count) { return static_cast<double>(count); }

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
             {"a", model.a},
             {"b", model.b},
             {"epsilon", model.epsilon},
             {"fidelity", model.fidelity == Fidelity::l1 ? "l1" : "l2"},
             {"tv", model.tv == TvTerm::exact ? "exact" : "smooth"},
             {"threads", count_cell(run.threads)}};
  if (plan.target) row["target"] = *plan.target;
  for (const auto& [key, value] : plan.given) {
    if (const auto* number = std::get_if<double>(&value)) row.emplace(key, *number);
    if (const auto* text = std::get_if<std::string>(&value)) row.emplace(key, *text);
  }
  for (const auto& parameter : solver.parameters) {
    std::visit([&](const auto& value) { row[solver_column(parameter.first)] = value; },
               parameter.second);
  }
  return row;
}

std::vector<std::string> tuned_columns(const CasePlan& plan, const RunPlan& run) {
  std::vector<std::string> columns;
  columns.reserve(plan.tuned.size() + run.tuned.size());
  for (const TunedKey& key : plan.tuned) columns.push_back(key.name);
  for (const TunedKey& key : run.tuned) columns.push_back(solver_column(key.name));
  return columns;
}

void add_measurements(Row& row, const RunResult& run) {
  const Outcome& outcome = run.outcome();
  std::vector<double> seconds;
  seconds.reserve(run.repetitions.size());
  for (const SharedOutcome& repetition : run.repetitions) seconds.push_back(repetition->seconds);
  row.insert({{"iterations", count_cell(outcome.iterations)},
              {"seconds", median(seconds)},
              {"seconds_min", *std::min_element(seconds.begin(), seconds.end())},
              {"seconds_max", *std::max_element(seconds.begin(), seconds.end())},
              {"repetitions", static_cast<double>(seconds.size())},
              {"energy", outcome.energy},
              {"initial_energy", outcome.history.at(0).energy},
              {"psnr", outcome.quality.psnr},
              {"ssim", outcome.quality.ssim},
              {"data_psnr", outcome.data_quality.psnr},
              {"data_ssim", outcome.data_quality.ssim},
              {"energy_evaluations", count_cell(outcome.counts.energies)},
              {"gradient_evaluations", count_cell(outcome.counts.gradients)},
              {"prox_evaluations", count_cell(outcome.counts.proxes)},
              {"prox_iterations", count_cell(outcome.counts.prox_iterations)},
              {"local_energies", outcome.counts.local_energies},
              {"work", outcome.counts.work()},
              {"image_hash", "x" + outcome.image_hash}});  // Never all digits, so never a number.
}

void add_milestone(Row& row, const RunResult& run, const std::string& name, double energy) {
  const std::vector<Sample>& history = run.outcome().history;
  const auto reached = std::find_if(history.begin(), history.end(), [energy](const Sample& sample) {
    return sample.energy <= energy;
  });
  if (reached == history.end()) return;
  row["iterations_to_" + name] = count_cell(reached - history.begin());
  row["seconds_to_" + name] = seconds_at(run, reached - history.begin());
}

Row result_row(const CaseResult& result, const RunResult& run) {
  const CasePlan& plan = *result.plan;
  const Outcome& outcome = run.outcome();
  Row row = describe_run(plan, result.spec.model, *run.plan, run.solver);
  row["tuned"] = fmt::format("{}", fmt::join(tuned_columns(plan, *run.plan), " "));
  row["status"] = std::string(to_string(outcome.status));
  row["message"] = outcome.message;
  if (result.reference_energy) row["reference_energy"] = *result.reference_energy;
  if (!outcome.has_result()) return row;

  add_measurements(row, run);
  row["gap"] = gap_cell(outcome.energy, result.reference_energy);
  if (const auto reference = result.reference_energy) {
    add_milestone(row, run, "1e-2", energy_at_gap(*reference, 1e-2));
    add_milestone(row, run, "1e-3", energy_at_gap(*reference, 1e-3));
    if (plan.target) add_milestone(row, run, "target", energy_at_gap(*reference, *plan.target));
  }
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

double seconds_at(const RunResult& run, std::size_t iteration) {
  std::vector<double> seconds;
  for (const SharedOutcome& repetition : run.repetitions) {
    if (repetition->history.size() != run.outcome().history.size()) continue;
    seconds.push_back(repetition->history[iteration].seconds);
  }
  return median(seconds);
}

Cell gap_cell(double energy, std::optional<double> reference_energy) {
  if (energy == reference_energy) return 0.0;
  if (!reference_energy || *reference_energy == 0) return {};
  return (energy - *reference_energy) / *reference_energy;
}

std::string solver_column(const std::string& key) {
  static const Table taken = [] {
    Table names = standard_columns();
    for (const Rule& problem : config_grammar().find_member("problem")->members) {
      for (const Rule& member : problem.members) names.add_column(member.name);
    }
    names.add_column("trial");
    names.add_column("chosen");
    return names;
  }();
  return key != "ordering" && key != "tau" && taken.has_column(key) ? "solver." + key : key;
}

}  // namespace elastica::experiments
