// The operator splitting of Deng, Glowinski and Tai, SIAM J. Imaging Sci. 12(2), 2019.
#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include <elastica/solver_table.hpp>

#include "problems/compute/parallel.hpp"
#include "solvers/rivals/planes/diffusion.hpp"
#include "solvers/rivals/planes/small_step.hpp"
#include "solvers/rivals/splitting/kernels.hpp"

namespace elastica {
namespace splitting {
namespace {

using planes::band_rows;

class OperatorSplitting final : public Solver {
 public:
  OperatorSplitting(double tau, double step_tolerance)
      : tau_(tau), step_tolerance_(step_tolerance) {}

  Convergence convergence() const override { return Convergence::own_test; }
  Capabilities capabilities() const override { return {.l1 = false, .holes = false}; }

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    const Model model = problem.model().at_unit_spacing();
    const int rows = u.rows();
    const int threads = monitor.threads();
    // Their fidelity has a factor ½, and ours has none.
    State state{model.a / 2, model.b / 2, tau_, Plane(problem.data()), Plane(u)};
    planes::Diffusion diffusion(rows, u.cols());
    std::vector<double> stiffness((rows + band_rows - 1) / band_rows);
    const auto on_rows = [&](const auto& kernel) {
      for_each_band(rows, band_rows, threads,
                    [&](int begin, int end) { kernel(state, begin, end); });
    };

    on_rows(start_normals);
    while (true) {
      on_rows([&](State& s, int begin, int end) {
        stiffness[begin / band_rows] = shrink(s, begin, end);
      });
      // With γ = √τ and c* = max c, λ⁺ solves γ λ⁺ − c* ∇div λ⁺ = γ λ + ∇((c − c*) κ).
      // That is λ⁺ = λ + ∇z/γ, for one scalar field: (1 − c* Δ/γ) z = c κ.
      diffusion.solve(state.z, std::ranges::max(stiffness) / std::sqrt(tau_), threads);
      on_rows(project);
      // (τ − Δ) u⁺ = τ g − div p
      on_rows(pull_to_data);
      diffusion.solve(state.z, 1 / tau_, threads);

      const bool settled = planes::step_is_small(state.u, state.z, step_tolerance_, threads);
      std::swap(state.u, state.z);
      const Step step{.tau = tau_, .publish = [&] { state.u.copy_to(u); }};
      if (!monitor.proceed(step)) return;
      if (settled) return planes::stop_at_small_step(monitor, step_tolerance_);
    }
  }

 private:
  double tau_;
  double step_tolerance_;
};

}  // namespace
}  // namespace splitting

SolverEntry splitting_entry() {
  return {"splitting",
          "Deng, Glowinski and Tai's operator splitting, for L2 denoising. It ignores ε, and "
          "discretises the energy in its own way.",
          {{"tau", "The time step.", 0.1}, planes::step_tolerance_parameter()},
          [](const Parameters& parameters) {
            return std::make_unique<splitting::OperatorSplitting>(
                number(parameters, "tau"), number(parameters, "step_tolerance"));
          }};
}

}  // namespace elastica
