#include "experiments/plan/tuning_plan.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <elastica/error.hpp>
#include <elastica/metrics.hpp>

#include "experiments/hash.hpp"
#include "experiments/plan/solver_plan.hpp"

namespace elastica::experiments {
namespace {

constexpr int default_side = 256;

/// The case on each picture of `tuning.images`, or else the case itself.
std::vector<CaseSpec> uncropped_samples(const CasePlan& plan, const ProblemGrid& grid,
                                        InputChecker& inputs) {
  if (!plan.tuning.on_other_pictures) return {plan.spec};
  if (plan.spec.truth) {
    throw InputError(fmt::format(
        "tuning.images: {}.truth fits only that problem's image; give noise or loss instead",
        grid.path));
  }
  std::vector<CaseSpec> samples;
  for (const std::string& written : grid.tuning_images) {
    CaseSpec& sample = samples.emplace_back(plan.spec);
    sample.image = inputs.file(written, "tuning.images");
  }
  return samples;
}

void check_weights_can_be_judged(const CasePlan& plan, const std::string& path,
                                 const InputChecker::Facts& facts, int side) {
  const std::string key = fmt::format("{}.{}", path, plan.tuned.front().name);
  if (!facts.has_truth)
    throw InputError(key +
                     ": tuning needs a ground truth; add the key \"noise\", \"loss\" or \"truth\"");
  if (!plan.tuning.by_psnr && std::min({side, facts.size.rows, facts.size.cols}) < ssim_window) {
    throw InputError(fmt::format("{}: SSIM needs {} pixels a side; set tuning.metric to psnr", key,
                                 ssim_window));
  }
}

/// One for each sample, or none if a solver's trials aim at a gap.
std::vector<double> psnrs_to_aim_at(const CasePlan& plan, const ProblemGrid& grid) {
  const bool gap_is_given = grid.tuning.find("target") != nullptr;
  const std::size_t count = plan.tuning.samples.size();
  std::vector<double> psnrs = grid.tuning_psnrs;
  if (!psnrs.empty() && gap_is_given)
    throw InputError("tuning.target_psnr: tuning.target is given too; keep one of them");
  if (psnrs.empty() && plan.target_psnr && !plan.target && !gap_is_given)
    psnrs = {*plan.target_psnr};
  if (psnrs.size() == 1) psnrs.resize(count, double{psnrs.front()});
  if (!psnrs.empty() && psnrs.size() != count) {
    throw InputError(fmt::format(
        "tuning.target_psnr: {} values for {} pictures; give one, or one for each of tuning.images",
        psnrs.size(), count));
  }
  return psnrs;
}

void plan_samples(CasePlan& plan, const ProblemGrid& grid, InputChecker& inputs) {
  TuningPlan& tuning = plan.tuning;
  // A crop has another PSNR than the whole, so a target in dB would mean little on it.
  const int side =
      whole_setting(grid.tuning, "size", tuning.target_psnrs.empty() ? default_side : max_side);
  const auto seed = static_cast<std::uint64_t>(grid.tuning.get<double>("seed").value_or(0));
  for (CaseSpec& sample : tuning.samples) {
    if (tuning.on_other_data) sample.seed = seed;
    if (sample.image && grid.tuning.get<std::string>("fit") == "resize") {
      const int scaled = whole_setting(grid.tuning, "size", default_side);
      sample.size = Size{scaled, scaled};
      sample.resize = true;
    }
    const auto facts =
        inputs.try_loading(sample, tuning.on_other_pictures ? "tuning.images" : grid.path);
    if (!plan.tuned.empty()) check_weights_can_be_judged(plan, grid.path, facts, side);
    if (!tuning.target_psnrs.empty() && !facts.has_truth) {
      throw InputError(fmt::format(
          "tuning.target_psnr: {} has no ground truth; give noise, loss or truth", grid.path));
    }
    if (!sample.level && side < std::max(facts.size.rows, facts.size.cols)) sample.crop = side;
    const int kept = sample.crop.value_or(max_side);
    tuning.pixels += 1.0 * std::min(kept, facts.size.rows) * std::min(kept, facts.size.cols);
  }
}

std::string describe_search(const SolverSpec& solver, const std::vector<TunedKey>& keys) {
  std::string text = solver.key();
  for (const TunedKey& key : keys)
    text += fmt::format(" {}={},{}", key.name, key.range.low, key.range.high);
  return text;
}

/// All that decides the search of the case's weights, and that its solvers' searches share.
std::string describe_trials(const CasePlan& plan, const std::vector<CaseSpec>& samples) {
  const TuningPlan& tuning = plan.tuning;
  std::string text = fmt::format(
      "{} {} {} {} {} {} {} {} {} {} {}", describe_search(tuning.solver, plan.tuned),
      tuning.trials_per_key, tuning.max_iterations, tuning.max_work, tuning.patience,
      tuning.by_psnr, plan.stop.tolerance, tuning.target, fmt::join(tuning.target_psnrs, ","),
      plan.reference.max_iterations, plan.reference.tolerance);
  for (const CaseSpec& sample : samples) text += " " + sample.key();
  for (const RunPlan& run : tuning.references) text += " " + run.solver.key();
  return text;
}

}  // namespace

void plan_tuning(CasePlan& plan, const ProblemGrid& grid, const OutsideSolvers& outside,
                 InputChecker& inputs) {
  TuningPlan& tuning = plan.tuning;
  tuning.on_other_pictures = plan.spec.image && !grid.tuning_images.empty();
  tuning.on_other_data = tuning.on_other_pictures || grid.tuning.find("seed") != nullptr;
  tuning.target = grid.tuning.get<double>("target").value_or(plan.working_target());
  tuning.trials_per_key = whole_setting(grid.tuning, "trials", tuning.trials_per_key);
  tuning.max_iterations = whole_setting(grid.tuning, "max_iterations", plan.stop.max_iterations);
  tuning.max_work = grid.tuning.get<double>("max_work").value_or(tuning.max_work);
  tuning.patience = grid.tuning.get<double>("patience").value_or(tuning.patience);
  tuning.by_psnr = grid.tuning.get<std::string>("metric") == "psnr";
  tuning.samples = uncropped_samples(plan, grid, inputs);
  tuning.target_psnrs = psnrs_to_aim_at(plan, grid);
  plan_samples(plan, grid, inputs);

  const std::uint64_t seed = tuning.samples.front().seed;
  tuning.references = plan.reference.runs;
  for (RunPlan& run : tuning.references) run.solver = with_seed(run, seed);
  tuning.solver = grid.tuning_solver
                      ? plan_runs({*grid.tuning_solver}, outside, seed, 1).front().solver
                      : tuning.references.front().solver;
}

std::vector<CaseSpec> samples_for(const CasePlan& plan, const Model& model, const RunPlan& run) {
  std::vector<CaseSpec> samples = plan.tuning.samples;
  for (CaseSpec& sample : samples) {
    sample.model = model;
    for (const ModelField& field : model_fields()) {
      if (const auto value = run.given.get<double>("tuned_at." + field.name))
        set_field(sample.model, field.name, *value);
    }
    if (const auto start = run.given.get<std::string>("tuned_at.start")) {
      sample.start = start_named(*start);
      sample.start_file.reset();
    }
  }
  return samples;
}

bool may_share_search(const CasePlan& plan, const RunPlan& run) {
  const auto moves_trials = [](const auto& entry) { return entry.first.starts_with("tuned_at."); };
  return plan.tuning.on_other_data || std::any_of(run.given.begin(), run.given.end(), moves_trials);
}

void find_shared_searches(Plan& plan) {
  std::map<std::string, std::string> first;
  const auto owner = [&first](const std::string& search, const std::string& id) {
    return first.emplace(search, id).first->second;
  };
  for (CasePlan& each : plan.cases) {
    const TuningPlan& tuning = each.tuning;
    if (!each.tuned.empty()) {
      each.search = hash_of(describe_trials(each, tuning.samples));
      each.tuning_case = tuning.on_other_data ? owner(each.search, each.id) : each.id;
    }
    for (RunPlan& run : each.runs) {
      if (run.tuned.empty()) continue;
      run.search =
          hash_of(each.search + describe_trials(each, samples_for(each, each.spec.model, run)) +
                  describe_search(with_seed(run, tuning.samples.front().seed), run.tuned));
      run.tuning_run = may_share_search(each, run) ? owner(run.search, run.id) : run.id;
    }
  }
}

}  // namespace elastica::experiments
