#pragma once

// Seeded problems, and V written out plainly as the truth for the vector code.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <elastica/degrade.hpp>
#include <elastica/problem.hpp>

#include "imaging/random.hpp"

namespace elastica::samples {

inline Image uniform_image(int rows, int cols, std::uint64_t seed) {
  Random random(seed);
  Image image(rows, cols);
  for (double& value : image.values()) value = random.uniform();
  return image;
}

/// A bright disc on a ramp.
inline Image disc(int rows, int cols) {
  Image image(rows, cols);
  for (int r = 0; r < rows; ++r) {
    for (int c = 0; c < cols; ++c) {
      const bool inside = std::hypot(r - 0.5 * rows, c - 0.4 * cols) < 0.3 * std::min(rows, cols);
      image(r, c) = inside ? 0.8 : 0.1 + 0.3 * c / cols;
    }
  }
  return image;
}

inline Image noisy_disc(int rows, int cols) { return add_gaussian_noise(disc(rows, cols), 0.1, 5); }

/// Elastica and TV-ε, with each fidelity and TV term; the smooth ones come first.
inline std::vector<Model> models() {
  return {{.a = 0.13, .b = 0.02, .epsilon = 1e-4},
          {.a = 0.2, .b = 0, .epsilon = 1e-3},
          {.a = 0.02, .b = 0.001, .epsilon = 0.1, .spacing = 0.25},
          {.a = 0.4, .b = 0.2, .epsilon = 1e-2, .fidelity = Fidelity::l1},
          {.a = 0.13, .b = 0.05, .epsilon = 1e-3, .tv = TvTerm::exact},
          {.a = 0.8, .b = 0, .fidelity = Fidelity::l1, .tv = TvTerm::exact}};
}

/// Random data; every other seed also loses 40 % of it.
inline Problem random_problem(int rows, int cols, const Model& model, std::uint64_t seed) {
  return {uniform_image(rows, cols, seed), model,
          seed % 2 == 0 ? Mask() : random_loss(rows, cols, 0.4, seed)};
}

inline long double plain_energy(const Problem& problem, const Image& u, Terms terms = {}) {
  const Model& model = problem.model();
  const long double h = model.spacing;
  const auto at = [&](int r, int c) -> long double {
    return u(std::clamp(r, 0, u.rows() - 1), std::clamp(c, 0, u.cols() - 1));
  };
  const auto dx = [&](int r, int c) { return (at(r, c) - at(r, c - 1)) / h; };
  const auto dy = [&](int r, int c) { return (at(r, c) - at(r - 1, c)) / h; };
  const auto norm = [&](long double x, long double y) {
    return std::sqrt(x * x + y * y + model.epsilon);
  };
  const auto nx = [&](int r, int c) {
    return dx(r, c) /
           norm(dx(r, c), (dy(r, c) + dy(r + 1, c) + dy(r, c - 1) + dy(r + 1, c - 1)) / 4);
  };
  const auto ny = [&](int r, int c) {
    return dy(r, c) /
           norm((dx(r, c) + dx(r, c + 1) + dx(r - 1, c) + dx(r - 1, c + 1)) / 4, dy(r, c));
  };
  long double sum = 0;
  for (int r = 0; r < u.rows(); ++r) {
    for (int c = 0; c < u.cols(); ++c) {
      const long double length = norm(dx(r, c), dy(r, c));
      const long double kappa = (nx(r, c + 1) - nx(r, c) + ny(r + 1, c) - ny(r, c)) / h;
      const long double error = std::abs(at(r, c) - problem.data()(r, c));
      if (terms.curvature) sum += model.b * kappa * kappa * length;
      if (terms.length) {
        sum += model.a * (model.tv == TvTerm::exact ? std::hypot(dx(r, c), dy(r, c)) : length);
      }
      if (terms.fidelity && (problem.missing().empty() || problem.missing()(r, c) == 0)) {
        sum += model.fidelity == Fidelity::l2 ? error * error : error;
      }
    }
  }
  return h * h * sum;
}

inline double max_difference(const Image& a, const Image& b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double difference = std::abs(a[i] - b[i]);
    if (std::isnan(difference)) return difference;
    largest = std::max(largest, difference);
  }
  return largest;
}

}  // namespace elastica::samples
