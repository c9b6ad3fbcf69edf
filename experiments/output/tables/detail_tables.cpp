#include "experiments/output/tables/detail_tables.hpp"

#include <bit>

#include "experiments/output/tables/runs_table.hpp"
#include "experiments/text.hpp"

namespace elastica::experiments {
namespace {

std::string untimed_status(const Outcome& outcome) {
  if (outcome.status == Status::cancelled) return outcome.dropped ? "dropped" : "cut";
  return std::string(to_string(outcome.status));
}

Row untimed_row(const std::string& case_id, const Outcome& outcome) {
  Row row = {{"case", case_id}, {"status", untimed_status(outcome)}};
  if (outcome.has_result()) {
    row.insert({{"iterations", static_cast<double>(outcome.iterations)},
                {"energy", outcome.lowest_energy},
                {"work", work_cell(outcome, outcome.counts.work())},
                {"psnr", outcome.quality.psnr},
                {"ssim", outcome.quality.ssim}});
  }
  return row;
}

Row attempt_row(const CasePlan& plan, const Trial& trial, std::size_t sample) {
  const Attempt& attempt = trial.attempts[sample];
  Row row = untimed_row(plan.id, *attempt.outcome);
  if (attempt.outcome->has_result())
    row["gap"] = gap_cell(attempt.outcome->energy, attempt.reference_energy);
  const std::optional<InputFile>& image = plan.tuning.samples[sample].image;
  if (plan.tuning.on_other_pictures && image) row["image"] = image->path.filename().string();
  return row;
}

/// `run` is null for the trials of a problem's keys.
void add_trial_rows(const CasePlan& plan, const RunPlan* run, const Tuning& tuning, Table& table,
                    std::vector<Row>& rows) {
  const std::vector<TunedKey>& keys = run != nullptr ? run->tuned : plan.tuned;
  for (std::size_t t = 0; t < tuning.trials.size(); ++t) {
    const Trial& trial = tuning.trials[t];
    Row common = {{"trial", static_cast<double>(t + 1)},
                  {"chosen", t == tuning.chosen ? 1.0 : 0.0}};
    if (run != nullptr) common["run"] = run->id;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const std::string column = run != nullptr ? solver_column(keys[i].name, plan) : keys[i].name;
      table.add_column(column);
      common[column] = trial.values[i];
    }
    for (std::size_t sample = 0; sample < trial.attempts.size(); ++sample)
      rows.emplace_back(attempt_row(plan, trial, sample)).insert(common.begin(), common.end());
  }
}

bool is_written(int iteration, HistoryDetail detail) {
  if (detail == HistoryDetail::none) return iteration == 0;
  if (detail == HistoryDetail::full) return in_thinned_history(iteration);
  return iteration <= 8 || iteration % std::bit_floor(static_cast<unsigned>(iteration) / 4) == 0;
}

/// The thin histories are for many runs, where the digits are most of the file.
Cell shortened(const Cell& cell, HistoryDetail detail) {
  if (detail != HistoryDetail::sparse && detail != HistoryDetail::brief) return cell;
  return round_to_digits(to_number(cell), 6);
}

}  // namespace

Table history_table(const std::vector<CaseResult>& results, HistoryDetail detail) {
  Table table = {{"run", "iteration", "seconds", "energy", "gradient_norm", "step_norm", "tau",
                  "psnr", "work"}};
  const auto shown = [detail](const Cell& cell) { return shortened(cell, detail); };
  for (const CaseResult& result : results) {
    for (const RunResult& run : result.runs) {
      const std::vector<Sample>& history = run.outcome().history;
      for (std::size_t k = 0; k < history.size(); ++k) {
        if (!is_written(static_cast<int>(k), detail) && k + 1 < history.size()) continue;
        const Sample& sample = history[k];
        table.rows.push_back(
            {run.plan->id, static_cast<double>(k), shown(seconds_at(result, run, k)), sample.energy,
             shown(sample.gradient_norm), shown(sample.step_norm), shown(sample.tau),
             shown(sample.psnr), shown(work_cell(run.outcome(), sample.work))});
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
  Table table = {{"case", "run", "trial", "status", "iterations", "work", "gap", "psnr", "ssim",
                  "chosen", "image"}};
  std::vector<Row> rows;
  for (const CaseResult& result : results) {
    const CasePlan& plan = *result.plan;
    if (plan.tuning_case == plan.id) add_trial_rows(plan, nullptr, result.tuning, table, rows);
    for (const RunResult& run : result.runs) {
      if (run.plan->tuning_run == run.plan->id)
        add_trial_rows(plan, run.plan, run.tuning, table, rows);
    }
  }
  for (const Row& row : rows) table.add_row(row);
  return table;
}

}  // namespace elastica::experiments
