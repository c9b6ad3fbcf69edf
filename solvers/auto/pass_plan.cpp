#include "solvers/auto/pass_plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "problems/compute/parallel.hpp"
#include "solvers/continuation/continuation.hpp"
#include "solvers/continuation/pyramid.hpp"

namespace elastica {

namespace {

constexpr double float_resolution = std::numeric_limits<float>::epsilon();

struct Extremes {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
};

/// Of the known data and the start.
Extremes extremes_of(const Problem& problem, const Image& start, int threads) {
  constexpr std::size_t band = 1 << 16;
  std::vector<Extremes> bands((start.size() + band - 1) / band);
  const Image guess = problem.forward() != nullptr ? data_as_image(problem) : Image();
  for_each_band(start.size(), band, threads, [&](std::size_t begin, std::size_t end) {
    const double* u = start.data();
    const double* data = guess.empty() ? problem.data().data() : guess.data();
    const std::uint8_t* missing = has_missing_pixels(problem) ? problem.missing().data() : nullptr;
    double low = u[begin];
    double high = low;
#pragma omp simd reduction(min : low) reduction(max : high)
    for (std::size_t i = begin; i < end; ++i) {
      const double known = missing != nullptr && missing[i] != 0 ? u[i] : data[i];
      low = std::min(low, std::min(u[i], known));
      high = std::max(high, std::max(u[i], known));
    }
    bands[begin / band] = {low, high};
  });
  Extremes all;
  for (const Extremes& each : bands)
    all = {std::min(all.low, each.low), std::max(all.high, each.high)};
  return all;
}

const PassConstants& denoising_constants(const Problem& problem, const AutoConstants& all) {
  if (!problem.data_term().smooth()) return all.l1;
  return problem.regulariser().smooth() ? all.l2 : all.l2_exact_tv;
}

}  // namespace

std::optional<PassPlan> PassPlan::make(const Problem& problem, const Image& start, int hole_width,
                                       int threads, const AutoConstants& constants) {
  const auto [low, high] = extremes_of(problem, start, threads);
  const double largest = std::max(std::abs(low), std::abs(high));
  const Model model = problem.model().at_unit_spacing();
  const auto within = [](double value, double limit) { return 1 / limit < value && value < limit; };
  if (!within(largest, 1e8) || high - low < 1e-4 * largest || !within(model.epsilon, 1e20) ||
      !within(model.a + model.b, 1e12) || !within(problem.data_curvature(), 1e12)) {
    return std::nullopt;
  }
  return PassPlan(problem, high - low, largest, hole_width, constants);
}

PassPlan::PassPlan(const Problem& problem, double range, double largest, int hole_width,
                   const AutoConstants& constants)
    : model_(problem.model().at_unit_spacing()),
      pixels_(static_cast<double>(problem.shape().size())),
      cols_(problem.cols()),
      largest_(largest),
      last_(model_) {
  const bool squared = model_.fidelity == Fidelity::l2;
  const double weight = model_.a + model_.b;
  // A hole among strong weights is a small part of a denoising problem.
  const bool inpainting = hole_width > 0 && weight < 0.01 * (squared ? range : 1);
  const bool pointwise = problem.forward() == nullptr;
  constants_ = !pointwise   ? constants.with_operator
               : inpainting ? constants.inpainting
                            : denoising_constants(problem, constants);
  const PassConstants& c = constants_;
  jump_ = squared && !inpainting && pointwise ? std::min(model_.a + model_.b / 3, range) : range;
  stiffness_ = squared ? problem.data_curvature() : c.l1_stiffness / range;
  hole_softness_ = weight / range / std::max(hole_width * hole_width, 1);
  softest_ = inpainting || !pointwise ? std::min(hole_softness_, stiffness_) : stiffness_;
  damping_ = c.damping * std::sqrt(stiffness_);
  // What an operator does not see is held by the regulariser alone, as a hole is.
  if (!pointwise) damping_ = std::min(damping_, c.hole_damping * std::sqrt(hole_softness_));
  // The operator rounds too, and the data is on its scale.
  data_rounding_ = float_resolution * largest * (pointwise ? 1 : 4 * std::sqrt(stiffness_));
  last_.epsilon = std::max(model_.epsilon, 1e-10 * largest * largest);
  easier_ = easier_models(
      last_, {.first_epsilon = c.first_epsilon * jump_ * jump_,
              .fall = std::exp(c.epsilon_fall),
              .slowing = 1 / c.epsilon_passes,
              .plain_stages = static_cast<int>(c.plain_passes * std::sqrt(2 * model_.b / weight)),
              .plain_weight = c.plain_weight,
              .falls_while_plain = true});
}

PassSettings PassPlan::settings(int pass) const {
  const PassConstants& c = constants_;
  const Model& model = pass < passes_to_arrive() ? easier_[pass] : last_;
  const double easing = 1 / std::sqrt(1 + pass / damping_passes);
  return {.model = model,
          .step = c.step,
          .data_stiffness = stiffness_,
          .damping = damping_ * easing,
          .hole_damping = c.hole_damping * easing * std::sqrt(hole_softness_),
          .brake = 1 - c.braking,
          .penalty = c.penalty * softest_ * (1 + pass / c.penalty_passes),
          .dual_rate = easing * std::sqrt(softest_),
          .bend_weight = c.bend_weight * (1 + c.stiff_epsilon * jump_ * jump_ / model.epsilon),
          .bend_change = c.bend_change};
}

// From the sums along rows; from the data, which is rounded too; and from cancellation in κ.
double PassPlan::rounding_error(double energy) const {
  const double data = data_rounding_;
  const double kappa =
      8 * float_resolution * std::sqrt(model_.b * (largest_ + std::sqrt(model_.epsilon)));
  const bool squared = model_.fidelity == Fidelity::l2;
  const double squared_terms = kappa + (squared ? data : 0);
  return energy * float_resolution * (16 + cols_ / 8) + (squared ? 0 : pixels_ * data) +
         squared_terms * (2 * std::sqrt(energy * pixels_) + pixels_ * squared_terms);
}

}  // namespace elastica
