#include "experiments/plan/plan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include <elastica/error.hpp>
#include <elastica/threads.hpp>

#include "experiments/config/words.hpp"
#include "experiments/plan/inputs.hpp"
#include "experiments/plan/solver_plan.hpp"
#include "experiments/plan/tuning_plan.hpp"

namespace elastica::experiments {
namespace {

void plan_model(CasePlan& plan) {
  Model& model = plan.spec.model;
  for (const ModelField& field : model_fields()) {
    const std::string& name = field.name;
    if (const auto value = plan.given.get<double>(name)) set_field(model, name, *value);
    if (const auto word = plan.given.get<std::string>(name)) set_field(model, name, *word);
    if (const auto range = plan.given.get<TuningRange>(name)) {
      plan.tuned.push_back({.name = name,
                            .range = *range,
                            .allowed = {.includes_low = true},
                            .fine_near_zero = name == "b" && range->low == 0});
    }
  }
}

void plan_stop(CasePlan& plan, const Settings& stop) {
  plan.target = stop.get<double>("target");
  plan.settle_tolerance = stop.get<double>("settle");
  plan.target_psnr = stop.get<double>("target_psnr");
  plan.stop.max_iterations = whole_setting(stop, "max_iterations", plan.stop.max_iterations);
  plan.stop.tolerance =
      stop.get<double>("tolerance")
          .value_or(plan.target || plan.settle_tolerance ? 0 : plan.stop.tolerance);
  plan.stop.max_seconds = stop.get<double>("max_seconds").value_or(plan.stop.max_seconds);
}

void plan_reference(CasePlan& plan, const ProblemGrid& grid, const OutsideSolvers& outside) {
  const Settings given = grid.reference.value_or(Settings());
  ReferencePlan& reference = plan.reference;
  reference.known_energy = given.get<double>("energy");
  if (plan.spec.level && !reference.known_energy) {
    const Model& model = plan.spec.model;
    reference.known_energy = model.tv == TvTerm::exact ? 0 : model.a * std::sqrt(model.epsilon);
  }
  reference.wanted = !reference.known_energy && (plan.target || grid.reference);
  reference.runs = plan_runs(
      grid.reference_solvers.empty() ? default_reference_solvers() : grid.reference_solvers,
      outside, plan.spec.seed, 1);
  reference.max_iterations = whole_setting(given, "max_iterations", reference.max_iterations);
  reference.tolerance = given.get<double>("tolerance").value_or(plan.working_target() / 10);
}

class Planner {
 public:
  Planner(Plan& plan, const OutsideSolvers& outside)
      : plan_(plan), outside_(outside), inputs_(plan) {}

  void add(const ProblemGrid& grid) {
    for (const Settings& point : grid.cases) {
      CasePlan& added = plan_.cases.emplace_back();
      added.id = fmt::format("c{:03}", plan_.cases.size());
      added.given = point;
      added.timing = grid.timing;
      plan_model(added);
      plan_data(added, grid.path);
      plan_start(added, grid.path);
      const InputChecker::Facts facts = inputs_.try_loading(added.spec, grid.path);
      added.size = facts.size;
      plan_stop(added, grid.stop);
      if (added.target_psnr && !facts.has_truth) {
        throw InputError(
            fmt::format("stop.target_psnr: {} has no ground truth to measure PSNR against; add the "
                        "key \"noise\", \"loss\" or \"truth\" to it",
                        grid.path));
      }
      plan_reference(added, grid, outside_);
      plan_tuning(added, grid, outside_, inputs_);
      added.runs = plan_runs(grid.solvers, outside_, added.spec.seed,
                             grid.timing == Timing::alone ? plan_.threads : 1);
      for (RunPlan& run : added.runs) run.id = fmt::format("r{:03}", ++runs_);
    }
  }

 private:
  /// The file that `key` names, if it is given. Leaves only the file's name in `given`.
  std::optional<InputFile> input(Settings& given, const std::string& key, const std::string& path) {
    const auto written = given.get<std::string>(key);
    if (!written) return std::nullopt;
    InputFile file = inputs_.file(*written, path + "." + key);
    given.set(key, file.path.filename().string());
    return file;
  }

  void plan_data(CasePlan& plan, const std::string& path) {
    Settings& given = plan.given;
    CaseSpec& spec = plan.spec;
    spec.seed = static_cast<std::uint64_t>(given.get<double>("seed").value_or(1));
    if (const auto level = given.get<double>("level")) spec.level = static_cast<int>(*level);
    spec.image = input(given, "image", path);
    spec.truth = input(given, "truth", path);
    spec.mask = input(given, "mask", path);
    if (const int side = whole_setting(given, "size", 0)) spec.size = Size{side, side};
    if (const auto text = given.get<std::string>("size")) spec.size = parse_size(*text);
    spec.resize = given.get<std::string>("fit") == "resize";
    spec.gaussian_sigma = given.get<double>("noise.sigma");
    spec.impulse_fraction = given.get<double>("noise.fraction");
    spec.loss = given.get<double>("loss");
    if (const int factor = whole_setting(given, "factor", 0)) spec.zoom_factor = factor;
    if (given.get<std::string>("type") != "deblur") return;
    BlurSpec& blur = spec.blur.emplace();
    blur.file = input(given, "kernel", path);
    blur.shape = given.get<std::string>("kernel.type").value_or("");
    for (const char* key : {"kernel.sigma", "kernel.radius", "kernel.length"}) {
      blur.size = given.get<double>(key).value_or(blur.size);
    }
    blur.angle = given.get<double>("kernel.angle").value_or(0);
    if (given.get<std::string>("boundary") == "periodic") blur.boundary = Boundary::periodic;
  }

  void plan_start(CasePlan& plan, const std::string& path) {
    const bool holes = plan.spec.mask || plan.spec.loss || plan.spec.level;
    const auto name = find_word(
        plan.given.get<std::string>("start").value_or(holes ? "random" : "data"), start_names());
    if (!name) {
      plan.spec.start = Start::file;
      plan.spec.start_file = input(plan.given, "start", path);
      return;
    }
    plan.spec.start = start_named(*name);
    plan.given.set("start", *name);
  }

  Plan& plan_;
  const OutsideSolvers& outside_;
  InputChecker inputs_;
  int runs_ = 0;
};

void name_cases(Plan& plan) {
  std::vector<Settings> points;
  points.reserve(plan.cases.size());
  for (const CasePlan& each : plan.cases) points.push_back(each.given);
  std::vector<std::string> names = distinct_names(points);
  for (std::size_t i = 0; i < names.size(); ++i) plan.cases[i].name = std::move(names[i]);
}

}  // namespace

Plan make_plan(const ConfigSource& source, const RunOptions& options) {
  Plan plan;
  plan.config = load_config(source, options);
  plan.profile = options.profile;
  plan.threads = options.threads > 0 ? options.threads : default_threads();
  plan.jobs = options.jobs > 0 ? options.jobs : plan.threads;
  if (threads_are_pinned()) {
    plan.notices.emplace_back("jobs share one core; unset OMP_PROC_BIND and OMP_PLACES");
  }
  for (const SolverEntry& entry : options.solvers)
    plan.outside_fingerprints[entry.name] = entry.fingerprint;
  Planner planner(plan, options.solvers);
  for (const ProblemGrid& grid : plan.config.problems) planner.add(grid);
  const bool operators = std::ranges::any_of(plan.cases, &CaseSpec::has_operator, &CasePlan::spec);
  for (CasePlan& each : plan.cases) each.beside_operators = operators;
  name_cases(plan);
  find_shared_searches(plan);
  const int each = std::max(1, most_threads(plan, Timing::shared));
  plan.shared_jobs = options.jobs > 0 ? options.jobs : std::max(1, plan.threads / each);
  return plan;
}

int most_threads(const Plan& plan, Timing timing) {
  int most = 0;
  for (const CasePlan& each : plan.cases) {
    if (each.timing != timing) continue;
    for (const RunPlan& run : each.runs) most = std::max(most, run.threads);
  }
  return most;
}

}  // namespace elastica::experiments
