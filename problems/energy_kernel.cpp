// V and its gradient over the whole image. A band of rows flows through a pipeline of row buffers:
// pixels → normals → cells → fluxes → gradient. The last two are the chain rule run backwards.
#include "problems/energy_kernel.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

#include <elastica/simd.hpp>

#include "problems/compute/aligned_buffer.hpp"
#include "problems/compute/parallel.hpp"
#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "problems/energy_kernel.cpp"
#include <hwy/foreach_target.h>

#include "problems/compute/off_divider-inl.hpp"
#include "problems/data_term-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

using V = Lanes<double>;

/// What the pipeline keeps of each row. The x normal of a pixel lies on its left edge, the y
/// normal on its upper edge; `along` and `across` name the two differences in a normal.
enum Buffer {
  pixels,
  normal_x,
  normal_y,
  normal_x_by_along,
  normal_x_by_across,
  normal_y_by_along,
  normal_y_by_across,
  energy_by_kappa,
  flux_x_along,
  flux_x_across,
  flux_y_along,
  flux_y_across,
  buffer_count
};
constexpr int ring_rows = 4;
constexpr int margin = 8;

template <bool Curved, bool WithGradient>
class Pipeline {
 public:
  Pipeline(const FusedEnergy& energy, const double* u)
      : energy_(energy),
        model_(energy.model.at_unit_spacing()),
        terms_(energy.terms),
        u_(u),
        rows_(energy.shape.rows),
        cols_(energy.shape.cols),
        pitch_(hwy::RoundUpTo(cols_ + 3 * margin, margin)),
        memory_(thread_scratch<double>(pitch_ * ring_rows * buffer_count)) {}

  double run(int begin, int end, double* gradient) {
    constexpr int halo = WithGradient ? 1 : 0;
    const int first = std::max(0, begin - (Curved ? 2 * halo : 0));
    const int last = std::min(rows_ - 1, end - 1 + halo);
    std::vector<double> row_sums;
    for (int r = first - 1; r <= first + 1; ++r) copy_pixels(r);
    if (Curved) compute_normals(first);
    for (int r = first; r <= last; ++r) {
      copy_pixels(r + 2);
      if (Curved) compute_normals(r + 1);
      const double sum = compute_cells(r);
      if (begin <= r && r < end) row_sums.push_back(sum);
      if (!WithGradient) continue;
      if (Curved && (r > first || r == 0)) compute_fluxes(r);
      if (r > begin) collect_gradient(r - 1, gradient);
    }
    if (WithGradient && end == rows_) {
      std::fill_n(row(flux_y_along, rows_), cols_, 0.0);
      std::fill_n(row(flux_y_across, rows_) - 1, cols_ + 2, 0.0);
      if (Curved) mirror_flux(rows_ - 1, rows_);
      collect_gradient(rows_ - 1, gradient);
    }
    return compensated_sum(row_sums);
  }

 private:
  double* row(Buffer buffer, int r) const {
    return memory_ + (buffer * ring_rows + (r + ring_rows) % ring_rows) * pitch_ + margin;
  }

  std::size_t offset(int r) const { return static_cast<std::size_t>(r) * cols_; }

  void repeat_edges(double* values) const {
    values[-1] = values[0];
    std::fill_n(values + cols_, margin + 1, values[cols_ - 1]);
  }

  void copy_pixels(int r) {
    std::copy_n(u_ + offset(std::clamp(r, 0, rows_ - 1)), cols_, row(pixels, r));
    repeat_edges(row(pixels, r));
  }

  template <bool OffDivider>
  static ELASTICA_INLINE void store_normal(V along, V across, V epsilon, double* normal,
                                           double* by_along, double* by_across) {
    const V rest = mul_add(across, across, epsilon);
    const V square = mul_add(along, along, rest);
    const V inverse = OffDivider ? over_sqrt_off_divider(V(1), square) : inverse_sqrt(square);
    const V value = along * inverse;
    value.store(normal);
    if (!WithGradient) return;
    const V inverse2 = inverse * inverse;
    (rest * inverse * inverse2).store(by_along);
    (value * across * inverse2 * -0.25).store(by_across);
  }

  void compute_normals(int r) {
    const double* up = row(pixels, r - 1);
    const double* here = row(pixels, r);
    const double* down = row(pixels, r + 1);
    const std::array to{row(normal_x, r), row(normal_x_by_along, r), row(normal_x_by_across, r),
                        row(normal_y, r), row(normal_y_by_along, r), row(normal_y_by_across, r)};
    const V epsilon = model_.epsilon;
    for (int c = 0, cols = cols_; c <= cols; c += V::width) {
      const V centre = V::load(here + c);
      const V left = V::load(here + c - 1);
      const V above = V::load(up + c);
      const V corner = V::load(up + c - 1);
      const V rise = (V::load(down + c) - above) + (V::load(down + c - 1) - corner);
      const V run = (V::load(here + c + 1) - left) + (V::load(up + c + 1) - corner);
      store_normal<true>(centre - left, rise * 0.25, epsilon, to[0] + c, to[1] + c, to[2] + c);
      store_normal<false>(centre - above, run * 0.25, epsilon, to[3] + c, to[4] + c, to[5] + c);
    }
  }

  ELASTICA_INLINE V residual(V u, int r, int c) const {
    return residual_at(*energy_.data_term, u, offset(r) + c, cols_ - c);
  }

  /// Returns the row's energy, and starts its fluxes with the derivative by the lengths.
  double compute_cells(int r) {
    const double* up = row(pixels, r - 1);
    const double* here = row(pixels, r);
    const double* nx = row(normal_x, r);
    const double* ny = row(normal_y, r);
    const double* ny_below = row(normal_y, r + 1);
    double* by_kappa = row(energy_by_kappa, r);
    double* flux_x = row(flux_x_along, r);
    double* flux_y = row(flux_y_along, r);
    const V a = terms_.length ? model_.a : 0;
    const V b = model_.b;
    const V epsilon = model_.epsilon;
    const bool exact = model_.tv == TvTerm::exact && terms_.length;
    const Fidelity fidelity = model_.fidelity;
    V sum = 0;
    for (int c = 0, cols = cols_; c <= cols; c += V::width) {
      const V centre = V::load(here + c);
      const V dx = centre - V::load(here + c - 1);
      const V dy = centre - V::load(up + c);
      const V slope2 = mul_add(dx, dx, dy * dy);
      const V inverse = inverse_sqrt(slope2 + epsilon);
      const V length = (slope2 + epsilon) * inverse;
      V cell = a * (exact ? sqrt(slope2) : length);
      V density = a;
      if (Curved) {
        const V kappa =
            (V::load(nx + c + 1) - V::load(nx + c)) + (V::load(ny_below + c) - V::load(ny + c));
        const V b_kappa2 = b * kappa * kappa;
        cell = mul_add(b_kappa2, length, cell);
        density += b_kappa2;
        if (WithGradient) (b * kappa * (length + length)).store(by_kappa + c);
      }
      if (WithGradient) {
        (density * inverse * dx).store(flux_x + c);
        (density * inverse * dy).store(flux_y + c);
      }
      if (terms_.fidelity) cell += penalty(fidelity, residual(centre, r, c));
      sum += select(V::first(cols - c), cell, 0);
    }
    if (WithGradient) flux_x[cols_] = 0;
    if (WithGradient && Curved) repeat_edges(by_kappa);
    return sum.sum();
  }

  /// Completes ∂V by each difference of the row.
  void compute_fluxes(int r) {
    const double* here = row(energy_by_kappa, r);
    add_normal_flux(here - 1, here, row(normal_x_by_along, r), row(normal_x_by_across, r),
                    row(flux_x_along, r), row(flux_x_across, r));
    double* across = row(flux_y_across, r);
    add_normal_flux(row(energy_by_kappa, std::max(r - 1, 0)), here, row(normal_y_by_along, r),
                    row(normal_y_by_across, r), row(flux_y_along, r), across);
    across[-1] = -across[0];
    across[cols_] = -across[cols_ - 1];
    if (r == 0) mirror_flux(0, -1);
  }

  void add_normal_flux(const double* before, const double* after, const double* by_along,
                       const double* by_across, double* along, double* across) const {
    for (int c = 0, cols = cols_; c <= cols; c += V::width) {
      const V by_normal = V::load(before + c) - V::load(after + c);
      mul_add(by_normal, V::load(by_along + c), V::load(along + c)).store(along + c);
      (by_normal * V::load(by_across + c)).store(across + c);
    }
  }

  /// An edge pixel also stands in for its copy outside, whose flux has the opposite sign.
  void mirror_flux(int inside, int outside) {
    const double* from = row(flux_x_across, inside);
    double* to = row(flux_x_across, outside);
    for (int c = 0; c <= cols_; ++c) to[c] = -from[c];
  }

  void collect_gradient(int r, double* gradient) const {
    const double* here = row(pixels, r);
    const double* x = row(flux_x_along, r);
    const std::array y{row(flux_y_along, r), row(flux_y_along, r + 1)};
    const std::array x_across{row(flux_x_across, r - 1), row(flux_x_across, r + 1)};
    const std::array y_across{row(flux_y_across, r), row(flux_y_across, r + 1)};
    const V scale = energy_.model.scale();
    const Fidelity fidelity = model_.fidelity;
    double* out = gradient + offset(r);
    for (int c = 0, cols = cols_; c < cols; c += V::width) {
      V sum = (V::load(x + c) - V::load(x + c + 1)) + (V::load(y[0] + c) - V::load(y[1] + c));
      if (Curved) {
        for (int side = 0; side < 2; ++side) {
          sum += V::load(x_across[0] + c + side) - V::load(x_across[1] + c + side);
          sum += V::load(y_across[side] + c - 1) - V::load(y_across[side] + c + 1);
        }
      }
      if (terms_.fidelity) sum += penalty_by_residual(fidelity, residual(V::load(here + c), r, c));
      (sum * scale).store(out + c, cols - c);
    }
  }

  const FusedEnergy& energy_;
  Model model_;
  Terms terms_;
  const double* u_;
  int rows_;
  int cols_;
  std::size_t pitch_;
  double* memory_;
};

template <bool Curved>
double run_pipeline(const FusedEnergy& energy, const double* u, double* gradient, int begin,
                    int end) {
  if (gradient == nullptr) return Pipeline<Curved, false>(energy, u).run(begin, end, {});
  return Pipeline<Curved, true>(energy, u).run(begin, end, gradient);
}

}  // namespace

double band_energy(const FusedEnergy& energy, const double* u, double* gradient, int begin,
                   int end) {
  const bool curved = energy.terms.curvature && energy.model.b != 0;
  return (curved ? run_pipeline<true> : run_pipeline<false>)(energy, u, gradient, begin, end);
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {

HWY_EXPORT(band_energy);
HWY_EXPORT(target_name);

std::string simd_target() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

double evaluate_fused(const FusedEnergy& energy, const double* u, double* gradient, int threads) {
  constexpr int band_rows = 64;
  return energy.model.scale() *
         sum_over_bands(energy.shape.rows, band_rows, threads, [&](int begin, int end) {
           return HWY_DYNAMIC_DISPATCH(band_energy)(energy, u, gradient, begin, end);
         });
}

}  // namespace elastica
#endif
