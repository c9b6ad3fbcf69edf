#pragma once

#include <elastica/problem.hpp>
#include <elastica/solver.hpp>

#include "restoration/noise/noise_model.hpp"

// The weights that are chosen when the user gives none.
// docs/reference/restoration.md says how they were found.

namespace elastica {

/// For a channel with white noise of deviation `sigma` on detail of the amplitude `detail`.
Model gaussian_model(double sigma, double detail);

/// The same where the result only guides the recovery of texture. A colour difference is guided by
/// the brightness too, so a softer model, which is quicker to solve, does for it.
Model pilot_model(const ChannelNoise& noise, Role role);

/// For a picture of two values, `range` apart, of which the share `rate` is flipped.
Model flip_model(double rate, double range);

/// For filling holes among values that span `range`.
Model hole_model(double range);

/// For impulses of any value on the share `fraction` of the samples.
Model outlier_model(double fraction, double range);

/// For zooming values that span `contrast`. The weights are so small that the blocks' means hold.
Model zoom_model(int factor, double contrast);

/// For deblurring by the model alone.
Model blur_model(double sigma, double contrast);

// Where each solve stops.
inline constexpr int most_iterations = 1000;
inline constexpr StopRule gaussian_stop{.max_iterations = most_iterations, .tolerance = 3e-4};
inline constexpr StopRule hole_stop{.max_iterations = most_iterations, .tolerance = 3e-5};
/// Where steering follows, photographs gain nothing from more iterations.
inline constexpr StopRule hole_pilot_stop{.max_iterations = 2, .tolerance = 3e-5};
inline constexpr StopRule outlier_stop{.max_iterations = most_iterations, .tolerance = 1e-4};
inline constexpr StopRule zoom_stop{.max_iterations = 24, .tolerance = 1e-5};
inline constexpr StopRule blur_stop{.max_iterations = most_iterations, .tolerance = 1e-5};
/// The first iterations of `auto` are several passes each, and a pilot gains little from more.
inline constexpr StopRule colour_pilot_stop{.max_iterations = 5, .tolerance = 3e-4};
inline constexpr StopRule grey_pilot_stop{.max_iterations = 12, .tolerance = 3e-4};

}  // namespace elastica
