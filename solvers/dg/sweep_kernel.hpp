#pragma once

#include <elastica/problem.hpp>

#include "solvers/dg/schedule.hpp"
#include "solvers/dg/skewed_plane.hpp"
#include "solvers/dg/sweeper.hpp"

namespace elastica {

/// What the vector kernel works on.
template <class T>
struct SweepState {
  Model model;  ///< At unit spacing.
  int rows;
  int cols;
  Schedule schedule;
  SkewedPlane<T> u;
  SkewedPlane<T> data;  ///< NaN where missing.
};

/// Updates the pixels of one task, on the best instruction set of the machine.
SweepResult run_sweep_task(SweepState<double>& state, const SweepTask& task,
                           const SweepSettings& settings);
SweepResult run_sweep_task(SweepState<float>& state, const SweepTask& task,
                           const SweepSettings& settings);

}  // namespace elastica
