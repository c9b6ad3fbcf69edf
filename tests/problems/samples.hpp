#pragma once

// Seeded problems.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numeric>
#include <vector>

#include <elastica/degrade.hpp>
#include <elastica/problem.hpp>

#include "imaging/random.hpp"
#include "problems/plain_energy.hpp"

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

/// Every combination of the fidelity, the TV term, curvature and holes.
inline std::vector<Problem> every_kind(int rows, int cols) {
  std::vector<Problem> problems;
  for (int kind = 0; kind < 16; ++kind) {
    const Model model{.a = 0.2,
                      .b = (kind & 1) != 0 ? 0.3 : 0,
                      .epsilon = 1e-2,
                      .fidelity = (kind & 2) != 0 ? Fidelity::l1 : Fidelity::l2,
                      .tv = (kind & 4) != 0 ? TvTerm::exact : TvTerm::smooth};
    problems.emplace_back(uniform_image(rows, cols, kind), model,
                          (kind & 8) != 0 ? random_loss(rows, cols, 0.4, kind) : Mask());
  }
  return problems;
}

/// Random data; every other seed also loses 40 % of it.
inline Problem random_problem(int rows, int cols, const Model& model, std::uint64_t seed) {
  return {uniform_image(rows, cols, seed), model,
          seed % 2 == 0 ? Mask() : random_loss(rows, cols, 0.4, seed)};
}

/// A random matrix, as an operator of a user's own.
class DenseOperator final : public Operator {
 public:
  DenseOperator(Shape image, Shape data, std::uint64_t seed)
      : image_(image),
        data_(data),
        matrix_(
            uniform_image(static_cast<int>(data.size()), static_cast<int>(image.size()), seed)) {
    for (double& entry : matrix_.values()) entry = (entry - 0.3) / std::sqrt(matrix_.cols());
  }

  Shape image_shape() const override { return image_; }
  Shape data_shape() const override { return data_; }

  void apply(const double* u, double* y, int /*threads*/) const override {
    for (int i = 0; i < matrix_.rows(); ++i)
      y[i] = std::inner_product(u, u + matrix_.cols(), matrix_.row(i), 0.0);
  }
  void adjoint(const double* y, double* u, int /*threads*/) const override {
    std::fill_n(u, matrix_.cols(), 0.0);
    for (int i = 0; i < matrix_.rows(); ++i) {
      for (int j = 0; j < matrix_.cols(); ++j) u[j] += matrix_(i, j) * y[i];
    }
  }

 private:
  Shape image_;
  Shape data_;
  Image matrix_;
};

/// A `random_problem` whose data, of another shape than u, comes through a random matrix.
inline Problem operator_problem(Shape image, const Model& model, std::uint64_t seed) {
  const Problem plain = random_problem(image.cols + 1, image.rows + 2, model, seed);
  return {plain.data(), model, plain.missing(),
          std::make_shared<DenseOperator>(image, plain.shape(), seed)};
}

inline double central_difference(const Problem& problem, Image u, std::size_t i, Terms terms = {}) {
  const double low = u[i] - 1e-7;
  const double high = u[i] + 1e-7;
  u[i] = high;
  const long double above = plain_energy(problem, u, terms);
  u[i] = low;
  return static_cast<double>((above - plain_energy(problem, u, terms)) / (high - low));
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
