#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solvers/dg/residual.hpp"
#include "solvers/dg/schedule.hpp"
#include "solvers/dg/skewed_plane.hpp"
#include "solvers/dg/sweeper.hpp"

namespace elastica {

/// What the vector kernel works on.
template <class T>
struct SweepState {
  int rows;
  int cols;
  Schedule schedule;
  SkewedPlane<T> u;
  SkewedPlane<T> data;  ///< NaN where missing, and everywhere if there is a residual.
  std::optional<Residual> residual =
      std::nullopt;  ///< With an operator. All pixels are then scattered.
};

/// For each vector of a task's runs, the sweeps that it will still sit out.
using Rests = std::vector<std::uint8_t>;

/// Updates the pixels of one task, on the best instruction set of the machine.
SweepResult run_sweep_task(SweepState<double>& state, const SweepTask& task,
                           const SimdSettings& settings, Rests& rests);
SweepResult run_sweep_task(SweepState<float>& state, const SweepTask& task,
                           const SimdSettings& settings, Rests& rests);

}  // namespace elastica
