#include "solvers/rivals/splitting/kernels.hpp"

#include <array>
#include <utility>

#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/rivals/splitting/kernels.cpp"
#include <hwy/foreach_target.h>

#include "problems/compute/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

using splitting::Plane;
using splitting::State;
using V = Lanes<double>;
static_assert(V::width <= Plane::margin);

struct Arrow {
  V x;
  V y;
};

HWY_INLINE V dot(Arrow a, Arrow b) { return mul_add(a.x, b.x, a.y * b.y); }
HWY_INLINE Arrow times(V factor, Arrow a) { return {factor * a.x, factor * a.y}; }
HWY_INLINE Arrow plus_times(Arrow a, V factor, Arrow b) {
  return {mul_add(factor, b.x, a.x), mul_add(factor, b.y, a.y)};
}
HWY_INLINE Arrow either(V::Mask first, Arrow a, Arrow b) {
  return {select(first, a.x, b.x), select(first, a.y, b.y)};
}

/// 1/|a|; for a = 0 it is large and finite, so that a/|a| is 0.
HWY_INLINE V inverse_length(Arrow a) { return inverse_sqrt(dot(a, a) + 1e-200); }

HWY_INLINE V distance_squared(Arrow a, Arrow b) {
  const Arrow difference{a.x - b.x, a.y - b.y};
  return dot(difference, difference);
}

HWY_INLINE Arrow load_arrow(const Plane& x, const Plane& y, int r, int c) {
  return {V::load(x.row(r) + c), V::load(y.row(r) + c)};
}

HWY_INLINE void store_arrow(Arrow a, Plane& x, Plane& y, int r, int c) {
  a.x.store(x.row(r) + c);
  a.y.store(y.row(r) + c);
}

/// Zero in the frame too, and so is all that is made of it.
HWY_INLINE Arrow gradient_at(const Plane& f, int r, int c) {
  const V here = V::load(f.row(r) + c);
  const V along = V::load(f.row(r) + c + 1) - here;
  return {select(V::first(f.cols() - 1 - c), along, 0.0),
          V::load(f.row(std::min(r + 1, f.rows() - 1)) + c) - here};
}

HWY_INLINE V divergence_at(const Plane& x, const Plane& y, int r, int c) {
  const Arrow here = load_arrow(x, y, r, c);
  return (here.x - V::load(x.row(r) + c - 1)) + (here.y - V::load(y.row(r - 1) + c));
}

HWY_FLATTEN void start_normals_kernel(State& s, int begin, int end) {
  for (int r = begin; r < end; ++r) {
    for (int c = 0; c < s.u.cols(); c += V::width) {
      const Arrow p = gradient_at(s.u, r, c);
      store_arrow(times(inverse_length(p), p), s.nx, s.ny, r, c);
    }
  }
}

HWY_FLATTEN double shrink_kernel(State& s, int begin, int end) {
  const V tau_a = s.tau * s.a;
  const V tau_b = s.tau * s.b;
  V greatest = 0.0;
  for (int r = begin; r < end; ++r) {
    for (int c = 0; c < s.u.cols(); c += V::width) {
      const Arrow p = gradient_at(s.u, r, c);
      const V kappa = divergence_at(s.nx, s.ny, r, c);
      const V inverse = inverse_length(p);
      const V length = max(dot(p, p) * inverse - mul_add(tau_b * kappa, kappa, tau_a), 0.0);
      store_arrow(times(length * inverse, p), s.px, s.py, r, c);
      const V stiffness = (tau_b + tau_b) * length;
      (stiffness * kappa).store(s.z.row(r) + c);
      greatest = max(greatest, stiffness);
    }
  }
  return hn::GetLane(hn::MaxOfLanes(V::Tag(), greatest.raw));
}

/// The fixed point μ = (θ p + γ λ)/|θ p + γ λ|, θ = max(0, p·μ), for a stretch of a row. With
/// s = p·(θ p + γ λ) and t = p × γ λ, a round is θ ← |p| max(0, s)/sqrt(s² + t²). Each round takes
/// all vectors that still move, so that their square roots overlap.
class Alignments {
 public:
  static constexpr int capacity = 256;

  HWY_INLINE void pose(int i, Arrow p, Arrow pull) {
    const V squared = dot(p, p);
    const V length = sqrt(squared);
    const V across = p.x * pull.y - p.y * pull.x;
    length.store(&length_[i]);
    length.store(&theta_[i]);
    dot(p, pull).store(&along_[i]);
    mul_add(across, across, 1e-300).store(&across_squared_[i]);
    moving_[count_] = i;
    count_ += any(squared > 0.0) ? 1 : 0;
  }

  /// Each lane stops on its own, so a pixel does not depend on the width of a vector.
  HWY_INLINE void settle() {
    constexpr int max_rounds = 100;
    for (int round = 0; round < max_rounds && count_ > 0; ++round) {
      const int count = std::exchange(count_, 0);
      for (int k = 0; k < count; ++k) {
        const int i = moving_[k];
        const V length = V::load(&length_[i]);
        const V now = theta(i);
        const V s = max(mul_add(now * length, length, V::load(&along_[i])), 0.0);
        const V next = over_sqrt(length * s, mul_add(s, s, V::load(&across_squared_[i])));
        const V::Mask moves = abs(next - now) > length * 1e-6;
        select(moves, next, now).store(&theta_[i]);
        moving_[count_] = i;
        count_ += any(moves) ? 1 : 0;
      }
    }
    count_ = 0;
  }

  HWY_INLINE V theta(int i) const { return V::load(&theta_[i]); }

 private:
  alignas(64) std::array<double, capacity> length_{};
  alignas(64) std::array<double, capacity> theta_{};
  alignas(64) std::array<double, capacity> along_{};
  alignas(64) std::array<double, capacity> across_squared_{};
  std::array<int, capacity> moving_{};
  int count_ = 0;
};

/// The nearer of (0, λ/max(1, |λ|)) and (θ μ, μ).
HWY_INLINE void project_pixels(State& s, int r, int c, V theta, V least_gamma) {
  const Arrow p = load_arrow(s.px, s.py, r, c);
  const Arrow normal = load_arrow(s.nx, s.ny, r, c);
  const V gamma = max(dot(p, p), least_gamma);
  const Arrow flat_mu = times(min(inverse_length(normal), 1.0), normal);
  const Arrow sum = plus_times(times(gamma, normal), theta, p);
  const Arrow mu = times(inverse_length(sum), sum);
  const Arrow q = times(max(dot(p, mu), 0.0), mu);
  const V::Mask aligned = mul_add(gamma, distance_squared(mu, normal), distance_squared(q, p)) <
                          mul_add(gamma, distance_squared(flat_mu, normal), dot(p, p));
  store_arrow(either(aligned, q, {0.0, 0.0}), s.px, s.py, r, c);
  store_arrow(either(aligned, mu, flat_mu), s.nx, s.ny, r, c);
}

HWY_FLATTEN void project_kernel(State& s, int begin, int end) {
  const V root_tau = std::sqrt(s.tau);
  const V step = 1 / std::sqrt(s.tau);
  Alignments alignments;
  for (int r = begin; r < end; ++r) {
    for (int first = 0; first < s.u.cols(); first += Alignments::capacity) {
      const int last = std::min(first + Alignments::capacity, s.u.cols());
      for (int c = first; c < last; c += V::width) {
        const Arrow p = load_arrow(s.px, s.py, r, c);
        const Arrow normal = plus_times(load_arrow(s.nx, s.ny, r, c), step, gradient_at(s.z, r, c));
        store_arrow(normal, s.nx, s.ny, r, c);
        alignments.pose(c - first, p, times(max(dot(p, p), root_tau), normal));
      }
      alignments.settle();
      for (int c = first; c < last; c += V::width) {
        project_pixels(s, r, c, alignments.theta(c - first), root_tau);
      }
    }
  }
}

HWY_FLATTEN void pull_to_data_kernel(State& s, int begin, int end) {
  const V factor = -1 / s.tau;
  for (int r = begin; r < end; ++r) {
    for (int c = 0; c < s.u.cols(); c += V::width) {
      mul_add(factor, divergence_at(s.px, s.py, r, c), V::load(s.g.row(r) + c))
          .store(s.z.row(r) + c);
    }
  }
}

HWY_FLATTEN double step_excess_kernel(const State& s, double tolerance, int begin, int end) {
  V steps = 0.0;
  V sizes = 0.0;
  for (int r = begin; r < end; ++r) {
    for (int c = 0; c < s.u.cols(); c += V::width) {
      const V next = V::load(s.z.row(r) + c);
      const V step = next - V::load(s.u.row(r) + c);
      steps = mul_add(step, step, steps);
      sizes = mul_add(next, next, sizes);
    }
  }
  return steps.sum() - tolerance * tolerance * sizes.sum();
}

// Gaussian elimination. A pivot is t + `excess`, or in the last row `excess` alone; carrying the
// excess, a sum of positive terms, avoids cancellation where t is large.
HWY_FLATTEN void solve_columns_kernel(Plane& values, Plane& ratios, const double* eigenvalues,
                                      double t, int begin, int end) {
  std::array<double, splitting::band_cols> carried{};
  const int last = values.rows() - 1;
  for (int r = 0; r <= last; ++r) {
    const V coupling = r < last ? t : 0;
    for (int c = begin; c < end; c += V::width) {
      double* from_above = carried.data() + (c - begin);
      const V excess = mul_add(V(t), V::load(eigenvalues + c), 1.0) + V::load(from_above);
      const V inverse_pivot = V(1) / (excess + coupling);
      const V ratio = inverse_pivot * t;
      (ratio * excess).store(from_above);
      ratio.store(ratios.row(r) + c);
      mul_add(ratio, V::load(values.row(r - 1) + c), inverse_pivot * V::load(values.row(r) + c))
          .store(values.row(r) + c);
    }
  }
  for (int r = last - 1; r >= 0; --r) {
    for (int c = begin; c < end; c += V::width) {
      double* here = values.row(r) + c;
      mul_add(V::load(ratios.row(r) + c), V::load(values.row(r + 1) + c), V::load(here))
          .store(here);
    }
  }
}

}  // namespace
}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {
namespace {

HWY_EXPORT(start_normals_kernel);
HWY_EXPORT(shrink_kernel);
HWY_EXPORT(project_kernel);
HWY_EXPORT(pull_to_data_kernel);
HWY_EXPORT(step_excess_kernel);
HWY_EXPORT(solve_columns_kernel);

}  // namespace

void splitting::start_normals(State& state, int begin, int end) {
  HWY_DYNAMIC_DISPATCH(start_normals_kernel)(state, begin, end);
}

double splitting::shrink(State& state, int begin, int end) {
  return HWY_DYNAMIC_DISPATCH(shrink_kernel)(state, begin, end);
}

void splitting::project(State& state, int begin, int end) {
  HWY_DYNAMIC_DISPATCH(project_kernel)(state, begin, end);
}

void splitting::pull_to_data(State& state, int begin, int end) {
  HWY_DYNAMIC_DISPATCH(pull_to_data_kernel)(state, begin, end);
}

double splitting::step_excess(const State& state, double tolerance, int begin, int end) {
  return HWY_DYNAMIC_DISPATCH(step_excess_kernel)(state, tolerance, begin, end);
}

void splitting::solve_columns(Plane& values, Plane& ratios, const double* eigenvalues, double t,
                              int begin, int end) {
  HWY_DYNAMIC_DISPATCH(solve_columns_kernel)(values, ratios, eigenvalues, t, begin, end);
}

}  // namespace elastica
#endif
