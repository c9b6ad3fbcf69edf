#include <elastica/operator.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <elastica/error.hpp>

#include "imaging/random.hpp"

namespace elastica {
namespace {

double inner_product(const Image& x, const Image& y) {
  return std::inner_product(x.data(), x.data() + x.size(), y.data(), 0.0);
}

Image random_signs(Shape shape, Random& random) {
  Image signs(shape.rows, shape.cols);
  for (double& value : signs.values()) value = random.uniform() < 0.5 ? -1 : 1;
  return signs;
}

Image applied(const Operator& forward, const Image& u) {
  Image y(forward.data_shape().rows, forward.data_shape().cols);
  forward.apply(u.data(), y.data(), 1);
  return y;
}

Image back_projected(const Operator& forward, const Image& y) {
  Image u(forward.image_shape().rows, forward.image_shape().cols);
  forward.adjoint(y.data(), u.data(), 1);
  return u;
}

}  // namespace

void Operator::apply_float(const float* u, float* y, int threads) const {
  std::vector<double> result(data_shape().size());
  apply(std::vector<double>(u, u + image_shape().size()).data(), result.data(), threads);
  std::ranges::copy(result, y);
}

void Operator::adjoint_float(const float* y, float* u, int threads) const {
  std::vector<double> result(image_shape().size());
  adjoint(std::vector<double>(y, y + data_shape().size()).data(), result.data(), threads);
  std::ranges::copy(result, u);
}

Image Operator::first_guess(const Image& data) const {
  Image u = back_projected(*this, data);
  const Image y = applied(*this, u);
  const double squares = inner_product(y, y);
  const double multiple = squares > 0 ? inner_product(y, data) / squares : 0;
  for (double& value : u.values()) value *= multiple;
  return u;
}

void check_adjoint(const Operator& forward) {
  constexpr double tolerance = 1e-4;  // An operator may work in single precision.
  constexpr int trials = 2;           // One may pass by chance, on a tiny image.
  Random random(1);
  for (int trial = 0; trial < trials; ++trial) {
    Image u = random_signs(forward.image_shape(), random);
    for (double& value : u.values()) value *= 0.5 + random.uniform();
    const Image y = random_signs(forward.data_shape(), random);
    const Image ku = applied(forward, u);
    const Image kty = back_projected(forward, y);
    const double there = inner_product(ku, y);
    const double back = inner_product(u, kty);
    if (!std::isfinite(there + back)) {
      throw InputError(fmt::format("the operator{} gives NaN or infinity on finite input",
                                   std::isfinite(there) ? "'s adjoint" : ""));
    }
    // With random signs, these norms are the typical sizes of the two products.
    const double size = std::sqrt(inner_product(ku, ku)) + std::sqrt(inner_product(kty, kty));
    if (std::abs(there - back) <= tolerance * size) continue;
    throw InputError(fmt::format(
        "the operator's adjoint is wrong: for random u and y, <Ku, y> is {:.6g} but <u, K'y> is "
        "{:.6g}; it must be the exact transpose of a linear map, with the same scale and boundary",
        there, back));
  }
}

double estimate_squared_norm(const Operator& forward) {
  constexpr int iterations = 20;
  constexpr double margin = 1.1;
  Random random(2);
  // The largest eigenvector of a measurement is often nearly constant, so the start is not centred.
  Image u = random_signs(forward.image_shape(), random);
  for (double& value : u.values()) value += 0.5;
  double norm = std::sqrt(inner_product(u, u));
  for (int i = 0; i < iterations && norm > 0; ++i) {
    for (double& value : u.values()) value /= norm;
    u = back_projected(forward, applied(forward, u));
    norm = std::sqrt(inner_product(u, u));
  }
  if (!(norm > 0)) throw InputError("the operator is zero, so the data says nothing of the image");
  return margin * norm;
}

}  // namespace elastica
