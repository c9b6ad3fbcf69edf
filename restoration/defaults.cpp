#include "restoration/defaults.hpp"

#include <algorithm>
#include <cmath>

namespace elastica {

Model gaussian_model(double sigma, double detail) {
  if (sigma == 0) return {};
  // Noise alone measures as this much detail.
  constexpr double noise_floor = 0.12;
  const double ratio = detail / sigma;
  const double squared_detail = std::max(ratio * ratio - noise_floor * noise_floor, 1e-3);
  const double a = 1.05 * sigma * std::pow(squared_detail, -0.25);
  return {.a = a, .b = 0.15 * a, .epsilon = 0.007 * sigma * sigma};
}

// Stronger than the model that is best alone: what it takes of the texture can be recovered, but
// the noise that it leaves would be.
Model pilot_model(const ChannelNoise& noise, Role role) {
  const double sigma = noise.white_equivalent() * (1 + 0.7 * noise.blankness());
  if (sigma == 0) return {};
  if (role == Role::grey)
    return {.a = 1.65 * sigma, .b = 0.17 * sigma, .epsilon = 0.002 * sigma * sigma};
  if (role == Role::colour)
    return {.a = 2.15 * sigma, .b = 0.1 * sigma, .epsilon = 0.1 * sigma * sigma};
  return {.a = 1.75 * sigma, .b = 0.17 * sigma, .epsilon = 0.012 * sigma * sigma};
}

// Length alone removes lone dots and keeps hairlines. Denser dots join up, and then it takes
// curvature.
Model flip_model(double rate, double range) {
  constexpr double dots_of_print = 2e-4;
  if (rate < dots_of_print) return {};
  return {.a = 0.55,
          .b = std::min(0.01 + 1.5 * rate, 0.25),
          .epsilon = 0.2 * range * range,
          .fidelity = Fidelity::l1};
}

Model hole_model(double range) {
  if (range == 0) return {};
  return {.a = 5e-5 * range, .b = 1e-4 * range, .epsilon = 0.05 * range * range};
}

// A block's mean answers for factor² pixels, and slopes per pixel fall as the picture grows.
Model zoom_model(int factor, double contrast) {
  const double pixels = 1.0 * factor * factor;
  const double a = 2e-3 * contrast / pixels;
  return {.a = a, .b = 5 * a, .epsilon = 0.06 * contrast * contrast / pixels};
}

Model blur_model(double sigma, double contrast) {
  return {.a = 0.17 * sigma, .b = 0.04 * sigma, .epsilon = 1e-4 * contrast * contrast};
}

Model outlier_model(double fraction, double range) {
  if (range == 0) return {};
  const double a = std::min(0.15 + 1.7 * fraction, 0.5);
  return {.a = a, .b = a / 2, .epsilon = 1e-2 * range * range, .fidelity = Fidelity::l1};
}

}  // namespace elastica
