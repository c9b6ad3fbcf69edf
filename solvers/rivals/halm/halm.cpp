// A reconstruction of the hybrid alternating minimisation of Liu, Sun, Tai, Wang and Chang
// (arXiv 2308.13471). It writes ∇u as q n, with q ≥ 0 and |n| = 1, and lowers
//
//     d(Ku, g) + Σ (a + b (div n)²) q + (α/2) Σ |∇u − q n|²
//
// in u, n and q in turn.
#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include <elastica/solver_table.hpp>

#include "problems/compute/parallel.hpp"
#include "solvers/continuation/continuation.hpp"
#include "solvers/rivals/halm/kernels.hpp"
#include "solvers/rivals/halm/quadratic_data.hpp"
#include "solvers/rivals/planes/diffusion.hpp"
#include "solvers/rivals/planes/small_step.hpp"

namespace elastica {
namespace halm {
namespace {

struct Options {
  double alpha;
  bool alpha_is_absolute;
  double beta;
  double step_tolerance;

  double alpha_for(const Model& model) const {
    const double weights = model.a + model.b;
    return alpha_is_absolute || weights == 0 ? alpha : alpha * weights;
  }
};

/// 1/L for the energy as a function of n, since ‖div‖² ≤ 8. Where q is 0 it does not depend on n.
double normal_step(const State& state, double greatest_q) {
  const double lipschitz = (16 * state.b + state.alpha * greatest_q) * greatest_q;
  return std::isfinite(1 / lipschitz) ? 1 / lipschitz : 0;
}

class Halm final : public Solver {
 public:
  explicit Halm(const Options& options) : options_(options) {}

  Convergence convergence() const override { return Convergence::own_test; }
  Capabilities capabilities() const override { return {.operators = true}; }

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    const Model model = problem.model().at_unit_spacing();
    const int threads = monitor.threads();
    State state{model.a, model.b, options_.alpha_for(model), Plane(u)};
    QuadraticData data(problem, options_.beta * state.alpha);
    planes::Diffusion diffusion(u.rows(), u.cols());
    const double t = state.alpha / data.weight();
    std::vector<double> greatest((u.rows() + planes::band_rows - 1) / planes::band_rows);
    const auto on_rows = [&](const auto& kernel) {
      for_each_band(u.rows(), planes::band_rows, threads, kernel);
    };
    const auto set_lengths = [&](const auto& kernel) {
      on_rows([&](int begin, int end) {
        greatest[begin / planes::band_rows] = kernel(state, begin, end);
      });
    };

    on_rows([&](int begin, int end) { start_normals(state, begin, end); });
    set_lengths(start_lengths);
    for (bool first = true;; first = false) {
      // (weight − α Δ) u⁺ = weight · target − α div(q n)
      const Image& target = data.target(u, monitor);
      on_rows([&](int begin, int end) { form_right_side(state, target, t, begin, end); });
      diffusion.solve(state.z, t, threads);
      // At the start q n is ∇u, so the first solve can leave u as it was.
      const bool settled =
          !first && planes::step_is_small(state.u, state.z, options_.step_tolerance, threads);
      std::swap(state.u, state.z);

      const double tau = normal_step(state, std::ranges::max(greatest));
      on_rows([&](int begin, int end) { step_normals(state, tau, begin, end); });
      set_lengths(update_lengths);
      ++monitor.counts().gradients;
      ++monitor.counts().proxes;

      Step step{.tau = tau, .publish = [&] { state.u.copy_to(u); }};
      if (data.follows_iterate()) std::exchange(step.publish, nullptr)();
      if (!monitor.proceed(step)) return;
      if (settled) return planes::stop_at_small_step(monitor, options_.step_tolerance);
    }
  }

 private:
  Options options_;
};

}  // namespace
}  // namespace halm

SolverEntry halm_entry() {
  return with_coarse_fill(
      {"halm",
       "Our reconstruction of Liu, Sun, Tai, Wang and Chang's hybrid alternating minimisation. It "
       "ignores ε, and discretises the energy in its own way.",
       {{"alpha",
         "The penalty that ties the image's gradient to separate unknowns for its length and "
         "direction.",
         50.0},
        {"alpha_unit",
         "With `weights`, alpha is multiplied by (a + b).",
         "weights",
         {},
         {"weights", "absolute"}},
        {"beta",
         "The penalty that ties the image to the data term, as a multiple of alpha's. Used only "
         "with holes or an L1 data term.",
         0.1},
        planes::step_tolerance_parameter()},
       [](const Parameters& parameters) {
         return std::make_unique<halm::Halm>(
             halm::Options{.alpha = number(parameters, "alpha"),
                           .alpha_is_absolute = word(parameters, "alpha_unit") == "absolute",
                           .beta = number(parameters, "beta"),
                           .step_tolerance = number(parameters, "step_tolerance")});
       }});
}

}  // namespace elastica
