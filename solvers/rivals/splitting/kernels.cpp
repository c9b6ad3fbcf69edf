#include "solvers/rivals/splitting/kernels.hpp"

#include <array>
#include <utility>

#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/rivals/splitting/kernels.cpp"
#include <hwy/foreach_target.h>

#include "solvers/rivals/planes/differences-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

using splitting::State;

HWY_FLATTEN void start_normals_kernel(State& s, int begin, int end) {
  store_normals(s.u, s.nx, s.ny, begin, end);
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

}  // namespace elastica
#endif
