#pragma once

#include <span>

#include <elastica/restore.hpp>

#include "restoration/noise/floor.hpp"

namespace elastica {

/// What noise is large or small against.
struct Units {
  double contrast;
  double
      level;  ///< The picture's own step between values, or 1/255 of its contrast if that is more.
};

Units units_of(std::span<const Slice> slices);

/// A root mean square that is hard to see, and leaves a clean picture above 40 dB.
inline double slight_change(Units units) { return 2.3 * units.level; }

/// For noise of this deviation that is not white. It is slight unless the `floor` is no texture.
double warranted_change(double noise, const Floor& floor, Units units);

/// A camera's noise reduction and JPEG smooth the flat places most, so faint noise is stronger
/// elsewhere than their `floor` shows. This raises it.
void allow_for_processing(NoiseModel& noise, const Floor& floor, Units units, bool has_colour);

}  // namespace elastica
