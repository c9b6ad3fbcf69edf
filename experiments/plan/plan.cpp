#include "experiments/plan/plan.hpp"

#include <omp.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>
#include <elastica/metrics.hpp>

#include "experiments/config/words.hpp"
#include "experiments/hash.hpp"
#include "experiments/plan/solver_plan.hpp"
#include "imaging/files.hpp"

namespace elastica::experiments {
namespace {

int whole_setting(const Settings& settings, const char* key, int fallback) {
  return static_cast<int>(settings.get<double>(key).value_or(fallback));
}

void plan_model(CasePlan& plan) {
  Model& model = plan.spec.model;
  for (const char* name : {"a", "b", "epsilon"}) {
    if (const auto value = plan.given.get<double>(name)) set_weight(model, name, *value);
    if (const auto range = plan.given.get<TuningRange>(name)) plan.tuned.push_back({name, *range});
  }
  if (plan.given.get<std::string>("fidelity") == "l1") model.fidelity = Fidelity::l1;
  if (plan.given.get<std::string>("tv") == "exact") model.tv = TvTerm::exact;
}

void plan_stop(CasePlan& plan, const Settings& stop) {
  plan.target = stop.get<double>("target");
  plan.stop.max_iterations = whole_setting(stop, "max_iterations", plan.stop.max_iterations);
  plan.stop.tolerance =
      stop.get<double>("tolerance").value_or(plan.target ? 0 : plan.stop.tolerance);
  plan.stop.max_seconds = stop.get<double>("max_seconds").value_or(plan.stop.max_seconds);
}

void plan_reference(CasePlan& plan, const ProblemGrid& grid) {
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
      plan.spec.seed, 1);
  reference.max_iterations = whole_setting(given, "max_iterations", reference.max_iterations);
  reference.tolerance = given.get<double>("tolerance").value_or(plan.working_target() / 10);
}

void plan_tuning(CasePlan& plan, const ProblemGrid& grid, bool has_truth) {
  TuningPlan& tuning = plan.tuning;
  const int side = whole_setting(grid.tuning, "size", 256);
  if (!plan.spec.level && side < std::max(plan.size.rows, plan.size.cols)) tuning.crop = side;
  tuning.trials_per_key = whole_setting(grid.tuning, "trials", tuning.trials_per_key);
  tuning.max_iterations = whole_setting(grid.tuning, "max_iterations", plan.stop.max_iterations);
  tuning.max_work = grid.tuning.get<double>("max_work").value_or(tuning.max_work);
  tuning.by_psnr = grid.tuning.get<std::string>("metric") == "psnr";
  tuning.solver = grid.tuning_solver
                      ? plan_runs({*grid.tuning_solver}, plan.spec.seed, 1).front().solver
                      : plan.reference.runs.front().solver;

  if (plan.tuned.empty()) return;
  const std::string key = fmt::format("{}.{}", grid.path, plan.tuned.front().name);
  if (!has_truth)
    throw InputError(key + ": tuning needs a ground truth; give noise, loss or truth");
  if (!tuning.by_psnr && std::min({side, plan.size.rows, plan.size.cols}) < ssim_window) {
    throw InputError(fmt::format("{}: SSIM needs {} pixels a side; set tuning.metric to psnr", key,
                                 ssim_window));
  }
}

class Planner {
 public:
  explicit Planner(Plan& plan) : plan_(plan) {}

  void add(const ProblemGrid& grid) {
    for (const Settings& point : grid.cases) {
      CasePlan& added = plan_.cases.emplace_back();
      added.id = fmt::format("c{:03}", plan_.cases.size());
      added.given = point;
      plan_model(added);
      plan_data(added, grid.path);
      plan_start(added, grid.path);
      const Facts facts = try_loading(added.spec, grid.path);
      added.size = facts.size;
      plan_stop(added, grid.stop);
      plan_reference(added, grid);
      plan_tuning(added, grid, facts.has_truth);
      added.runs = plan_runs(grid.solvers, added.spec.seed, plan_.threads);
      for (RunPlan& run : added.runs) run.id = fmt::format("r{:03}", ++runs_);
    }
  }

 private:
  struct Facts {
    Size size;
    bool has_truth;
  };

  /// The file that `key` names, if it is given. Leaves only the file's name in `given`.
  std::optional<InputFile> input(Settings& given, const std::string& key, const std::string& path) {
    const auto written = given.get<std::string>(key);
    if (!written) return std::nullopt;
    const std::filesystem::path file = plan_.config.folder() / *written;
    given.set(key, file.filename().string());
    if (!plan_.input_hashes.contains(*written)) {
      try {
        if (read_header(file).colour && key != "mask") {
          plan_.notices.push_back(*written + " is in colour; its luma is used");
        }
        plan_.input_hashes[*written] = hash_of(MappedFile(file).bytes());
      } catch (const InputError& error) {
        const char* hint = key == "start" ? "a start is data, random, black, original or a file"
                                          : "paths are relative to the config";
        std::error_code ignored;
        throw InputError(fmt::format("{}.{}: {}{}", path, key, error.what(),
                                     exists(file, ignored) ? "" : fmt::format(" ({})", hint)));
      }
    }
    return InputFile{file, plan_.input_hashes[*written]};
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
  }

  void plan_start(CasePlan& plan, const std::string& path) {
    static const std::vector<std::string> names = {"data", "random", "black", "original"};
    const bool denoising = plan.given.get<std::string>("type") == "denoise";
    const auto name = find_word(
        plan.given.get<std::string>("start").value_or(denoising ? "data" : "random"), names);
    if (!name) {
      plan.spec.start = Start::file;
      plan.spec.start_file = input(plan.given, "start", path);
      return;
    }
    plan.spec.start =
        static_cast<Start>(std::find(names.begin(), names.end(), *name) - names.begin());
    plan.given.set("start", *name);
  }

  /// Loads each distinct set of data once. Weights and seeds cannot spoil it.
  Facts try_loading(CaseSpec spec, const std::string& path) {
    spec.model = {};
    spec.seed = 1;
    const std::string key = spec.key();
    if (const auto known = loaded_.find(key); known != loaded_.end()) return known->second;
    try {
      if (spec.size) check_size(spec.size->rows, spec.size->cols);
      const CaseData data = load_case(spec);
      return loaded_[key] = {{data.problem.rows(), data.problem.cols()}, data.truth.has_value()};
    } catch (const InputError& error) {
      const std::string image = spec.image ? " with " + spec.image->path.filename().string() : "";
      throw InputError(fmt::format("{}{}: {}", path, image, error.what()));
    }
  }

  Plan& plan_;
  std::map<std::string, Facts> loaded_;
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
  plan.threads = options.threads > 0 ? options.threads : omp_get_max_threads();
  Planner planner(plan);
  for (const ProblemGrid& grid : plan.config.problems) planner.add(grid);
  name_cases(plan);
  return plan;
}

void set_weight(Model& model, const std::string& name, double value) {
  (name == "a" ? model.a : name == "b" ? model.b : model.epsilon) = value;
}

}  // namespace elastica::experiments
