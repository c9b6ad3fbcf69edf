#include "solvers/rivals/halm/quadratic_data.hpp"

#include "problems/compute/parallel.hpp"

namespace elastica::halm {
namespace {

template <class Body>
void for_each_pixel(const Image& u, int threads, const Body& body) {
  constexpr std::size_t band_pixels = 1 << 14;
  for_each_band(u.size(), band_pixels, threads, [&](std::size_t begin, std::size_t end) {
#pragma omp simd
    for (std::size_t i = begin; i < end; ++i) body(i);
  });
}

}  // namespace

QuadraticData::QuadraticData(const Problem& problem, double beta)
    : problem_(problem), weight_(problem.data_curvature()) {
  if (problem.forward() != nullptr) {
    target_ = Image(problem.rows(), problem.cols());
    residual_ = problem.data();
    // K = 0 has no curvature, and any weight bounds it.
    if (!(weight_ > 0)) weight_ = DataTerm::l2_curvature;
  } else if (problem.has_holes() || !problem.data_term().smooth()) {
    target_ = multiplier_ = Image(problem.rows(), problem.cols());
    weight_ = beta;
  }
}

const Image& QuadraticData::target(const Image& u, Monitor& monitor) {
  if (!follows_iterate()) return problem_.data();
  if (problem_.forward() != nullptr) {
    ++monitor.counts().gradients;
    bound_at(u, monitor.threads());
  } else {
    ++monitor.counts().proxes;
    step_admm(u, monitor.threads());
  }
  return target_;
}

void QuadraticData::bound_at(const Image& u, int threads) {
  problem_.forward()->apply(u.data(), residual_.data(), threads);
  problem_.data_term().evaluate(residual_.data(), residual_.data(), threads);
  problem_.forward()->adjoint(residual_.data(), target_.data(), threads);
  for_each_pixel(u, threads,
                 [&, step = 1 / weight_](std::size_t i) { target_[i] = u[i] - step * target_[i]; });
}

// w = prox(u + y),  y += u − w,  target = w − y
void QuadraticData::step_admm(const Image& u, int threads) {
  for_each_pixel(u, threads, [&](std::size_t i) { target_[i] = multiplier_[i] += u[i]; });
  problem_.data_term().prox(1 / weight_, target_.data(), threads);
  for_each_pixel(u, threads, [&](std::size_t i) {
    multiplier_[i] -= target_[i];
    target_[i] -= multiplier_[i];
  });
}

}  // namespace elastica::halm
