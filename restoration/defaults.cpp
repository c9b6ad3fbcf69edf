#include "restoration/defaults.hpp"

#include <cmath>

namespace elastica {

Model gaussian_model(double sigma, double /*detail*/) {
  if (sigma == 0) return {};
  return {.a = 1.3 * sigma, .b = 0.2 * sigma, .epsilon = 0.02 * sigma * sigma};
}

Model hole_model(double range) {
  if (range == 0) return {};
  return {.a = 1e-4 * range, .b = 1e-4 * range, .epsilon = 1e-2 * range * range};
}

Model outlier_model(double /*fraction*/, double range) {
  if (range == 0) return {};
  return {.a = 0.4, .b = 0.2, .epsilon = 1e-3 * range * range, .fidelity = Fidelity::l1};
}

}  // namespace elastica
