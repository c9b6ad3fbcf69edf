#include "solvers/dg/dg_auto_rules.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/continuation/continuation.hpp"
#include "solvers/continuation/pyramid.hpp"

namespace elastica {

// On a quadratic, a step with 1/τ is over-relaxation by ω = 2h/(h + 1/τ). The best ω has
// 2 − ω ≈ √(μ/h), where μ is the curvature of the slowest mode: the fidelity's where there is data,
// h/width² in a hole, and about the weights where an operator sees nothing.
SimdSettings dg_auto_settings(const Problem& problem, const SweepEnergy& energy, int hole_width) {
  const double weight = std::clamp(energy.model.a + energy.model.b, 1e-100, 1.0);
  const double slowest =
      problem.forward() != nullptr ? std::min(weight, problem.data_curvature() / 2) : 1;
  return {.energy = energy,
          .step = {.least = 1e-4 * weight,
                   .with_data = 1.7 * std::sqrt(slowest),
                   .in_hole = std::min(0.3, 1.5 / hole_width)},
          .root_tolerance = 0.3};
}

double float_floor(std::size_t pixels) { return 1e-4 / std::sqrt(static_cast<double>(pixels)); }

bool fits_float(const Problem& problem, const Image& u) {
  const double* data = problem.forward() != nullptr ? u.data() : problem.data().data();
  double largest = 1e-2;
#pragma omp simd reduction(max : largest)
  for (std::size_t i = 0; i < u.size(); ++i) {
    largest = std::max(largest, std::max(std::abs(u[i]), std::abs(data[i])));
  }
  const Model model = problem.model().at_unit_spacing();
  const double weight = model.a + model.b;
  return largest < 1e5 && model.epsilon > 1e-11 * largest * largest && model.epsilon < 1e10 &&
         weight > 1e-12 && weight < 1e10;
}

std::vector<WarmUpStage> warm_up_stages(const Problem& problem) {
  const Model model = problem.model().at_unit_spacing();
  const bool holes = has_missing_pixels(problem);
  // The exact TV term is smoothed as well, and further, since coordinate steps stall on its kinks.
  constexpr double last_tv_smoothing = 1e-8;
  Model last = model;
  if (model.tv == TvTerm::exact) last.epsilon = std::min(model.epsilon, last_tv_smoothing);
  const Continuation constants{.first_epsilon = first_epsilon_for(is_denoising(problem)),
                               .plain_stages = is_denoising(problem) ? 1 : 0};
  std::vector<WarmUpStage> stages;
  for (Model stage : easier_models(last, constants)) {
    const bool plain = stage.b < model.b;
    const double smoothing = stage.epsilon;
    if (plain || smoothing >= model.epsilon) stage.tv = TvTerm::smooth;
    stage.epsilon = std::max(smoothing, model.epsilon);
    stages.push_back({.energy = {stage, smoothing},
                      .until = plain ? 1e-3 : (holes ? 0.003 : 0.05) * std::sqrt(smoothing),
                      .most_sweeps = plain   ? 6
                                     : holes ? 100
                                             : 50});
  }
  return stages;
}

}  // namespace elastica
