#include "experiments/output/detail_tables.hpp"

#include "experiments/output/runs_table.hpp"

namespace elastica::experiments {
namespace {

Row untimed_row(const std::string& case_id, const Outcome& outcome) {
  const bool cut = outcome.status == Status::cancelled;
  Row row = {{"case", case_id}, {"status", cut ? "cut" : std::string(to_string(outcome.status))}};
  if (outcome.has_result()) {
    row.insert({{"iterations", static_cast<double>(outcome.iterations)},
                {"energy", outcome.lowest_energy},
                {"work", outcome.counts.work()},
                {"psnr", outcome.quality.psnr},
                {"ssim", outcome.quality.ssim}});
  }
  return row;
}

/// `run` is null for the trials of a problem's keys.
void add_trial_rows(const CasePlan& plan, const RunPlan* run, const std::vector<Trial>& trials,
                    Table& table, std::vector<Row>& rows) {
  const std::vector<TunedKey>& keys = run != nullptr ? run->tuned : plan.tuned;
  double number = 0;
  for (const Trial& trial : trials) {
    Row& row = rows.emplace_back(untimed_row(plan.id, *trial.outcome));
    if (run != nullptr) row["run"] = run->id;
    row["trial"] = ++number;
    row["chosen"] = trial.chosen ? 1.0 : 0.0;
    if (trial.outcome->has_result())
      row["gap"] = gap_cell(trial.outcome->energy, trial.reference_energy);
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const std::string column = run != nullptr ? solver_column(keys[i].name) : keys[i].name;
      table.add_column(column);
      row[column] = trial.values[i];
    }
  }
}

}  // namespace

Table history_table(const std::vector<CaseResult>& results) {
  Table table = {{"run", "iteration", "seconds", "energy", "gradient_norm", "step_norm", "tau"}};
  for (const CaseResult& result : results) {
    for (const RunResult& run : result.runs) {
      const std::vector<Sample>& history = run.outcome().history;
      for (std::size_t k = 0; k < history.size(); ++k) {
        if (!in_thinned_history(static_cast<int>(k)) && k + 1 < history.size()) continue;
        const Sample& sample = history[k];
        table.rows.push_back({run.plan->id, static_cast<double>(k), seconds_at(run, k),
                              sample.energy, sample.gradient_norm, sample.step_norm, sample.tau});
      }
    }
  }
  return table;
}

Table references_table(const std::vector<CaseResult>& results) {
  Table table = {{"case", "solver", "series", "status", "iterations", "energy"}};
  for (const CaseResult& result : results) {
    for (std::size_t i = 0; i < result.long_runs.size(); ++i) {
      const RunPlan& run = result.plan->reference.runs[i];
      Row row = untimed_row(result.plan->id, *result.long_runs[i]);
      row.insert({{"solver", run.solver.type}, {"series", run.series}});
      table.add_row(row);
    }
  }
  return table;
}

Table tuning_table(const std::vector<CaseResult>& results) {
  Table table = {
      {"case", "run", "trial", "status", "iterations", "work", "gap", "psnr", "ssim", "chosen"}};
  std::vector<Row> rows;
  for (const CaseResult& result : results) {
    add_trial_rows(*result.plan, nullptr, result.trials, table, rows);
    for (const RunResult& run : result.runs)
      add_trial_rows(*result.plan, run.plan, run.trials, table, rows);
  }
  for (const Row& row : rows) table.add_row(row);
  return table;
}

}  // namespace elastica::experiments
