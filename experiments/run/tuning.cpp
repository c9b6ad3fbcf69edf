#include "experiments/run/tuning.hpp"

#include <algorithm>

#include "experiments/run/reference.hpp"
#include "experiments/run/search.hpp"

namespace elastica::experiments {
namespace {

constexpr Score no_result = {std::numeric_limits<double>::infinity()};

/// A picture stops changing visibly long before its energy does.
constexpr double picture_settle_tolerance = 1e-3;

Job trial_job(const CaseResult& result, const SolverSpec& solver, double settle_tolerance) {
  const CasePlan& plan = *result.plan;
  return {.problem = tuning_crop(result),
          .solver = solver,
          .stop = {.max_iterations = plan.tuning.max_iterations, .tolerance = plan.stop.tolerance},
          .settle_tolerance = settle_tolerance,
          .max_work = plan.tuning.max_work};
}

/// Runs the search, whose objective adds to `trials`, and returns the best values.
std::vector<double> choose(const CasePlan& plan, const std::vector<TunedKey>& keys,
                           std::vector<Trial>& trials, const Objective& objective) {
  const std::size_t best = search(keys, keys.size() * plan.tuning.trials_per_key, objective);
  trials[best].chosen = true;
  return trials[best].values;
}

std::optional<double> crop_reference(const CaseResult& result, const RunJob& run_job) {
  const CasePlan& plan = *result.plan;
  if (!needs_crop_reference(plan)) return plan.reference.known_energy;
  std::vector<SharedOutcome> outcomes;
  outcomes.reserve(plan.reference.runs.size());
  for (const RunPlan& run : plan.reference.runs) {
    outcomes.push_back(run_job(long_run_job(plan, tuning_crop(result), run)));
  }
  return lowest_energy(outcomes);
}

}  // namespace

CaseSpec tuning_crop(const CaseResult& result) {
  CaseSpec spec = result.spec;
  spec.crop = result.plan->tuning.crop;
  return spec;
}

bool needs_crop_reference(const CasePlan& plan) {
  const auto is_tuned = [](const RunPlan& run) { return !run.tuned.empty(); };
  return std::any_of(plan.runs.begin(), plan.runs.end(), is_tuned) &&
         (plan.tuning.crop || !plan.reference.known_energy);
}

void tune_problem(CaseResult& result, const RunJob& run_job) {
  const CasePlan& plan = *result.plan;
  const auto apply = [&plan](const std::vector<double>& values, Model& model) {
    for (std::size_t i = 0; i < values.size(); ++i)
      set_weight(model, plan.tuned[i].name, values[i]);
  };
  Job job = trial_job(result, plan.tuning.solver, picture_settle_tolerance);
  const auto objective = [&](const std::vector<double>& values) {
    apply(values, job.problem.model);
    const SharedOutcome outcome = run_job(job);
    result.trials.push_back({values, outcome});
    if (!outcome->has_result()) return no_result;
    return Score{plan.tuning.by_psnr ? -outcome->quality.psnr : -outcome->quality.ssim};
  };
  apply(choose(plan, plan.tuned, result.trials, objective), result.spec.model);
}

void tune_solver(const CaseResult& result, RunResult& run, const RunJob& run_job) {
  const CasePlan& plan = *result.plan;
  const std::vector<TunedKey>& keys = run.plan->tuned;
  const auto apply = [&keys](const std::vector<double>& values, SolverSpec& solver) {
    for (std::size_t i = 0; i < values.size(); ++i) solver.parameters[keys[i].name] = values[i];
  };
  const std::optional<double> reference = crop_reference(result, run_job);
  Job job = trial_job(result, run.solver, plan.working_target() / 10);
  if (reference) job.stop.target_energy = energy_at_gap(*reference, plan.working_target());

  const auto objective = [&](const std::vector<double>& values) {
    apply(values, job.solver);
    const SharedOutcome outcome = run_job(job);
    run.trials.push_back({values, outcome, reference});
    if (!outcome->has_result()) return no_result;
    if (outcome->status != Status::target) return Score{1, outcome->energy};
    job.max_work = std::min(job.max_work, outcome->counts.work());  // No later trial may do more.
    return Score{0, outcome->counts.work(), outcome->energy};
  };
  apply(choose(plan, keys, run.trials, objective), run.solver);
}

}  // namespace elastica::experiments
