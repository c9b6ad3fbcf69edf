#pragma once

// What dg-auto chooses in place of parameters. The constants come from trials on crops of the
// camera and flower pictures; `make bench` checks them on others.

#include <cstddef>
#include <vector>

#include "solvers/dg/sweeper.hpp"

namespace elastica {

/// `hole_width` is the side of the smallest cells, a power of 2, that all hold some data.
SimdSettings dg_auto_settings(const Problem& problem, const SweepEnergy& energy, int hole_width);

/// A vector of pixels rests while it gains less than this share of the mean.
constexpr double settled_share = 0.02;

/// Float sweeps end with one that gains less than this share of V. It is far above their rounding
/// errors, which average out over the pixels.
double float_floor(std::size_t pixels);

/// Whether a float has the range and the digits for this problem's slopes.
bool fits_float(const Problem& problem, const Image& u);

/// An easier energy, swept until a sweep gains less than `until` of V.
struct WarmUpStage {
  SweepEnergy energy;
  double until;
  int most_sweeps;
};

std::vector<WarmUpStage> warm_up_stages(const Problem& problem);

}  // namespace elastica
