#pragma once

// docs/reference/auto.md explains each, and `make fit-auto` fits them, on the camera and the flower
// alone. A constant that a kind of problem leaves out makes no measurable difference to it.

namespace elastica {

struct PassConstants {
  double plain_passes = 0;  ///< Without curvature, at b = a.
  double plain_weight = 1;  ///< The share of b that they add to a.
  double first_epsilon;     ///< Over the jump squared.
  double epsilon_fall;      ///< Pass k lowers ln ε by fall/(1 + k/passes).
  double epsilon_passes;
  double step;
  double damping;
  double hole_damping = 2;
  double braking;
  double bend_weight;
  double bend_change;
  double stiff_epsilon = 0;  ///< Over the jump squared. Below it the normals turn within one step.
  double penalty = 0;
  double penalty_passes = 10;  ///< Pass k has penalty (1 + k/passes).
  double l1_stiffness = 0.45;  ///< Stands in for the second derivative of |x|, over the range.
};

/// Pass k has damping/√(1 + k/passes), as ever slower modes are all that is left.
inline constexpr double damping_passes = 80;

struct AutoConstants {
  PassConstants l2, l2_exact_tv, l1, inpainting, with_operator;
};

// clang-format off
inline constexpr AutoConstants auto_constants{
    .l2 = {.plain_passes = 6.9, .plain_weight = 0.53,
           .first_epsilon = 1.04, .epsilon_fall = 0.43, .epsilon_passes = 16.5,
           .step = 1.72, .damping = 2.9, .braking = 0.072,
           .bend_weight = 1.73, .bend_change = 1.06, .stiff_epsilon = 1.3e-4},
    .l2_exact_tv = {.first_epsilon = 25, .epsilon_fall = 0.987, .epsilon_passes = 7.5,
                    .step = 1.9, .damping = 3, .braking = 0.245,
                    .bend_weight = 1.93, .bend_change = 0.25, .stiff_epsilon = 7.8e-5,
                    .penalty = 3.4, .penalty_passes = 4.6},
    .l1 = {.plain_passes = 6.9, .plain_weight = 2.8,
           .first_epsilon = 0.04, .epsilon_fall = 0.5, .epsilon_passes = 8.3,
           .step = 1.8, .damping = 5.9, .braking = 0.23,
           .bend_weight = 1.62, .bend_change = 1.6, .stiff_epsilon = 3e-6, .penalty = 68},
    .inpainting = {.first_epsilon = 0.12, .epsilon_fall = 0.18, .epsilon_passes = 30.5,
                   .step = 1.6, .damping = 5.6, .hole_damping = 19, .braking = 0.013,
                   .bend_weight = 1.6, .bend_change = 0.75, .penalty = 12},
    .with_operator = {.first_epsilon = 0.154, .epsilon_fall = 0.374, .epsilon_passes = 49.4,
                      .step = 1.91, .damping = 3, .hole_damping = 4.9, .braking = 0.267,
                      .bend_weight = 1.87, .bend_change = 0.484, .stiff_epsilon = 1.24e-6,
                      .penalty = 12}};
// clang-format on

}  // namespace elastica
