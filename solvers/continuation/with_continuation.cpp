// The key `continuation`: any solver runs on the coarse grids and the easier energies in turn.
#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include "solvers/continuation/continuation.hpp"
#include "solvers/continuation/pyramid.hpp"

namespace elastica {
namespace {

/// An easier energy, lowered until an iteration gains less than `until` of it on average.
struct EasierEnergy {
  Model model;
  double until;
  int most_iterations;
};

/// The exact TV term is smoothed throughout. The constants served the rivals best on the camera and
/// the flower.
std::vector<EasierEnergy> easier_energies(const Problem& problem) {
  Model unit = problem.model().at_unit_spacing();
  unit.tv = TvTerm::smooth;
  const bool holes = has_missing_pixels(problem);
  const bool denoising = is_denoising(problem);
  const Continuation constants{.first_epsilon = first_epsilon_for(denoising),
                               .plain_stages = denoising && unit.epsilon < 1e-3 ? 1 : 0};
  std::vector<EasierEnergy> stages;
  for (const Model& stage : easier_models(unit, constants)) {
    const double until = (holes ? 1e-3 : 0.02) * std::sqrt(stage.epsilon);
    stages.push_back(stage.b < unit.b ? EasierEnergy{stage, 1e-3, 8}
                                      : EasierEnergy{stage, until, 400});
  }
  return stages;
}

/// Ends a solver's work on an easier energy once that has settled. On the problem's own grid, each
/// iteration is one of the run as well.
class StageMonitor final : public Monitor {
 public:
  StageMonitor(const Problem& stage, const EasierEnergy& rule, const Image& u, Monitor& run,
               bool on_own_grid, Convergence convergence)
      : stage_(stage),
        rule_(rule),
        u_(u),
        run_(run),
        on_own_grid_(on_own_grid),
        energy_(energy()),
        first_energy_(energy_),
        may_pause_(convergence != Convergence::one_step) {}

  bool run_is_over() const { return run_is_over_; }

  int threads() const override { return run_.threads(); }
  Counts& counts() override { return on_own_grid_ ? run_.counts() : coarse_counts_; }
  bool interrupted() override { return run_.interrupted(); }
  bool cancelled() override { return run_.cancelled(); }
  void discount(double seconds) override { run_.discount(seconds); }
  void note(const std::string& text) override { run_.note(text); }

  /// Any other reason ends the stage alone.
  void stop(Status status, std::string message) override {
    if (status != Status::failed) return;
    run_.stop(status, std::move(message));
    run_is_over_ = true;
  }

  bool proceed(const Step& step) override {
    if (on_own_grid_) {
      run_is_over_ =
          !run_.proceed({.tau = step.tau, .publish = step.publish, .may_converge = false});
      if (run_is_over_) return false;
    }
    if (!settled(step) && !interrupted()) return true;
    if (step.publish) step.publish();
    return false;
  }

 private:
  double energy() {
    ++counts().energies;
    return stage_.energy(u_, threads());
  }

  bool settled(const Step& step) {
    constexpr int window = 4;  // Solvers with momentum gain unevenly.
    gained_ += step.decrease.value_or(std::numeric_limits<double>::quiet_NaN());
    if (++iterations_ % window != 0) return iterations_ >= rule_.most_iterations;
    if (std::isnan(gained_)) {
      if (step.publish) step.publish();
      gained_ = energy_ - energy();
    }
    energy_ -= gained_;
    const bool gains = std::abs(std::exchange(gained_, 0)) > window * rule_.until * energy_;
    return (!gains && !has_yet_to_move()) || iterations_ >= rule_.most_iterations;
  }

  /// Each stage starts the solver afresh, so it gets time to set its other variables in motion.
  bool has_yet_to_move() const {
    constexpr double rounding = 1e-12;  // Of V, after a solve that should leave u as it is.
    return may_pause_ && iterations_ < steady_iterations &&
           std::abs(energy_ - first_energy_) <= rounding * first_energy_;
  }

  const Problem& stage_;
  EasierEnergy rule_;
  const Image& u_;
  Monitor& run_;
  bool on_own_grid_;
  Counts coarse_counts_;
  double energy_;
  double first_energy_;
  bool may_pause_;
  double gained_ = 0;
  int iterations_ = 0;
  bool run_is_over_ = false;
};

/// The problem with the ε of a model at unit spacing. Its scale stays, and so do step sizes.
Problem eased(const Problem& problem, const Model& unit) {
  Model model = problem.model();
  model.tv = unit.tv;
  model.epsilon = unit.epsilon / model.scale();
  if (unit.b == 0) model.a += std::exchange(model.b, 0) / model.scale();
  return problem.with_model(model);
}

class Continued final : public Solver {
 public:
  Continued(std::unique_ptr<Solver> solver, bool replaces_start, bool lowers_epsilon)
      : solver_(std::move(solver)),
        replaces_start_(replaces_start),
        lowers_epsilon_(lowers_epsilon) {}

  Convergence convergence() const override { return solver_->convergence(); }
  Capabilities capabilities() const override { return solver_->capabilities(); }
  std::optional<std::string> refusal(const Problem& problem) const override {
    return solver_->refusal(problem);
  }

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    if (replaces_start_ && has_missing_pixels(problem) && !start_from_fill(problem, u, monitor))
      return;
    for (const EasierEnergy& stage :
         lowers_epsilon_ ? easier_energies(problem) : std::vector<EasierEnergy>()) {
      const Problem easier = eased(problem, stage.model);
      StageMonitor watch(easier, stage, u, monitor, true, convergence());
      solver_->minimise(easier, u, watch);
      if (watch.run_is_over()) return;
    }
    solver_->minimise(problem, u, monitor);
  }

 private:
  /// False if the solver failed.
  bool start_from_fill(const Problem& problem, Image& u, Monitor& monitor) const {
    bool failed = false;
    const auto improve = [&](const Problem& coarse, Image& image) {
      if (failed) return;
      const EasierEnergy rule{filling_model(coarse.model()), 1e-3, 24};
      const Problem easier = eased(coarse, rule.model);
      StageMonitor watch(easier, rule, image, monitor, false, convergence());
      solver_->minimise(easier, image, watch);
      failed = watch.run_is_over();
      monitor.counts().local_energies +=
          watch.counts().work() / Counts{.local_energies = 1}.work() *
          static_cast<double>(image.size()) / static_cast<double>(u.size());
    };
    Image start = u;
    ++monitor.counts().energies;
    fill_holes(problem, start, problem.energy(u, monitor.threads()), monitor, improve);
    if (failed) {
      monitor.note("");  // The start stays after all.
      return false;
    }
    u = std::move(start);
    return true;
  }

  std::unique_ptr<Solver> solver_;
  bool replaces_start_;
  bool lowers_epsilon_;
};

SolverEntry with_keys(SolverEntry entry, const char* description, bool lowers_epsilon) {
  entry.parameters.push_back({"continuation", description, "off", {}, {"off", "on"}});
  entry.parameters.push_back(replace_start_parameter());
  entry.make = [make = entry.make,
                lowers_epsilon](const Parameters& parameters) -> std::unique_ptr<Solver> {
    const auto key = parameters.find("continuation");
    if (key == parameters.end() || key->second != ParameterValue("on")) return make(parameters);
    return std::make_unique<Continued>(make(parameters), replaces_start(parameters),
                                       lowers_epsilon);
  };
  return entry;
}

}  // namespace

SolverEntry with_continuation(SolverEntry entry) {
  return with_keys(
      std::move(entry),
      "Warms up on easier problems: fills holes from coarser grids, then lowers ε in stages.",
      /*lowers_epsilon=*/true);
}

SolverEntry with_coarse_fill(SolverEntry entry) {
  return with_keys(std::move(entry), "Warms up by filling holes from coarser grids.",
                   /*lowers_epsilon=*/false);
}

}  // namespace elastica
