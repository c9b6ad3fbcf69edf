#include "solvers/rivals/parts/tv_prox_rows.hpp"

#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/rivals/parts/tv_prox_rows.cpp"
#include <hwy/foreach_target.h>

#include "problems/data_term-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

// Loops run on into a row's margin. What they leave there is finite and reaches no pixel.
using V = Lanes<double>;
static_assert(V::width <= prox_row_margin);

/// Stands for the fidelity term where the prox has none.
struct NoFidelity {
  HWY_INLINE V prox(const ProxRow& /*row*/, int /*c*/, V y) const { return y; }
  HWY_INLINE V value(const ProxRow& /*row*/, int /*c*/, V /*z*/) const { return 0.0; }
};

/// The term weight |z − g|^p of a known pixel.
template <Fidelity Power>
struct WithFidelity {
  double weight;
  ProxShift shift{Power, weight};

  HWY_INLINE V prox(const ProxRow& row, int c, V y) const {
    return y - V::load(row.known + c) * shift(y - V::load(row.data + c));
  }

  HWY_INLINE V value(const ProxRow& row, int c, V z) const {
    return penalty(Power, z - V::load(row.data + c)) * V::load(row.known + c) * weight;
  }
};

/// Calls `kernel` with the fidelity term times `factor`, as a type, to keep tests out of its loop.
template <class Kernel>
HWY_INLINE auto with_fidelity_term(const ProxWeights& weights, double factor, Kernel kernel) {
  if (!weights.fidelity) return kernel(NoFidelity{});
  const double weight = factor * weights.data;
  if (*weights.fidelity == Fidelity::l1) return kernel(WithFidelity<Fidelity::l1>{weight});
  return kernel(WithFidelity<Fidelity::l2>{weight});
}

/// y + tv div p
HWY_INLINE V shifted_target(const ProxRow& row, int c, V tv) {
  const V along = V::load(row.px + c + 1) - V::load(row.px + c);
  const V down = V::load(row.py_below + c) - V::load(row.py + c);
  return mul_add(tv, along + down, V::load(row.y + c));
}

/// Makes the difference across the left edge zero.
HWY_INLINE void repeat_first(double* values) { values[-1] = values[0]; }

// Each kernel copies its row's pointers, so that they stay in registers across vector stores.

HWY_FLATTEN void start_kernel(const ProxRow& pointers, const ProxWeights& weights) {
  const ProxRow row = pointers;
  const V tv = weights.tv;
  with_fidelity_term(weights, 1, [&](const auto term) HWY_ATTR {
    for (int c = 0; c < row.cols; c += V::width) {
      const V z = term.prox(row, c, shifted_target(row, c, tv));
      z.store(row.z + c);
      z.store(row.extrapolated + c);
    }
  });
}

HWY_FLATTEN void dual_kernel(const ProxRow& pointers, double sigma) {
  const ProxRow row = pointers;
  repeat_first(row.extrapolated);
  for (int c = 0; c < row.cols; c += V::width) {
    const V here = V::load(row.extrapolated + c);
    const V px = mul_add(here - V::load(row.extrapolated + c - 1), sigma, V::load(row.px + c));
    const V py = mul_add(here - V::load(row.extrapolated_above + c), sigma, V::load(row.py + c));
    const V shrink = inverse_sqrt(max(mul_add(px, px, py * py), 1.0));
    (px * shrink).store(row.px + c);
    (py * shrink).store(row.py + c);
  }
  row.px[row.cols] = 0;  // Nothing flows through the right edge.
}

HWY_FLATTEN void primal_kernel(const ProxRow& pointers, const ProxWeights& weights, double tau,
                               double theta) {
  const ProxRow row = pointers;
  const V tv = weights.tv;
  const double share = tau / (1 + tau);
  with_fidelity_term(weights, share, [&](const auto term) HWY_ATTR {
    for (int c = 0; c < row.cols; c += V::width) {
      const V z = V::load(row.z + c);
      const V next = term.prox(row, c, mul_add(shifted_target(row, c, tv) - z, share, z));
      next.store(row.z + c);
      mul_add(next - z, theta, next).store(row.extrapolated + c);
    }
  });
}

// The gap is summed as two parts that are not negative at any pixel, so the sum does not cancel:
// |∇z| − ⟨∇z, p⟩, and how much worse z is than the best z for p.
HWY_FLATTEN double gap_kernel(const ProxRow& pointers, const ProxWeights& weights) {
  const ProxRow row = pointers;
  const V tv = weights.tv;
  constexpr double tiny = 1e-200;  // For the fast square root, which cannot take 0.
  repeat_first(row.z);
  return with_fidelity_term(weights, 1, [&](const auto term) HWY_ATTR {
    V sum = 0.0;
    for (int c = 0; c < row.cols; c += V::width) {
      const V z = V::load(row.z + c);
      const V dx = z - V::load(row.z + c - 1);
      const V dy = z - V::load(row.z_above + c);
      const V length = positive_sqrt(mul_add(dx, dx, mul_add(dy, dy, tiny)));
      const V unpaired = length - mul_add(dx, V::load(row.px + c), dy * V::load(row.py + c));

      const V target = shifted_target(row, c, tv);
      const auto cost = [&](V at) HWY_ATTR {
        return mul_add((at - target) * 0.5, at - target, term.value(row, c, at));
      };
      const V excess = cost(z) - cost(term.prox(row, c, target));
      sum += select(V::first(row.cols - c), mul_add(tv, unpaired, excess), 0.0);
    }
    return sum.sum();
  });
}

}  // namespace
}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {
namespace {

HWY_EXPORT(start_kernel);
HWY_EXPORT(dual_kernel);
HWY_EXPORT(primal_kernel);
HWY_EXPORT(gap_kernel);

}  // namespace

void prox_start_row(const ProxRow& row, const ProxWeights& weights) {
  HWY_DYNAMIC_DISPATCH(start_kernel)(row, weights);
}

void prox_dual_row(const ProxRow& row, double sigma) {
  HWY_DYNAMIC_DISPATCH(dual_kernel)(row, sigma);
}

void prox_primal_row(const ProxRow& row, const ProxWeights& weights, double tau, double theta) {
  HWY_DYNAMIC_DISPATCH(primal_kernel)(row, weights, tau, theta);
}

double prox_gap_row(const ProxRow& row, const ProxWeights& weights) {
  return HWY_DYNAMIC_DISPATCH(gap_kernel)(row, weights);
}

}  // namespace elastica
#endif
