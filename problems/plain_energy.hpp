#pragma once

// V as the paper writes it: one pixel at a time, in long double, and slow. The fast kernels use its
// names and are tested against it. They are energy_kernel.cpp, the pass of solvers/auto/, and the
// local energy of solvers/dg/. A name `p_by_q` in them is the derivative ∂p/∂q.

#include <algorithm>
#include <cmath>

#include <elastica/problem.hpp>

namespace elastica {

/// d(y, g) = Σ_known |y − g|^p
inline long double plain_data_term(const Problem& problem, const Image& y) {
  long double sum = 0;
  for (int r = 0; r < y.rows(); ++r) {
    for (int c = 0; c < y.cols(); ++c) {
      if (!problem.data_term().known(r, c)) continue;
      const long double residual = static_cast<long double>(y(r, c)) - problem.data()(r, c);
      sum += problem.model().fidelity == Fidelity::l2 ? residual * residual : std::abs(residual);
    }
  }
  return sum;
}

/// J(u) = Σ (a + b κ²) G
inline long double plain_regulariser(const Model& model, const Image& u, Terms terms) {
  const long double h = model.spacing;
  const auto at = [&](int r, int c) -> long double {  // Edge pixels repeat.
    return u(std::clamp(r, 0, u.rows() - 1), std::clamp(c, 0, u.cols() - 1));
  };
  const auto dx = [&](int r, int c) { return (at(r, c) - at(r, c - 1)) / h; };
  const auto dy = [&](int r, int c) { return (at(r, c) - at(r - 1, c)) / h; };
  const auto norm = [&](long double x, long double y) {
    return std::sqrt(x * x + y * y + model.epsilon);
  };
  // The unit normal's component through a pixel's left edge (x) and through its upper edge (y).
  const auto normal = [&](long double along, long double across) {
    return along / norm(along, across);
  };
  const auto normal_x = [&](int r, int c) {
    return normal(dx(r, c), (dy(r, c) + dy(r + 1, c) + dy(r, c - 1) + dy(r + 1, c - 1)) / 4);
  };
  const auto normal_y = [&](int r, int c) {
    return normal(dy(r, c), (dx(r, c) + dx(r, c + 1) + dx(r - 1, c) + dx(r - 1, c + 1)) / 4);
  };
  long double sum = 0;
  for (int r = 0; r < u.rows(); ++r) {
    for (int c = 0; c < u.cols(); ++c) {
      const long double length = norm(dx(r, c), dy(r, c));  // G
      const long double kappa =
          (normal_x(r, c + 1) - normal_x(r, c) + normal_y(r + 1, c) - normal_y(r, c)) / h;
      if (terms.curvature) sum += model.b * kappa * kappa * length;
      if (terms.length) {
        sum += model.a * (model.tv == TvTerm::exact ? std::hypot(dx(r, c), dy(r, c)) : length);
      }
    }
  }
  return sum;
}

/// V(u) = h² [d(Ku, g) + J(u)]
inline long double plain_energy(const Problem& problem, const Image& u, Terms terms = {}) {
  Image y = problem.forward() != nullptr ? problem.data() : u;
  if (problem.forward() != nullptr) problem.forward()->apply(u.data(), y.data(), 1);
  const long double d = terms.fidelity ? plain_data_term(problem, y) : 0;
  return problem.model().scale() * (d + plain_regulariser(problem.model(), u, terms));
}

}  // namespace elastica
