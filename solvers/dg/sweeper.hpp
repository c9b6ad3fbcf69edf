#pragma once

#include <memory>

#include <elastica/ordering.hpp>
#include <elastica/problem.hpp>

namespace elastica {

struct SweepResult {
  double decrease = 0;     ///< Of V, summed over the steps.
  double step_square = 0;  ///< ‖u^{k+1} − u^k‖²
  double evaluations = 0;  ///< Of the local energy, set-up counted as one.

  SweepResult& operator+=(const SweepResult& other) {
    decrease += other.decrease;
    step_square += other.step_square;
    evaluations += other.evaluations;
    return *this;
  }
};

struct SweepSettings {
  double tau;
  double root_tolerance;
};

/// A step size for each pixel, from the estimate h of half its second derivative, at unit spacing:
/// 1/τ_j = least + with_data·√h where there is data, and least + in_hole·h elsewhere.
struct StepRule {
  double least;
  double with_data = 0;
  double in_hole = 0;
};

/// The energy that a vector sweep lowers, at unit spacing. It may be a stand-in for the problem's,
/// with no larger dependency radius.
struct SweepEnergy {
  Model model;
  double tv_smoothing = 0;  ///< An ε of its own for the exact TV term.
};

struct SimdSettings {
  SweepEnergy energy;
  StepRule step;
  double root_tolerance;
  /// Above 0, a vector of pixels that gained less than this a pixel sits out the next few sweeps.
  double settled_decrease = 0;
};

/// The datum of a pixel; NaN if it is missing, or if the data term comes from a `Residual`.
inline double pointwise_data(const Problem& problem, int r, int c) {
  return problem.forward() != nullptr ? NAN : problem.data_term().data_or_nan(r, c);
}

/// An iterate, in a layout that suits a kernel, and the Itoh–Abe sweep over it.
/// The problem must outlive it.
class Sweeper {
 public:
  virtual ~Sweeper() = default;

  /// Updates every pixel once.
  virtual SweepResult sweep(const SweepSettings& settings) = 0;

  /// Writes the iterate to `u`, which has the problem's shape.
  virtual void publish(Image& u) const = 0;
};

/// The paper's algorithm: one pixel at a time, with Brent–Dekker.
std::unique_ptr<Sweeper> reference_sweeper(const Problem& problem, const Image& start,
                                           const OrderOptions& order);

/// The same sweep on vector lanes and threads.
class SimdSweeper : public Sweeper {
 public:
  /// The decrease is that of `settings.energy`, at unit spacing.
  virtual SweepResult sweep_with(const SimdSettings& settings) = 0;
};

/// Pixels are stored and computed as T: double or float.
template <class T>
std::unique_ptr<SimdSweeper> simd_sweeper(const Problem& problem, const Image& start,
                                          const OrderOptions& order, int threads);

}  // namespace elastica
