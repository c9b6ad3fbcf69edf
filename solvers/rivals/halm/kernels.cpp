#include "solvers/rivals/halm/kernels.hpp"

#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/rivals/halm/kernels.cpp"
#include <hwy/foreach_target.h>

#include "solvers/rivals/planes/differences-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

using halm::State;

/// q = max(0, n·∇u − least − by_curvature κ²)
HWY_FLATTEN double lengths_kernel(State& s, double least, double by_curvature, int begin, int end) {
  V greatest = 0.0;
  for (int r = begin; r < end; ++r) {
    for (int c = 0; c < s.u.cols(); c += V::width) {
      const V kappa = divergence_at(s.nx, s.ny, r, c);
      const V along = dot(load_arrow(s.nx, s.ny, r, c), gradient_at(s.u, r, c));
      const V q = max(along - mul_add(kappa * by_curvature, kappa, least), 0.0);
      q.store(s.q.row(r) + c);
      (q * kappa).store(s.q_kappa.row(r) + c);
      greatest = max(greatest, q);
    }
  }
  return hn::GetLane(hn::MaxOfLanes(V::Tag(), greatest.raw));
}

HWY_FLATTEN void right_side_kernel(State& s, const Image& target, double t, int begin, int end) {
  const auto flux = [&s](const Plane& n, int r, int c)
                        HWY_ATTR { return V::load(s.q.row(r) + c) * V::load(n.row(r) + c); };
  for (int r = begin; r < end; ++r) {
    for (int c = 0; c < s.u.cols(); c += V::width) {
      const V divergence =
          (flux(s.nx, r, c) - flux(s.nx, r, c - 1)) + (flux(s.ny, r, c) - flux(s.ny, r - 1, c));
      mul_add(V(-t), divergence, V::load(target.row(r) + c, s.u.cols() - c)).store(s.z.row(r) + c);
    }
  }
}

HWY_FLATTEN void step_normals_kernel(State& s, double tau, int begin, int end) {
  const V tau_alpha = tau * s.alpha;
  const V two_tau_b = 2 * tau * s.b;
  for (int r = begin; r < end; ++r) {
    for (int c = 0; c < s.u.cols(); c += V::width) {
      const V q = V::load(s.q.row(r) + c);
      const Arrow n = load_arrow(s.nx, s.ny, r, c);
      const Arrow aligned = plus_times(n, tau_alpha * q, plus_times(gradient_at(s.u, r, c), -q, n));
      const Arrow next = plus_times(aligned, two_tau_b, gradient_at(s.q_kappa, r, c));
      store_arrow(times(inverse_length(next), next), s.nx, s.ny, r, c);
    }
  }
}

HWY_FLATTEN void first_normals_kernel(State& s, int begin, int end) {
  store_normals(s.u, s.nx, s.ny, begin, end);
}

}  // namespace
}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {
namespace {

HWY_EXPORT(first_normals_kernel);
HWY_EXPORT(lengths_kernel);
HWY_EXPORT(right_side_kernel);
HWY_EXPORT(step_normals_kernel);

}  // namespace

void halm::start_normals(State& state, int begin, int end) {
  HWY_DYNAMIC_DISPATCH(first_normals_kernel)(state, begin, end);
}

double halm::start_lengths(State& state, int begin, int end) {
  return HWY_DYNAMIC_DISPATCH(lengths_kernel)(state, 0, 0, begin, end);
}

void halm::form_right_side(State& state, const Image& target, double t, int begin, int end) {
  HWY_DYNAMIC_DISPATCH(right_side_kernel)(state, target, t, begin, end);
}

void halm::step_normals(State& state, double tau, int begin, int end) {
  HWY_DYNAMIC_DISPATCH(step_normals_kernel)(state, tau, begin, end);
}

double halm::update_lengths(State& state, int begin, int end) {
  return HWY_DYNAMIC_DISPATCH(lengths_kernel)(state, state.a / state.alpha, state.b / state.alpha,
                                              begin, end);
}

}  // namespace elastica
#endif
