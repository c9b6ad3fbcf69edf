// Rows flow through rings that stay in the cache: pixels → normals → cells → edges → new pixels.
// Beside each flux goes a stiffness, and a pixel's four sum to a Gershgorin bound on its row of the
// Gauss–Newton Hessian.
#include "solvers/auto/pass_kernel.hpp"

#include <algorithm>
#include <cstddef>

#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/auto/pass_kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/cache_control.h>

#include "problems/data_term-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {
namespace {

using V = Lanes<float>;

/// The x edge of a pixel is on its left, and the y edge above it.
enum Ring {
  normal_x,
  normal_y,
  inverse_x,  ///< 1/w, for the length w that normalises the edge's normal.
  inverse_y,
  normal_x_by_across,  ///< Times −4w.
  normal_y_by_across,
  energy_by_kappa,   ///< K = ∂V/∂κ
  kappa_stiffness,   ///< M, the stiffness of the cell's curvature term.
  length_stiffness,  ///< 2W, the stiffness of its length term.
  flux_x,
  flux_y,
  across_x,
  across_y,
  stiffness_x,
  stiffness_y,
  ring_count
};

/// Only the rows that a later stage still needs are kept, so that the rings fit the first cache.
constexpr std::array<int, ring_count> ring_rows{1, 2, 1, 2, 1, 2, 2, 2, 1, 2, 2, 3, 2, 2, 2};

constexpr int rows_before(int ring) {
  int rows = 0;
  for (int i = 0; i < ring; ++i) rows += ring_rows[i];
  return rows;
}

template <bool Curved, bool Exact, bool Moving>
class Pass {
 public:
  Pass(const PassPlanes& planes, const PassSettings& settings)
      : planes_(planes),
        settings_(settings),
        cols_(planes.cols),
        pitch_(PaddedPlane::pitch_for(planes.cols)),
        memory_(thread_scratch<float>(pitch_ * rows_before(ring_count))) {}

  void run(int begin, int end) {
    const int rows = planes_.rows;
    const int first = Moving ? std::max(0, begin - (Curved ? 2 : 0)) : begin;
    const int last = Moving ? std::min(rows - 1, end) : end - 1;
    if (Curved) compute_normals(first - 1);
    for (int r = first; r <= last; ++r) {
      if (Curved) compute_normals(r);
      compute_cells(r, begin <= r && r < end);
      if (!Moving) continue;
      if (Curved && (r > first || r == 0)) compute_edges(r);
      if (r > begin) move_pixels(r - 1);
    }
    if (Moving && end == rows) {
      std::fill_n(row<flux_y>(rows), cols_, 0.0F);
      std::fill_n(row<stiffness_y>(rows), cols_, 0.0F);
      std::fill_n(row<across_y>(rows) - 1, cols_ + 2, 0.0F);
      if (Curved) mirror_flux(rows - 1, rows);
      move_pixels(rows - 1);
    }
  }

 private:
  template <Ring Which>
  float* row(int r) const {
    constexpr int depth = ring_rows[Which];
    return memory_ + (rows_before(Which) + (r + depth) % depth) * pitch_ + PaddedPlane::margin;
  }

  const float* pixels(int r) const { return planes_.u->row(std::clamp(r, 0, planes_.rows - 1)); }

  static ELASTICA_INLINE void store_normal(V along, V across, V epsilon, float* normal,
                                           float* inverse, float* by_across) {
    const V scale = inverse_sqrt(mul_add(along, along, mul_add(across, across, epsilon)));
    const V value = along * scale;
    value.store(normal);
    if (!Moving) return;
    scale.store(inverse);
    (value * (across * scale)).store(by_across);
  }

  /// On the left and lower edges of row r.
  HWY_NOINLINE void compute_normals(int r) {
    const float* up = pixels(r - 1);
    const float* here = pixels(r);
    const float* down = pixels(r + 1);
    const std::array x{row<normal_x>(r), row<inverse_x>(r), row<normal_x_by_across>(r)};
    const std::array y{row<normal_y>(r + 1), row<inverse_y>(r + 1), row<normal_y_by_across>(r + 1)};
    const V epsilon = settings_.model.epsilon;
    for (int c = 0, cols = cols_; c <= cols; c += V::width) {
      const V centre = V::load(here + c);
      const V left = V::load(here + c - 1);
      const V below = V::load(down + c);
      const V corner = V::load(down + c - 1);
      const V rise = (below - V::load(up + c)) + (corner - V::load(up + c - 1));
      const V run = (V::load(here + c + 1) - left) + (V::load(down + c + 1) - corner);
      store_normal(centre - left, rise * 0.25, epsilon, x[0] + c, x[1] + c, x[2] + c);
      store_normal(below - centre, run * 0.25, epsilon, y[0] + c, y[1] + c, y[2] + c);
    }
  }

  /// The row's energy, and the fluxes and stiffnesses of its lengths.
  HWY_NOINLINE void compute_cells(int r, bool own_row) {
    const float* up = pixels(r - 1);
    const float* here = pixels(r);
    const float* data = planes_.data->row(r);
    const std::array normal{row<normal_x>(r), row<normal_y>(r), row<normal_y>(r + 1)};
    const std::array inverses{row<inverse_x>(r), row<inverse_y>(r), row<inverse_y>(r + 1)};
    const std::array flux{row<flux_x>(r), row<flux_y>(r)};
    float* by_kappa = row<energy_by_kappa>(r);
    float* kappa_stiffnesses = row<kappa_stiffness>(r);
    float* length_stiffnesses = Curved ? row<length_stiffness>(r) : row<stiffness_y>(r);
    std::array<const float*, 2> dual{};
    std::array<float*, 2> next_dual{};
    for (int i = 0; Exact && Moving && i < 2; ++i) {
      dual[i] = (*planes_.dual)[i].row(r);
      next_dual[i] = (*planes_.next_dual)[i].row(r);
    }
    const V a = settings_.model.a;
    const V b = settings_.model.b;
    const V epsilon = settings_.model.epsilon;
    const V bend_weight = settings_.bend_weight;
    const V sigma = settings_.penalty / settings_.model.a;
    const V dual_rate = settings_.dual_rate;
    const Fidelity fidelity = settings_.model.fidelity;
    const bool pointwise = planes_.data_stiffness == nullptr;
    V sum = 0;
    for (int c = 0, cols = cols_; c < cols; c += V::width) {
      const V centre = V::load(here + c);
      const V dx = centre - V::load(here + c - 1);
      const V dy = centre - V::load(up + c);
      const V slope2 = mul_add(dx, dx, dy * dy);
      const V inverse = inverse_sqrt(slope2 + epsilon);
      const V length = (slope2 + epsilon) * inverse;
      V density = Exact ? V(0) : a;
      V curvature_stiffness = 0;
      if (Curved) {
        const V kappa = (V::load(normal[0] + c + 1) - V::load(normal[0] + c)) +
                        (V::load(normal[2] + c) - V::load(normal[1] + c));
        density = mul_add(b * kappa, kappa, density);
        if (Moving) {
          const V two_b_length = (b + b) * length;
          const V inverse_sum = (V::load(inverses[0] + c) + V::load(inverses[0] + c + 1)) +
                                (V::load(inverses[1] + c) + V::load(inverses[2] + c));
          (two_b_length * kappa).store(by_kappa + c);
          (two_b_length * inverse_sum * bend_weight).store(kappa_stiffnesses + c);
          if (Exact) curvature_stiffness = two_b_length * inverse_sum * inverse_sum;
        }
      }
      V residual = centre - V::load(data + c);
      residual = pointwise ? select(equal(residual, residual), residual, 0) : V(0);
      V cell = mul_add(density, length, penalty(fidelity, residual));
      if (Exact) cell = mul_add(a, sqrt(slope2), cell);
      sum += c + V::width <= cols ? cell : select(V::first(cols - c), cell, 0);
      if (!Moving) continue;

      V stiffness = density * inverse;
      V x = stiffness * dx;
      V y = stiffness * dy;
      if (Exact) {
        // The flux is a·q, for q = p + (σ/a)∇u projected on the unit disc.
        const V px = V::load(dual[0] + c);
        const V py = V::load(dual[1] + c);
        V qx = mul_add(sigma, dx, px);
        V qy = mul_add(sigma, dy, py);
        const V shrink = inverse_sqrt(max(mul_add(qx, qx, qy * qy), 1));
        qx = qx * shrink;
        qy = qy * shrink;
        x = mul_add(a, qx, x);
        y = mul_add(a, qy, y);
        stiffness = mul_add(a * sigma, shrink, stiffness);
        const V rate =
            min(dual_rate * rough_inverse_sqrt(mul_add(stiffness, 2, curvature_stiffness)), 1);
        if (own_row) {
          mul_add(rate, qx - px, px).store(next_dual[0] + c);
          mul_add(rate, qy - py, py).store(next_dual[1] + c);
        }
      }
      x.store(flux[0] + c);
      y.store(flux[1] + c);
      (stiffness + stiffness).store(length_stiffnesses + c);
    }
    if (own_row) planes_.row_energies[r] = sum.sum();
    if (!Moving) return;
    flux[0][cols_] = length_stiffnesses[cols_] = 0;
    if (!Curved) return;
    PaddedPlane::repeat_edges(by_kappa, cols_);
    PaddedPlane::repeat_edges(kappa_stiffnesses, cols_);
  }

  /// One direction's rows, and those of the cells before its edges.
  struct Edges {
    const float *normal, *inverse, *by_across, *by_kappa_before, *kappa_stiffness_before;
    float *flux, *across, *stiffness;
    std::array<const float*, 2>
        prefetched;  ///< Fetched meanwhile, as this stage itself needs no memory.
  };

  /// Adds the curvature term to the fluxes and stiffnesses of the left and upper edges.
  HWY_NOINLINE void compute_edges(int r) {
    const int above = std::max(r - 1, 0);
    add_curvature_term(r, {row<normal_x>(r),
                           row<inverse_x>(r),
                           row<normal_x_by_across>(r),
                           row<energy_by_kappa>(r) - 1,
                           row<kappa_stiffness>(r) - 1,
                           row<flux_x>(r),
                           row<across_x>(r),
                           row<stiffness_x>(r),
                           {pixels(r + 2), planes_.data->row(std::min(r + 1, planes_.rows - 1))}});
    float* across = row<across_y>(r);
    add_curvature_term(r, {row<normal_y>(r),
                           row<inverse_y>(r),
                           row<normal_y_by_across>(r),
                           row<energy_by_kappa>(above),
                           row<kappa_stiffness>(above),
                           row<flux_y>(r),
                           across,
                           row<stiffness_y>(r),
                           {planes_.velocity->row(r), planes_.next_u->row(r)}});
    across[-1] = -across[0];
    across[cols_] = -across[cols_ - 1];
    if (r == 0) mirror_flux(0, -1);
  }

  ELASTICA_INLINE void add_curvature_term(int r, Edges edges) const {
    const float* by_kappa = row<energy_by_kappa>(r);
    const float* kappa_stiffnesses = row<kappa_stiffness>(r);
    const float* length_stiffnesses = row<length_stiffness>(r);
    const V change = settings_.bend_change;
    for (int c = 0, cols = cols_; c <= cols; c += V::width) {
      for (const float* prefetched : edges.prefetched) hwy::Prefetch(prefetched + c);
      const V inverse = V::load(edges.inverse + c);
      const V normal = V::load(edges.normal + c);
      const V by_normal = (V::load(edges.by_kappa_before + c) - V::load(by_kappa + c)) * inverse;
      mul_add(by_normal, mul_add(-normal, normal, 1), V::load(edges.flux + c))
          .store(edges.flux + c);
      (by_normal * V::load(edges.by_across + c)).store(edges.across + c);
      const V both =
          mul_add(abs(by_normal), change,
                  V::load(edges.kappa_stiffness_before + c) + V::load(kappa_stiffnesses + c));
      mul_add(both, inverse, V::load(length_stiffnesses + c)).store(edges.stiffness + c);
    }
  }

  /// An edge pixel also stands in for its copy outside, whose flux has the opposite sign.
  void mirror_flux(int inside, int outside) {
    const float* from = row<across_x>(inside);
    float* to = row<across_x>(outside);
    for (int c = 0; c <= cols_; ++c) to[c] = -from[c];
  }

  void move_pixels(int r) {
    if (planes_.data_stiffness != nullptr) return move_pixels<Fidelity::l2, false>(r);
    if (settings_.model.fidelity == Fidelity::l2) return move_pixels<Fidelity::l2>(r);
    move_pixels<Fidelity::l1>(r);
  }

  template <Fidelity Power, bool Pointwise = true>
  HWY_NOINLINE void move_pixels(int r) {
    const float* here = pixels(r);
    const float* data = planes_.data->row(r);
    float* velocity = planes_.velocity->row(r);
    float* next = planes_.next_u->row(r);
    const float* x = row<flux_x>(r);
    const std::array y{row<flux_y>(r), row<flux_y>(r + 1)};
    const std::array x_across{row<across_x>(r - 1), row<across_x>(r + 1)};
    const std::array y_across{row<across_y>(r), row<across_y>(r + 1)};
    const float* x_stiffness = Curved ? row<stiffness_x>(r) : row<stiffness_y>(r);
    const std::array y_stiffness{row<stiffness_y>(r), row<stiffness_y>(r + 1)};
    const V step = settings_.step;
    V data_stiffness = settings_.data_stiffness;
    const float* data_stiffnesses = Pointwise ? nullptr : planes_.data_stiffness->row(r);
    const V damping = -settings_.damping;
    const V hole_damping = -settings_.hole_damping;
    const V brake = settings_.brake;
    const V quantum = std::sqrt(settings_.model.epsilon) * 1e-2;
    for (int c = 0, cols = cols_; c < cols; c += V::width) {
      V gradient = (V::load(x + c) - V::load(x + c + 1)) + (V::load(y[0] + c) - V::load(y[1] + c));
      if (Curved) {
        const auto sideways = [&](int side) HWY_ATTR {
          return (V::load(x_across[0] + c + side) - V::load(x_across[1] + c + side)) +
                 (V::load(y_across[side] + c - 1) - V::load(y_across[side] + c + 1));
        };
        gradient = mul_add(sideways(0) + sideways(1), -0.25, gradient);
      }
      const V u = V::load(here + c);
      V residual = Pointwise ? u - V::load(data + c) : V::load(data + c) * 0.5;
      if (!Pointwise) data_stiffness = V::load(data_stiffnesses + c) + 1e-30;
      const auto known = equal(residual, residual);
      residual = select(known, residual, 0);
      const V stiffness = (V::load(x_stiffness + c) + V::load(x_stiffness + c + 1)) +
                          (V::load(y_stiffness[0] + c) + V::load(y_stiffness[1] + c));
      const V root = rough_inverse_sqrt(stiffness + select(known, data_stiffness, 1e-30));
      const V beta = max(mul_add(select(known, damping, hole_damping), root, 1), 0);
      const V alpha = mul_add(beta, step, step) * (root * root);

      V uphill = gradient;
      if (Power == Fidelity::l2)
        uphill = gradient = gradient + penalty_by_residual(Power, residual);
      if (Power == Fidelity::l1) uphill += select(known, copysign(V(1), residual), 0);
      const V v = V::load(velocity + c);
      V move = mul_add(select(v * uphill > 0, brake, 1) * beta, v, -(alpha * gradient));
      if (Power == Fidelity::l1) {
        move = move - select(known, min(max(residual + move, -alpha), alpha), 0);
      }
      // Rounded, so that nothing decays into the slow subnormal numbers.
      move = (move + quantum) - quantum;
      move.store(velocity + c);
      (u + move).store(next + c);
    }
    PaddedPlane::repeat_edges(next, cols_);
  }

  const PassPlanes& planes_;
  const PassSettings& settings_;
  int cols_;
  std::size_t pitch_;
  float* memory_;
};

template <bool Curved, bool Exact>
void pass_for_terms(const PassPlanes& planes, const PassSettings& settings, int begin, int end) {
  if (planes.next_u != nullptr) return Pass<Curved, Exact, true>(planes, settings).run(begin, end);
  Pass<Curved, Exact, false>(planes, settings).run(begin, end);
}

}  // namespace

void pass_over_band(const PassPlanes& planes, const PassSettings& settings, int begin, int end) {
  const bool exact = settings.model.tv == TvTerm::exact && settings.model.a > 0;
  const auto pass = settings.model.b > 0
                        ? (exact ? pass_for_terms<true, true> : pass_for_terms<true, false>)
                        : (exact ? pass_for_terms<false, true> : pass_for_terms<false, false>);
  pass(planes, settings, begin, end);
}

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {

HWY_EXPORT(pass_over_band);

void run_pass(const PassPlanes& planes, const PassSettings& settings, int begin, int end) {
  HWY_DYNAMIC_DISPATCH(pass_over_band)(planes, settings, begin, end);
}

}  // namespace elastica
#endif
