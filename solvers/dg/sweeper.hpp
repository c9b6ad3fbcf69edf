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

/// The same sweep on vector lanes and threads, with pixels stored as T: double or float.
template <class T>
std::unique_ptr<Sweeper> simd_sweeper(const Problem& problem, const Image& start,
                                      const OrderOptions& order, int threads);

}  // namespace elastica
