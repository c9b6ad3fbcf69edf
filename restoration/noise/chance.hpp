#pragma once

#include <cmath>

namespace elastica {

/// Impulses strike a pixel whatever surrounds it. So where suspects in surroundings of one kind are
/// far commoner than `expected` at the impulses' rate, most are the picture's own: strokes of
/// print, say. This allows twice as many, when half would be impulses, and three deviations of that
/// count.
inline bool chance_explains(double suspects, double expected) {
  return expected > 0 && suspects <= 2 * expected + 3 * std::sqrt(2 * expected) + 2;
}

}  // namespace elastica
