// The energy as a function of one pixel, for both kernels: V is `double` or a vector of lanes.
#if defined(ELASTICA_LOCAL_ENERGY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTICA_LOCAL_ENERGY_INL
#undef ELASTICA_LOCAL_ENERGY_INL
#else
#define ELASTICA_LOCAL_ENERGY_INL
#endif

#include <array>
#include <limits>

#include <elastica/problem.hpp>

#include "problems/lanes-inl.hpp"

#define ELASTICA_UNROLL _Pragma("GCC unroll 9")

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

/// All that a pixel's step depends on. Pixels outside the image repeat the edge.
template <class V, int Radius>
struct Window {
  std::array<std::array<V, 2 * Radius + 1>, 2 * Radius + 1> pixels;
  V data;  ///< NaN where missing.
  /// 1 where the neighbour is inside the image, else 0.
  V has_left, has_right, has_up, has_down;

  ELASTICA_INLINE V& at(int dy, int dx) { return pixels[Radius + dy][Radius + dx]; }
  ELASTICA_INLINE V at(int dy, int dx) const { return pixels[Radius + dy][Radius + dx]; }
};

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

/// A term near β = 0: its slope is derivative ± kink + half_second·β.
template <class V>
struct Expansion {
  V derivative;
  V kink;
  V half_second;  ///< An estimate, never negative; it only guides the root search.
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
    along_rate = {w.has_left, w.has_right, w.has_down};
    up_rate = w.has_up;
    ELASTICA_UNROLL
    for (int i = 0; i < 3; ++i) square[i] = along[i] * along[i] + across[i] * across[i];
    pull = {left + up, right, down};
    stiffness = {w.has_left + w.has_up, w.has_right, w.has_down};
  }

  /// G(β)², summed from squares so that it stays accurate as it nears ε.
  ELASTICA_INLINE V square_after(int i, V beta, V epsilon) const {
    const V x = along[i] + along_rate[i] * beta;
    const V y = i == 0 ? across[0] + up_rate * beta : across[i];
    return x * x + (y * y + epsilon);
  }

 private:
  std::array<V, 3> along, across, along_rate;
  V up_rate;
};

/// Σ κ² G over the 3×3 cells round the pixel. Of their 24 normals the pixel moves 12: in each
/// direction, the two on its own edges and the four beside those.
template <class V>
class Bending {
 public:
  /// `length` and `length_rate` are G and G′ of the three moving lengths.
  ELASTICA_INLINE Expansion<V> set(const Window<V, 2>& w, V epsilon, const std::array<V, 3>& length,
                                   const std::array<V, 3>& length_rate) {
    Cells kappa;
    Cells rate;
    set_normals<false>(w, epsilon, kappa, rate);
    set_normals<true>(w, epsilon, kappa, rate);

    const std::array row_inside{w.has_up, V(1), w.has_down};
    const std::array col_inside{w.has_left, V(1), w.has_right};
    right_inside_ = w.has_right;
    down_inside_ = w.has_down;
    ELASTICA_UNROLL
    for (int cell = 0; cell < 9; ++cell) {
      const int dy = cell / 3 - 1;
      const int dx = cell % 3 - 1;
      const V x = w.at(dy, dx) - w.at(dy, dx - 1);
      const V y = w.at(dy, dx) - w.at(dy - 1, dx);
      length_[cell] =
          row_inside[dy + 1] * col_inside[dx + 1] * positive_sqrt(x * x + (y * y + epsilon));
    }
    const Cells weight = with_moving(length);
    // G′ is already zero for a cell outside the image.
    Expansion<V> expansion{0, 0, 0};
    V sum = 0;
    ELASTICA_UNROLL
    for (int cell = 0; cell < 9; ++cell) {
      const V weighted_rate = weight[cell] * rate[cell];
      sum += weight[cell] * kappa[cell] * kappa[cell];
      expansion.derivative += weighted_rate * kappa[cell];
      expansion.half_second += weighted_rate * rate[cell];
    }
    expansion.derivative += expansion.derivative;
    ELASTICA_UNROLL
    for (int i = 0; i < 3; ++i) {
      expansion.derivative += kappa[moving_cell[i]] * kappa[moving_cell[i]] * length_rate[i];
    }
    initial_ = sum;
    return expansion;
  }

  /// The change of the sum when the pixel moves by β, given the three lengths after the move.
  ELASTICA_INLINE V change(V beta, V epsilon, const std::array<V, 3>& length) const {
    Cells kappa = fixed_kappa_;
    add_moved_normals<false>(beta, epsilon, kappa);
    add_moved_normals<true>(beta, epsilon, kappa);
    const Cells weight = with_moving(length);
    std::array<V, 3> sums{-initial_, V(0), V(0)};
    ELASTICA_UNROLL
    for (int cell = 0; cell < 9; ++cell) {
      const V term = weight[cell] * kappa[cell];
      sums[cell % 3] = cell == 1 || cell == 2 ? term * kappa[cell]
                                              : sums[cell % 3] + term * kappa[cell];
    }
    return sums[0] + sums[1] + sums[2];
  }

 private:
  using Cells = std::array<V, 9>;
  static constexpr std::array<int, 3> moving_cell{4, 5, 7};

  /// The normals of one direction. They lie on three lines, at four edges of each; the pixel moves
  /// those at the two inner edges, indexed [line][side].
  struct Normals {
    std::array<std::array<V, 2>, 3> along, across;
    std::array<V, 2> along_rate;  ///< On the middle line only.
    V across_rate;                ///< On the middle line, where the pixel has a copy outside.
  };

  /// The y normals are the x normals of the transposed window.
  template <bool Vertical>
  static constexpr int cell_at(int line, int position) {
    return Vertical ? 3 * position + line : 3 * line + position;
  }

  template <bool Vertical>
  static ELASTICA_INLINE V pixel(const Window<V, 2>& w, int line, int position) {
    return Vertical ? w.at(position - 1, line - 1) : w.at(line - 1, position - 1);
  }

  template <bool Vertical>
  ELASTICA_INLINE void set_normals(const Window<V, 2>& w, V epsilon, Cells& kappa, Cells& rate) {
    Normals& normals = normals_[Vertical];
    normals.along_rate = {Vertical ? w.has_up : w.has_left, -(Vertical ? w.has_down : w.has_right)};
    normals.across_rate = (Vertical ? w.has_left - w.has_right : w.has_up - w.has_down) * 0.25;
    ELASTICA_UNROLL
    for (int line = 0; line < 3; ++line) {
      std::array<V, 4> normal;
      std::array<V, 2> normal_rate;
      ELASTICA_UNROLL
      for (int edge = 0; edge < 4; ++edge) {
        const V along = pixel<Vertical>(w, line, edge) - pixel<Vertical>(w, line, edge - 1);
        const V across =
            ((pixel<Vertical>(w, line + 1, edge) - pixel<Vertical>(w, line - 1, edge)) +
             (pixel<Vertical>(w, line + 1, edge - 1) - pixel<Vertical>(w, line - 1, edge - 1))) *
            0.25;
        const V square = across * across + (along * along + epsilon);
        if (edge == 0 || edge == 3) {
          normal[edge] = over_sqrt(along, square);
          continue;
        }
        const int side = edge - 1;
        const V inverse = inverse_sqrt(square);
        normal[edge] = along * inverse;
        normals.along[line][side] = along;
        normals.across[line][side] = across;
        if (line == 1) {
          const V along_rate = normals.along_rate[side];
          const V growth = (along * along_rate + across * normals.across_rate) * inverse;
          normal_rate[side] = (along_rate - normal[edge] * growth) * inverse;
        } else {
          normal_rate[side] =
              normal[edge] * (across * inverse) * (inverse * (line == 0 ? -0.25 : 0.25));
        }
      }
      const std::array line_rate{normal_rate[0], normal_rate[1] - normal_rate[0], -normal_rate[1]};
      ELASTICA_UNROLL
      for (int position = 0; position < 3; ++position) {
        const int cell = cell_at<Vertical>(line, position);
        const V difference = normal[position + 1] - normal[position];
        kappa[cell] = Vertical ? kappa[cell] + difference : difference;
        rate[cell] = Vertical ? rate[cell] + line_rate[position] : line_rate[position];
        if (!Vertical) fixed_kappa_[cell] = 0;
      }
      V& first = fixed_kappa_[cell_at<Vertical>(line, 0)];
      V& last = fixed_kappa_[cell_at<Vertical>(line, 2)];
      first = first - normal[0];
      last = last + normal[3];
    }
  }

  template <bool Vertical>
  ELASTICA_INLINE void add_moved_normals(V beta, V epsilon, Cells& kappa) const {
    const Normals& normals = normals_[Vertical];
    ELASTICA_UNROLL
    for (int line = 0; line < 3; ++line) {
      const V across_rate = line == 1 ? normals.across_rate : V(line == 0 ? 0.25 : -0.25);
      ELASTICA_UNROLL
      for (int side = 0; side < 2; ++side) {
        V along = normals.along[line][side];
        if (line == 1) along += normals.along_rate[side] * beta;
        const V across = normals.across[line][side] + across_rate * beta;
        const V normal = over_sqrt(along, across * across + (along * along + epsilon));
        V& before = kappa[cell_at<Vertical>(line, side)];
        V& after = kappa[cell_at<Vertical>(line, side + 1)];
        before = before + normal;
        after = after - normal;
      }
    }
  }

  ELASTICA_INLINE Cells with_moving(const std::array<V, 3>& length) const {
    Cells all = length_;
    all[moving_cell[0]] = length[0];
    all[moving_cell[1]] = length[1] * right_inside_;
    all[moving_cell[2]] = length[2] * down_inside_;
    return all;
  }

  std::array<Normals, 2> normals_;
  Cells fixed_kappa_;
  Cells length_;  ///< Zero for cells outside the image.
  V right_inside_, down_inside_;
  V initial_;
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
    std::array<V, 3> rate;
    ELASTICA_UNROLL
    for (int i = 0; i < 3; ++i) {
      const V square = lengths_.square[i] + weights.epsilon;
      const V inverse = inverse_sqrt(square);
      length_[i] = square * inverse;
      rate[i] = lengths_.pull[i] * inverse;
      total.half_second += weights.a * 0.5 * inverse * (lengths_.stiffness[i] - rate[i] * rate[i]);
    }
    if constexpr (Curved) {
      const Expansion<V> bending = bending_.set(w, weights.epsilon, length_, rate);
      bending_derivative_ = bending.derivative;
      total.derivative += weights.b * bending.derivative;
      total.half_second += weights.b * bending.half_second;
    }
    if (weights.exact_tv) {
      ELASTICA_UNROLL
      for (int i = 0; i < 3; ++i) {
        const V square = lengths_.square[i] + weights.tv_epsilon;
        const V inverse = inverse_sqrt(square);
        length_[i] = square * inverse;
        rate[i] = lengths_.pull[i] * inverse;
        // A stiffness is 0, 1 or 2; this is its root.
        const V steepness = min(lengths_.stiffness[i], lengths_.stiffness[i] * (M_SQRT2 - 1) + (2 - M_SQRT2));
        total.kink += select(square <= Weights<V>::kink_epsilon, weights.a * steepness, V(0));
      }
    }
    total.derivative += weights.a * (rate[0] + rate[1] + rate[2]);
    return total;
  }

  /// 1 where the pixel has data, else 0.
  ELASTICA_INLINE V known() const { return known_; }

  /// For β ≠ 0.
  ELASTICA_INLINE V slope(V beta, const Weights<V>& weights) const {
    if constexpr (!Curved) {
      return convex_slope(beta, lengths_after(beta, weights.tv_epsilon), weights);
    } else {
      const V probe = copysign(max(abs(beta), weights.least_probe), beta);
      const V inverse = V(1) / probe;
      std::array<V, 3> length = lengths_after(probe, weights.epsilon);
      const V secant = bending_.change(probe, weights.epsilon, length) * inverse;
      const V bending = bending_derivative_ + (secant - bending_derivative_) * (beta * inverse);
      if (weights.exact_tv || any(abs(beta) < weights.least_probe)) {
        length = lengths_after(beta, weights.tv_epsilon);
      }
      return convex_slope(beta, length, weights) + weights.b * bending;
    }
  }

 private:
  ELASTICA_INLINE Expansion<V> set_fidelity(const Window<V, radius>& w, const Weights<V>& weights) {
    const auto is_known = equal(w.data, w.data);
    known_ = select(is_known, V(1), V(0));
    misfit_ = select(is_known, w.at(0, 0) - w.data, V(0));
    if (weights.squared_fidelity) return {misfit_ + misfit_, 0, known_};
    const auto at_kink = equal(misfit_, 0);
    return {select(at_kink, V(0), copysign(V(1), misfit_)), select(at_kink, known_, V(0)), 0};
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
    V fidelity = misfit_ * 2 + known_ * beta;
    if (!weights.squared_fidelity) fidelity = fidelity / (abs(misfit_ + beta) + abs(misfit_));
    return fidelity + weights.a * lengths;
  }

  struct Unused {};

  V known_, misfit_;
  Lengths<V> lengths_;
  std::array<V, 3> length_;  ///< Those of the TV term, at β = 0.
  V bending_derivative_;
  std::conditional_t<Curved, Bending<V>, Unused> bending_;
};

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
