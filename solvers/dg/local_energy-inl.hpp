// The energy as a function of one pixel, for both kernels: V is `double` or a vector of lanes.
#if defined(ELASTICA_LOCAL_ENERGY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTICA_LOCAL_ENERGY_INL
#undef ELASTICA_LOCAL_ENERGY_INL
#else
#define ELASTICA_LOCAL_ENERGY_INL
#endif

#include <array>
#include <limits>
#include <numbers>

#include <elastica/problem.hpp>

#include "solvers/dg/curvature_term-inl.hpp"
#include "solvers/dg/window-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

/// A model of unit spacing, in the kernel's number type.
template <class V>
struct Weights {
  using T = typename LaneOf<V>::Type;
  static constexpr bool single = std::is_same_v<T, float>;
  /// Stands in for ε in the exact TV term, so that 0/0 cannot occur; its root is below rounding.
  static constexpr double kink_epsilon = single ? 1e-24 : 1e-100;

  ELASTICA_INLINE explicit Weights(const Model& model, double tv_smoothing = 0)
      : a(model.a),
        b(model.b),
        epsilon(model.epsilon),
        tv_epsilon(model.tv == TvTerm::exact ? tv_smoothing + kink_epsilon : model.epsilon),
        least_probe(std::sqrt(model.epsilon) * (single ? 2e-2 : 1e-4)),
        least_magnitude(std::min(std::sqrt(model.epsilon), 1e-2)),
        squared_fidelity(model.fidelity == Fidelity::l2),
        exact_tv(model.tv == TvTerm::exact) {}

  /// The least step that matters to a pixel of this value.
  ELASTICA_INLINE V resolution(V value) const {
    return (abs(value) + least_magnitude) * std::numeric_limits<T>::epsilon();
  }

  V a, b, epsilon, tv_epsilon;
  V least_probe;  ///< Below this step, a difference of curvature terms is mostly rounding.
  V least_magnitude;
  bool squared_fidelity;
  bool exact_tv;
};

/// The three lengths G that a pixel moves: its own cell's, and those right of and below it.
/// Each has G(β)² = square + β (2 pull + β stiffness).
template <class V>
struct Lengths {
  std::array<V, 3> square, pull, stiffness;

  template <int Radius>
  ELASTICA_INLINE void set(const Window<V, Radius>& w) {
    const V u = w.at(0, 0);
    const V left = u - w.at(0, -1);
    const V up = u - w.at(-1, 0);
    const V right = u - w.at(0, 1);
    const V down = u - w.at(1, 0);
    along = {left, right, down};
    across = {up, w.at(0, 1) - w.at(-1, 1), w.at(1, 0) - w.at(1, -1)};
    along_by_beta = {w.has_left, w.has_right, w.has_down};
    up_by_beta = w.has_up;
    ELASTICA_UNROLL
    for (int i = 0; i < 3; ++i) square[i] = along[i] * along[i] + across[i] * across[i];
    pull = {left + up, right, down};
    stiffness = {w.has_left + w.has_up, w.has_right, w.has_down};
  }

  /// G(β)², summed from squares so that it stays accurate as it nears ε.
  ELASTICA_INLINE V square_after(int i, V beta, V epsilon) const {
    const V x = along[i] + along_by_beta[i] * beta;
    const V y = i == 0 ? across[0] + up_by_beta * beta : across[i];
    return x * x + (y * y + epsilon);
  }

 private:
  std::array<V, 3> along, across, along_by_beta;
  V up_by_beta;
};

/// The Itoh–Abe quotient (V(v + β e_j) − V(v))/β of one pixel. It stays accurate as β → 0: the
/// fidelity and the lengths are divided through by β in closed form, and the curvature term is
/// interpolated from its derivative where its difference would cancel.
template <class V, bool Curved>
class LocalEnergy {
 public:
  static constexpr int radius = Curved ? 2 : 1;

  ELASTICA_INLINE Expansion<V> set(const Window<V, radius>& w, const Weights<V>& weights) {
    Expansion<V> total = set_fidelity(w, weights);
    lengths_.set(w);
    std::array<V, 3> length_by_beta;
    ELASTICA_UNROLL
    for (int i = 0; i < 3; ++i) {
      const V square = lengths_.square[i] + weights.epsilon;
      const V inverse = inverse_sqrt(square);
      length_[i] = square * inverse;
      length_by_beta[i] = lengths_.pull[i] * inverse;
      total.half_second += weights.a * 0.5 * inverse *
                           (lengths_.stiffness[i] - length_by_beta[i] * length_by_beta[i]);
    }
    if constexpr (Curved) {
      const Expansion<V> curvature = curvature_.set(w, weights.epsilon, length_, length_by_beta);
      curvature_derivative_ = curvature.derivative;
      total.derivative += weights.b * curvature.derivative;
      total.half_second += weights.b * curvature.half_second;
    }
    if (weights.exact_tv) {
      ELASTICA_UNROLL
      for (int i = 0; i < 3; ++i) {
        const V square = lengths_.square[i] + weights.tv_epsilon;
        const V inverse = inverse_sqrt(square);
        length_[i] = square * inverse;
        length_by_beta[i] = lengths_.pull[i] * inverse;
        // A stiffness is 0, 1 or 2; this is its root.
        const V steepness = min(lengths_.stiffness[i], std::numbers::sqrt2);
        total.kink += select(square <= Weights<V>::kink_epsilon, weights.a * steepness, V(0));
      }
    }
    total.derivative += weights.a * (length_by_beta[0] + length_by_beta[1] + length_by_beta[2]);
    return total;
  }

  /// After `set` on a pixel with no data, gives it the data term β (2 residual + β weight).
  ELASTICA_INLINE void add_parabola(V residual, V weight, Expansion<V>& total) {
    residual_ = residual;
    known_ = weight;
    total.derivative += residual + residual;
    total.half_second += weight;
  }

  /// Above 0 where the pixel has data.
  ELASTICA_INLINE V known() const { return known_; }

  /// For β ≠ 0.
  ELASTICA_INLINE V slope(V beta, const Weights<V>& weights) const {
    if constexpr (!Curved) {
      return convex_slope(beta, lengths_after(beta, weights.tv_epsilon), weights);
    } else {
      const V probe = copysign(max(abs(beta), weights.least_probe), beta);
      const V inverse = V(1) / probe;
      std::array<V, 3> length = lengths_after(probe, weights.epsilon);
      const V secant = curvature_.change(probe, weights.epsilon, length) * inverse;
      const V curvature =
          curvature_derivative_ + (secant - curvature_derivative_) * (beta * inverse);
      if (weights.exact_tv || any(abs(beta) < weights.least_probe)) {
        length = lengths_after(beta, weights.tv_epsilon);
      }
      return convex_slope(beta, length, weights) + weights.b * curvature;
    }
  }

 private:
  ELASTICA_INLINE Expansion<V> set_fidelity(const Window<V, radius>& w, const Weights<V>& weights) {
    const auto is_known = equal(w.data, w.data);
    known_ = select(is_known, V(1), V(0));
    residual_ = select(is_known, w.at(0, 0) - w.data, V(0));
    if (weights.squared_fidelity) return {residual_ + residual_, 0, known_};
    const auto at_kink = equal(residual_, 0);
    return {select(at_kink, V(0), copysign(V(1), residual_)), select(at_kink, known_, V(0)), 0};
  }

  ELASTICA_INLINE std::array<V, 3> lengths_after(V beta, V epsilon) const {
    return {positive_sqrt(lengths_.square_after(0, beta, epsilon)),
            positive_sqrt(lengths_.square_after(1, beta, epsilon)),
            positive_sqrt(lengths_.square_after(2, beta, epsilon))};
  }

  /// Each term is a difference of roots: (√x − √y)/β = ((x − y)/β)/(√x + √y).
  ELASTICA_INLINE V convex_slope(V beta, const std::array<V, 3>& length,
                                 const Weights<V>& weights) const {
    std::array<V, 3> rise;
    std::array<V, 3> sum;
    ELASTICA_UNROLL
    for (int i = 0; i < 3; ++i) {
      rise[i] = lengths_.pull[i] * 2 + lengths_.stiffness[i] * beta;
      sum[i] = length[i] + length_[i];
    }
    const V lengths = rise[0] / sum[0] + (rise[1] * sum[2] + rise[2] * sum[1]) / (sum[1] * sum[2]);
    V fidelity = residual_ * 2 + known_ * beta;
    if (!weights.squared_fidelity) fidelity = fidelity / (abs(residual_ + beta) + abs(residual_));
    return fidelity + weights.a * lengths;
  }

  struct Unused {};

  V known_, residual_;
  Lengths<V> lengths_;
  std::array<V, 3> length_;  ///< Those of the TV term, at β = 0.
  V curvature_derivative_;
  std::conditional_t<Curved, CurvatureTerm<V>, Unused> curvature_;
};

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
