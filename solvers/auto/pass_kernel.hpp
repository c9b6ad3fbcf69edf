#pragma once

// One pass of momentum with a step for each pixel, in float.
// docs/reference/auto.md has the formulas.

#include <array>

#include <elastica/problem.hpp>

#include "solvers/auto/padded_plane.hpp"

namespace elastica {

struct PassSettings {
  Model model;                ///< At unit spacing.
  double step = 0;            ///< α = step (1 + β)/D, for the pixel's stiffness D.
  double data_stiffness = 0;  ///< The fidelity's share of D.
  double damping = 0;         ///< β = 1 − damping/√D where there is data,
  double hole_damping = 0;    ///< and 1 − hole_damping/√D in holes.
  double brake = 0;        ///< The share of its velocity that a pixel keeps when it moves uphill.
  double penalty = 0;      ///< σ of the exact TV term's augmented Lagrangian,
  double dual_rate = 0;    ///< whose multiplier moves dual_rate/√D of the way to the flux.
  double bend_weight = 0;  ///< The weight in D of the curvature term's Gauss–Newton part,
  double bend_change = 0;  ///< and that of the rest of its Hessian.
};

/// A pass reads `u` and `dual` and writes `next_u` and `next_dual`, so bands are independent.
struct PassPlanes {
  int rows;
  int cols;
  const PaddedPlane* data;  ///< NaN where missing.
  const PaddedPlane* u;
  PaddedPlane* next_u;  ///< Null to measure the energy alone.
  PaddedPlane* velocity;
  const std::array<PaddedPlane, 2>* dual;  ///< For the exact TV term alone.
  std::array<PaddedPlane, 2>* next_dual;
  double* row_energies;  ///< Of `u`.
  /// With an operator: the data term's share of D. `data` is then its gradient, and the energies
  /// leave it out.
  const PaddedPlane* data_stiffness;
};

/// The rows from `begin` to `end`. No result depends on how the rows are split.
void run_pass(const PassPlanes& planes, const PassSettings& settings, int begin, int end);

}  // namespace elastica
