// dg-auto, our solver with no parameters: Itoh–Abe sweeps in colour order, with loose roots and a
// step size for each pixel, in float until that runs out of digits. A warm-up on coarser grids and
// easier energies comes first; each of its results is an iteration only if it lowers V.
#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "solvers/continuation/continuation.hpp"
#include "solvers/continuation/pyramid.hpp"
#include "solvers/dg/dg.hpp"
#include "solvers/dg/dg_auto_rules.hpp"

namespace elastica {
namespace {

/// Energies are at unit spacing. Methods that return bool say whether the run goes on.
class DgAutoRun {
 public:
  DgAutoRun(const Problem& problem, Image& u, Monitor& monitor)
      : problem_(problem),
        model_(problem.model().at_unit_spacing()),
        scale_(problem.model().scale()),
        u_(u),
        monitor_(monitor),
        energy_(energy_of(u)) {}

  void minimise(bool replace_start) {
    if (has_missing_pixels(problem_)) {
      if (!replace_start) {
        hole_width_ = hole_width_of(problem_);
      } else if (!start_from_coarse_grids()) {
        return;
      }
    }
    descend(warm_up_stages(problem_));
  }

  void finish(int hole_width) {
    hole_width_ = std::max(hole_width, 1);
    descend({});
  }

 private:
  void descend(const std::vector<WarmUpStage>& stages) {
    if (fits_float(problem_, u_)) {
      if (!stages.empty()) load<float>();
      for (const WarmUpStage& stage : stages) {
        if (!warm_up(stage)) return;
      }
      // Rounding to float can itself raise V, so the first sweep on V has to prove itself too.
      if (!accepted_) {
        load<float>();
        if (!warm_up({.energy = {model_}, .until = 0, .most_sweeps = 1})) return;
      }
      candidate_ = {};
      if (accepted_ && !descend_in_float()) return;
    }
    load<double>();
    descend_in_double();
  }

  double energy_of(const Image& image) {
    ++monitor_.counts().energies;
    return problem_.energy(image, monitor_.threads()) / scale_;
  }

  template <class T>
  void load() {
    sweeper_.reset();
    sweeper_ = simd_sweeper<T>(problem_, u_, {Ordering::colour}, monitor_.threads());
  }

  double sweep(SimdSettings& settings) {
    const double decrease = counted(sweeper_->sweep_with(settings), problem_, monitor_).decrease;
    settings.settled_decrease = settled_share * decrease / static_cast<double>(u_.size());
    return decrease;
  }

  bool start_from_coarse_grids() {
    const Fill fill =
        fill_holes(problem_, u_, energy_ * scale_, monitor_,
                   [this](const Problem& coarse, Image& image) { sweep_coarse(coarse, image); });
    hole_width_ = fill.hole_width;
    return report_candidate(fill.decrease / scale_);
  }

  void sweep_coarse(const Problem& coarse, Image& image) {
    constexpr int sweeps_per_grid = 4;
    const SimdSettings settings = dg_auto_settings(problem_, {filling_model(coarse.model())}, 2);
    const auto sweeper =
        simd_sweeper<double>(coarse, image, {Ordering::colour}, monitor_.threads());
    for (int i = 0; i < sweeps_per_grid && !monitor_.interrupted(); ++i) {
      counted(sweeper->sweep_with(settings), problem_, monitor_);
    }
    sweeper->publish(image);
  }

  bool warm_up(const WarmUpStage& stage) {
    SimdSettings settings = dg_auto_settings(problem_, stage.energy, hole_width_);
    for (int i = 0; i < stage.most_sweeps; ++i) {
      if (sweep(settings) <= stage.until * energy_ || monitor_.interrupted()) break;
    }
    if (candidate_.empty()) candidate_ = Image(u_.rows(), u_.cols());
    sweeper_->publish(candidate_);
    const double decrease = energy_ - energy_of(candidate_);
    accepted_ = decrease > 0;
    if (accepted_) std::swap(u_, candidate_);
    return report_candidate(decrease);
  }

  bool report_candidate(double decrease) {
    if (!(decrease > 0)) {
      return !monitor_.interrupted() || monitor_.proceed({.decrease = 0, .may_converge = false});
    }
    energy_ -= decrease;
    return monitor_.proceed({.decrease = decrease * scale_, .may_converge = false});
  }

  bool report(double decrease, bool may_converge) {
    energy_ -= decrease;
    return monitor_.proceed({.decrease = decrease * scale_,
                             .publish = [this] { sweeper_->publish(u_); },
                             .may_converge = may_converge});
  }

  /// The last float sweep is too near rounding to be trusted alone, so it is not reported: it
  /// joins the first sweep in double.
  bool descend_in_float() {
    SimdSettings settings = dg_auto_settings(problem_, {model_}, hole_width_);
    while (true) {
      unreported_ = sweep(settings);
      if (!(unreported_ > float_floor(u_.size()) * std::abs(energy_))) break;
      if (!report(unreported_, true)) return false;
    }
    sweeper_->publish(u_);
    return true;
  }

  void descend_in_double() {
    SimdSettings settings = dg_auto_settings(problem_, {model_}, hole_width_);
    while (true) {
      const bool some_rested = settings.settled_decrease > 0;
      const double decrease = sweep(settings) + std::exchange(unreported_, 0);
      const bool at_rest = !(decrease > 0) && !some_rested;
      if (!report(decrease, decrease > 0 || at_rest)) return;
      if (at_rest) break;
    }
    sweeper_->publish(u_);
    stop_at_rest(monitor_);
  }

  const Problem& problem_;
  Model model_;
  double scale_;
  Image& u_;
  Monitor& monitor_;
  double energy_;
  std::unique_ptr<SimdSweeper> sweeper_;
  Image candidate_;
  bool accepted_ = false;  ///< The sweeper's image is the iterate.
  double unreported_ = 0;
  int hole_width_ = 1;
};

class DgAuto final : public SweepingSolver {
 public:
  explicit DgAuto(bool replace_start) : replace_start_(replace_start) {}

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    DgAutoRun(problem, u, monitor).minimise(replace_start_);
  }

 private:
  bool replace_start_;
};

}  // namespace

std::unique_ptr<Solver> make_dg_auto(bool replace_start) {
  return std::make_unique<DgAuto>(replace_start);
}

void finish_by_sweeps(const Problem& problem, Image& u, Monitor& monitor, int hole_width) {
  DgAutoRun(problem, u, monitor).finish(hole_width);
}

SolverEntry dg_auto_entry() {
  return {
      .name = "dg-auto",
      .description = "Our version of the discrete gradient method, with nothing to tune.",
      .parameters = {replace_start_parameter()},
      .make = [](const Parameters& parameters) { return make_dg_auto(replaces_start(parameters)); },
      .reference = true};
}

}  // namespace elastica
