// auto, our fastest solver. Passes of momentum in float do most of the work, on an energy that
// sharpens into V; Itoh–Abe sweeps, which cannot fail, take over when they stop gaining. Passes may
// raise V, so only their best iterate so far is ever reported.
#include "solvers/auto/auto.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <utility>

#include "solvers/auto/inertial_state.hpp"
#include "solvers/auto/pass_plan.hpp"
#include "solvers/continuation/continuation.hpp"
#include "solvers/continuation/pyramid.hpp"
#include "solvers/dg/dg.hpp"

namespace elastica {
namespace {

enum class PassOutcome { run_is_over, lowered_energy, gained_nothing };

/// Energies are at unit spacing.
class PassRun {
 public:
  PassRun(const Problem& problem, const PassPlan& plan, Image& u, double energy, Monitor& monitor)
      : plan_(plan),
        model_(problem.model().at_unit_spacing()),
        scale_(problem.model().scale()),
        u_(u),
        monitor_(monitor),
        state_(problem, u, monitor.threads()),
        lowest_(energy - plan.rounding_error(energy)),
        reported_(energy) {}

  PassOutcome descend() {
    for (int pass = 0;; ++pass) {
      ++monitor_.counts().gradients;
      const double energy = state_.advance(plan_.settings(pass));
      if (!std::isfinite(energy)) break;
      const bool arrived = pass >= plan_.passes_to_arrive();
      const bool interrupted = monitor_.interrupted();
      const bool due =
          interrupted || pass >= last_look_ + std::max(pass / (arrived ? 24 : 6), arrived ? 1 : 5);
      if (arrived && plan_.arrives_at_problem()) {
        consider(energy);
      } else if (due) {
        ++monitor_.counts().energies;
        consider(state_.energy_before(model_));
      }
      if (due && !report(pass, arrived, interrupted)) return PassOutcome::run_is_over;
      if (arrived && stalled(pass)) break;
    }
    publish();
    return improved_ ? PassOutcome::lowered_energy : PassOutcome::gained_nothing;
  }

 private:
  void consider(double energy) {
    if (!(energy < lowest_)) return;
    lowest_ = energy;
    improved_ = true;
    state_.keep_before();
  }

  void publish() {
    if (improved_) state_.publish_kept(u_);
  }

  bool report(int pass, bool arrived, bool interrupted) {
    last_look_ = pass;
    const double decrease = improved_ ? reported_ - lowest_ : 0;
    if (decrease == 0 && !interrupted) return true;
    reported_ -= decrease;
    // Momentum gains unevenly, and one poor pass is no sign of the end.
    const bool typical = decrease >= usual_decrease_ / 3;
    usual_decrease_ = std::max(decrease, usual_decrease_ / 2);
    return monitor_.proceed({.decrease = decrease * scale_,
                             .publish = [this] { publish(); },
                             .may_converge = arrived && typical && !interrupted});
  }

  bool stalled(int pass) {
    constexpr double least_gain = 2e-8;  // Of V, a pass. Below it, sweeps do better.
    const int window = pass - window_start_;
    if (window < 8 + pass / 8) return false;
    const bool gained = window_energy_ - lowest_ > least_gain * window * std::abs(lowest_);
    window_start_ = pass;
    window_energy_ = lowest_;
    return !gained;
  }

  const PassPlan& plan_;
  Model model_;
  double scale_;
  Image& u_;
  Monitor& monitor_;
  InertialState state_;
  double lowest_;  ///< What an iterate must beat to be kept.
  double reported_;
  double usual_decrease_ = 0;
  bool improved_ = false;
  int last_look_ = 0;
  int window_start_ = 0;
  double window_energy_ = std::numeric_limits<double>::infinity();
};

/// A few passes on a coarse grid. They are not watched, as the fill has to prove itself in the end.
void smooth_coarse_fill(const Problem& coarse, Image& image, const AutoConstants& constants,
                        int threads) {
  constexpr int passes = 16;
  const auto plan = PassPlan::make(coarse, image, 2, threads, constants);
  if (!plan) return;
  PassSettings settings = plan->settings(0);
  settings.model = filling_model(coarse.model());
  InertialState state(coarse, image, threads);
  double energy = 0;
  for (int pass = 0; pass < passes; ++pass) energy = state.advance(settings);
  state.keep_before();
  if (std::isfinite(energy)) state.publish_kept(image);
}

/// Sweeps need an operator's columns, and are slow on wide ones. These two do not raise V either.
std::unique_ptr<Solver> finisher_for_operator(const Problem& problem) {
  return problem.smooth() ? make_solver("lbfgs") : make_solver("ipiano", {{"momentum", 0.0}});
}

class Auto final : public Solver {
 public:
  Auto(const AutoConstants& constants, bool warm, bool replace_start)
      : constants_(constants), warm_(warm), replace_start_(replace_start) {
    if (!warm) return;
    for (PassConstants* kind : {&constants_.l2, &constants_.l2_exact_tv, &constants_.l1,
                                &constants_.inpainting, &constants_.with_operator}) {
      kind->first_epsilon = 0;
    }
  }

  Convergence convergence() const override { return Convergence::one_step; }
  Capabilities capabilities() const override { return {.operators = true}; }

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    const int threads = monitor.threads();
    ++monitor.counts().energies;
    double energy = problem.energy(u, threads);
    Fill fill;
    if (has_missing_pixels(problem) && !replace_start_) {
      fill.hole_width = hole_width_of(problem);
    } else if (has_missing_pixels(problem)) {
      fill = fill_holes(problem, u, energy, monitor, [&](const Problem& coarse, Image& image) {
        smooth_coarse_fill(coarse, image, constants_, threads);
      });
      monitor.counts().gradients += 5;  // The coarse grids together are a third of the image.
      energy = fill.energy;
      const Step filled{.decrease = fill.decrease, .may_converge = false};
      if (fill.decrease > 0 && !monitor.proceed(filled)) return;
    }

    PassOutcome outcome = PassOutcome::gained_nothing;
    if (const auto plan = PassPlan::make(problem, u, fill.hole_width, threads, constants_)) {
      outcome = PassRun(problem, *plan, u, energy / problem.model().scale(), monitor).descend();
    }
    if (outcome == PassOutcome::run_is_over) return;
    if (problem.forward() != nullptr)
      return finisher_for_operator(problem)->minimise(problem, u, monitor);
    if (outcome == PassOutcome::gained_nothing && !warm_)
      return make_dg_auto(replace_start_)->minimise(problem, u, monitor);
    finish_by_sweeps(problem, u, monitor, fill.hole_width);
  }

 private:
  AutoConstants constants_;
  bool warm_;
  bool replace_start_;
};

}  // namespace

std::unique_ptr<Solver> make_auto(const AutoConstants& constants, bool warm, bool replace_start) {
  return std::make_unique<Auto>(constants, warm, replace_start);
}

SolverEntry auto_entry() {
  return {.name = "auto",
          .description = "Our fastest solver, with nothing to tune.",
          .parameters = {replace_start_parameter()},
          .make =
              [](const Parameters& parameters) {
                return make_auto(auto_constants, /*warm=*/false, replaces_start(parameters));
              },
          .reference = true};
}

}  // namespace elastica
