// iPiano: Ochs, Chen, Brox and Pock, SIAM J. Imaging Sciences 7 (2014), Algorithm 4.

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <string>

#include <elastica/solver_table.hpp>

#include "solvers/continuation/continuation.hpp"
#include "solvers/continuation/pyramid.hpp"
#include "solvers/rivals/parts/common.hpp"
#include "solvers/rivals/parts/proximal_split.hpp"
#include "solvers/rivals/parts/trajectory.hpp"

namespace elastica {
namespace {

/// Where the L2 fidelity goes.
enum class Split {
  automatic,  ///< To g for inpainting, else to f.
  paper,      ///< To f.
  prox,       ///< To g.
};

struct IPianoOptions {
  double momentum = 0.8;
  double eta = 2;
  double growth = 1.1;
  double prox_tolerance = 1;
  int prox_iterations = 200;
  bool prox_acceleration = true;
  Split split = Split::automatic;
};

/// f(u⁺) ≤ f(u) + ⟨∇f(u), u⁺ − u⟩ + (L/2) ‖u⁺ − u‖², up to the rounding error of f.
bool below_parabola(double before, double after, const StepMeasure& step, double lipschitz) {
  const double rounding = 16 * std::numeric_limits<double>::epsilon() * before;
  return after - before <= step.slope + lipschitz / 2 * step.squared_norm + rounding;
}

/// The least L to try: the weights of the terms in f. It keeps α finite where f is flat.
double lipschitz_floor(const Problem& problem, Terms smooth) {
  const Model unit = problem.model().at_unit_spacing();
  const double weight =
      (smooth.fidelity ? problem.data_curvature() : 0) + (smooth.length ? unit.a : 0) + unit.b;
  return problem.model().scale() * (weight > 0 ? weight : 1);
}

class IPiano final : public Solver {
 public:
  explicit IPiano(const IPianoOptions& options) : options_(options) {}

  Convergence convergence() const override { return Convergence::one_step; }
  Capabilities capabilities() const override { return {.operators = true}; }

  std::optional<std::string> refusal(const Problem& problem) const override {
    if (problem.forward() == nullptr || options_.split != Split::prox)
      return Solver::refusal(problem);
    return "has no prox for a data term with a forward operator; set split to auto or paper";
  }

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    ProximalSplit splitting(problem, proximal_fidelity(problem), monitor);
    Trajectory path(problem, splitting.smooth_terms(), u, monitor);
    ProxStop prox_stop{.max_iterations = options_.prox_iterations,
                       .interrupted = [&] { return monitor.interrupted(); },
                       .accelerated = options_.prox_acceleration};
    const double beta = options_.momentum;
    const double least_lipschitz = lipschitz_floor(problem, splitting.smooth_terms());
    double lipschitz = 10 * least_lipschitz;
    double last_squared_step = std::numeric_limits<double>::infinity();

    while (std::isfinite(lipschitz)) {
      // u⁺ = prox_{αg}(u − α ∇f(u) + β (u − u⁻))
      const double alpha = 1.99 * (1 - beta) / lipschitz;
      StepMeasure step = path.propose(alpha, beta);
      prox_stop.gap = options_.prox_tolerance * last_squared_step / 2;
      if (splitting.prox(alpha, prox_stop, path.trial())) step = path.measure();
      if (monitor.interrupted()) return stop_in_mid_iteration(monitor);

      if (!below_parabola(path.value(), path.evaluate_trial(), step, lipschitz)) {
        lipschitz *= options_.eta;
        continue;
      }
      path.accept();
      // The prox's tolerance suits the last step, so a far shorter one may be its error alone.
      const bool may_converge = 100 * step.squared_norm >= last_squared_step;
      if (!monitor.proceed({.tau = alpha, .may_converge = may_converge})) return;
      if (step.squared_norm == 0 && last_squared_step == 0) {
        return monitor.stop(Status::converged, "the iterate is a fixed point");
      }
      last_squared_step = step.squared_norm;
      lipschitz = std::max(lipschitz / options_.growth, least_lipschitz);
    }
    monitor.stop(Status::failed, "no step size satisfies the descent lemma");
  }

 private:
  // In f, the fidelity caps α near 1, while the holes of an inpainting want steps near 1/b.
  bool proximal_fidelity(const Problem& problem) const {
    if (options_.split == Split::automatic) return has_missing_pixels(problem);
    return options_.split == Split::prox;
  }

  IPianoOptions options_;
};

std::unique_ptr<Solver> make_ipiano(const Parameters& parameters) {
  const std::string_view split = word(parameters, "split");
  return std::make_unique<IPiano>(
      IPianoOptions{.momentum = number(parameters, "momentum"),
                    .eta = number(parameters, "eta"),
                    .growth = number(parameters, "growth"),
                    .prox_tolerance = number(parameters, "prox_tolerance"),
                    .prox_iterations = static_cast<int>(number(parameters, "prox_iterations")),
                    .prox_acceleration = word(parameters, "prox_acceleration") == "on",
                    .split = split == "paper"  ? Split::paper
                             : split == "prox" ? Split::prox
                                               : Split::automatic});
}

}  // namespace

SolverEntry ipiano_entry() {
  const IPianoOptions defaults;
  return with_continuation(
      {"ipiano",
       "Proximal gradient descent with momentum. For exact total variation, Chambolle–Pock "
       "iterations compute the proximal step (prox).",
       {momentum_parameter(defaults.momentum),
        {"eta",
         "When a trial step is rejected, the step size is divided by this.",
         defaults.eta,
         {.low = 1.01, .high = 100, .includes_low = true, .includes_high = true}},
        growth_parameter(defaults.growth),
        {"prox_tolerance",
         "The prox stops once its duality gap is at most this times half the last squared step.",
         defaults.prox_tolerance},
        {"prox_iterations",
         "The most Chambolle–Pock iterations for one prox, rounded up to a multiple of 4.",
         static_cast<double>(defaults.prox_iterations),
         {.low = 1, .high = 1e6, .includes_low = true, .includes_high = true, .whole = true}},
        {"prox_acceleration",
         "With `off`, the prox takes steps of a fixed size, as in the paper's L1 experiments.",
         "on",
         {},
         {"on", "off"}},
        {"split",
         "Which step handles an L2 data term: the gradient step (`paper`) or the prox (`prox`). "
         "`auto` chooses `prox` for inpainting, and otherwise `paper`.",
         "auto",
         {},
         {"auto", "paper", "prox"}}},
       make_ipiano});
}

}  // namespace elastica
