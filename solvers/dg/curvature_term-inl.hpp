// The curvature term as a function of one pixel.
#if defined(ELASTICA_CURVATURE_TERM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTICA_CURVATURE_TERM_INL
#undef ELASTICA_CURVATURE_TERM_INL
#else
#define ELASTICA_CURVATURE_TERM_INL
#endif

#include <array>

#include "problems/compute/off_divider-inl.hpp"
#include "solvers/dg/window-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

/// Σ κ² G over the 3×3 cells round the pixel. Of their 24 normals the pixel moves 12: in each
/// direction, the two on its own edges and the four beside those.
template <class V>
class CurvatureTerm {
 public:
  /// `length` and `length_by_beta` are G and G′ of the three moving lengths.
  ELASTICA_INLINE Expansion<V> set(const Window<V, 2>& w, V epsilon, const std::array<V, 3>& length,
                                   const std::array<V, 3>& length_by_beta) {
    Cells kappa;
    Cells kappa_by_beta;
    set_normals<false>(w, epsilon, kappa, kappa_by_beta);
    set_normals<true>(w, epsilon, kappa, kappa_by_beta);

    const std::array row_inside{w.has_up, V(1), w.has_down};
    const std::array col_inside{w.has_left, V(1), w.has_right};
    right_inside_ = w.has_right;
    down_inside_ = w.has_down;
    ELASTICA_UNROLL
    for (int cell = 0; cell < 9; ++cell) {
      if (cell == moving_cell[0] || cell == moving_cell[1] || cell == moving_cell[2]) continue;
      const int dy = cell / 3 - 1;
      const int dx = cell % 3 - 1;
      const V x = w.at(dy, dx) - w.at(dy, dx - 1);
      const V y = w.at(dy, dx) - w.at(dy - 1, dx);
      length_[cell] =
          row_inside[dy + 1] * col_inside[dx + 1] * positive_sqrt(x * x + (y * y + epsilon));
    }
    const Cells lengths = with_moving(length);
    // G′ is already zero for a cell outside the image.
    Expansion<V> expansion{0, 0, 0};
    V sum = 0;
    ELASTICA_UNROLL
    for (int cell = 0; cell < 9; ++cell) {
      const V weighted = lengths[cell] * kappa_by_beta[cell];
      sum += lengths[cell] * kappa[cell] * kappa[cell];
      expansion.derivative += weighted * kappa[cell];
      expansion.half_second += weighted * kappa_by_beta[cell];
    }
    expansion.derivative += expansion.derivative;
    ELASTICA_UNROLL
    for (int i = 0; i < 3; ++i) {
      expansion.derivative += kappa[moving_cell[i]] * kappa[moving_cell[i]] * length_by_beta[i];
    }
    initial_ = sum;
    return expansion;
  }

  /// The change of the sum when the pixel moves by β, given the three lengths after the move.
  ELASTICA_INLINE V change(V beta, V epsilon, const std::array<V, 3>& length) const {
    Cells kappa = fixed_kappa_;
    add_moved_normals<false>(beta, epsilon, kappa);
    add_moved_normals<true>(beta, epsilon, kappa);
    const Cells lengths = with_moving(length);
    std::array<V, 3> sums{-initial_, V(0), V(0)};
    ELASTICA_UNROLL
    for (int cell = 0; cell < 9; ++cell) {
      const V term = lengths[cell] * kappa[cell];
      sums[cell % 3] =
          cell == 1 || cell == 2 ? term * kappa[cell] : sums[cell % 3] + term * kappa[cell];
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
    std::array<std::array<V, 2>, 3> along_part;  ///< along² + ε, fixed on the outer lines.
    std::array<V, 2> along_by_beta;              ///< On the middle line only.
    V across_by_beta;  ///< On the middle line, where the pixel has a copy outside.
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
  ELASTICA_INLINE void set_normals(const Window<V, 2>& w, V epsilon, Cells& kappa,
                                   Cells& kappa_by_beta) {
    Normals& normals = normals_[Vertical];
    normals.along_by_beta = {Vertical ? w.has_up : w.has_left,
                             -(Vertical ? w.has_down : w.has_right)};
    normals.across_by_beta = (Vertical ? w.has_left - w.has_right : w.has_up - w.has_down) * 0.25;
    ELASTICA_UNROLL
    for (int line = 0; line < 3; ++line) {
      std::array<V, 4> normal;
      std::array<V, 2> normal_by_beta;
      ELASTICA_UNROLL
      for (int edge = 0; edge < 4; ++edge) {
        const V along = pixel<Vertical>(w, line, edge) - pixel<Vertical>(w, line, edge - 1);
        const V across =
            ((pixel<Vertical>(w, line + 1, edge) - pixel<Vertical>(w, line - 1, edge)) +
             (pixel<Vertical>(w, line + 1, edge - 1) - pixel<Vertical>(w, line - 1, edge - 1))) *
            0.25;
        const V along_part = along * along + epsilon;
        const V square = across * across + along_part;
        if (edge == 0 || edge == 3) {
          normal[edge] = over_sqrt_off_divider(along, square);
          continue;
        }
        const int side = edge - 1;
        const V inverse = inverse_sqrt(square);
        normal[edge] = along * inverse;
        normals.along[line][side] = along;
        normals.across[line][side] = across;
        if (line == 1) {
          const V along_by_beta = normals.along_by_beta[side];
          const V growth = (along * along_by_beta + across * normals.across_by_beta) * inverse;
          normal_by_beta[side] = (along_by_beta - normal[edge] * growth) * inverse;
        } else {
          normals.along_part[line][side] = along_part;
          normal_by_beta[side] =
              normal[edge] * (across * inverse) * (inverse * (line == 0 ? -0.25 : 0.25));
        }
      }
      const std::array line_by_beta{normal_by_beta[0], normal_by_beta[1] - normal_by_beta[0],
                                    -normal_by_beta[1]};
      ELASTICA_UNROLL
      for (int position = 0; position < 3; ++position) {
        const int cell = cell_at<Vertical>(line, position);
        const V difference = normal[position + 1] - normal[position];
        kappa[cell] = Vertical ? kappa[cell] + difference : difference;
        kappa_by_beta[cell] =
            Vertical ? kappa_by_beta[cell] + line_by_beta[position] : line_by_beta[position];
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
      const V across_by_beta = line == 1 ? normals.across_by_beta : V(line == 0 ? 0.25 : -0.25);
      ELASTICA_UNROLL
      for (int side = 0; side < 2; ++side) {
        V along = normals.along[line][side];
        if (line == 1) along += normals.along_by_beta[side] * beta;
        const V across = normals.across[line][side] + across_by_beta * beta;
        const V along_part = line == 1 ? along * along + epsilon : normals.along_part[line][side];
        const V square = across * across + along_part;
        const V normal =
            side == 0 ? over_sqrt_off_divider(along, square) : over_sqrt(along, square);
        V& before = kappa[cell_at<Vertical>(line, side)];
        V& after = kappa[cell_at<Vertical>(line, side + 1)];
        before = before + normal;
        after = after - normal;
      }
    }
  }

  ELASTICA_INLINE Cells with_moving(const std::array<V, 3>& length) const {
    return {length_[0], length_[1],
            length_[2], length_[3],
            length[0],  length[1] * right_inside_,
            length_[6], length[2] * down_inside_,
            length_[8]};
  }

  std::array<Normals, 2> normals_;
  Cells fixed_kappa_;
  Cells length_;  ///< Zero for cells outside the image.
  V right_inside_, down_inside_;
  V initial_;
};

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
