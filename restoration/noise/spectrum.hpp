#pragma once

#include "restoration/noise/floor.hpp"

// The noise in a floor, without its texture. `texture` is as `Floor::texture`; the higher it is,
// the more these err on the low side. Their constants were fitted for PSNR on the pictures that
// docs/reference/restoration.md names.

namespace elastica {

Bands white_spectrum(double variance);

Bands white_noise_in(const Floor& floor, double texture);
Bands correlated_noise_in(const Floor& floor, double texture);

}  // namespace elastica
