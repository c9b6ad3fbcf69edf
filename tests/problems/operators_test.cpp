// Blur and zoom against dense matrices that are written out from their definitions.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include <elastica/block_means.hpp>
#include <elastica/blur.hpp>

#include "tests/imaging/refusal.hpp"
#include "tests/problems/samples.hpp"
#include "tests/problems/simd_targets.hpp"

namespace elastica {
namespace {

using namespace samples;
using testing::HasSubstr;

Image blur_matrix(const Image& kernel, Shape shape, Boundary boundary) {
  const auto fold = [&](int i, int n) {
    if (boundary == Boundary::periodic) return (i + n) % n;
    return i < 0 ? -1 - i : i < n ? i : 2 * n - 1 - i;
  };
  const double sum = std::accumulate(kernel.data(), kernel.data() + kernel.size(), 0.0);
  const int n = static_cast<int>(shape.size());
  Image matrix(n, n);
  for (int sample = 0; sample < n; ++sample) {
    for (int i = 0; i < kernel.rows(); ++i) {
      for (int j = 0; j < kernel.cols(); ++j) {
        const int r = fold(sample / shape.cols + kernel.rows() / 2 - i, shape.rows);
        const int c = fold(sample % shape.cols + kernel.cols() / 2 - j, shape.cols);
        matrix(sample, r * shape.cols + c) += kernel(i, j) / sum;
      }
    }
  }
  return matrix;
}

Image product(const Image& matrix, const Image& x, bool transposed) {
  Image y(1, transposed ? matrix.cols() : matrix.rows());
  for (int i = 0; i < matrix.rows(); ++i) {
    const double* row = matrix.row(i);
    for (int j = 0; j < matrix.cols(); ++j) y[transposed ? j : i] += row[j] * x[transposed ? i : j];
  }
  return y;
}

void expect_products(const Operator& forward, const Image& matrix) {
  for (const bool adjoint : {false, true}) {
    const Image x = uniform_image(1, adjoint ? matrix.rows() : matrix.cols(), 3);
    const Image expected = product(matrix, x, adjoint);
    on_every_target([&] {
      Image y(1, expected.cols(), NAN);
      (forward.*(adjoint ? &Operator::adjoint : &Operator::apply))(x.data(), y.data(), 1);
      EXPECT_LT(max_difference(y, expected), 1e-12) << adjoint;
      std::vector<float> single(y.size(), NAN);
      (forward.*(adjoint ? &Operator::adjoint_float : &Operator::apply_float))(
          std::vector<float>(x.data(), x.data() + x.size()).data(), single.data(), 1);
      std::ranges::copy(single, y.data());
      EXPECT_LT(max_difference(y, expected), 2e-5) << adjoint;
    });
  }
}

void expect_columns_and_bounds(const Operator& forward, const Image& matrix) {
  Image from_columns(matrix.rows(), matrix.cols());
  Image sizes = matrix;
  for (double& entry : sizes.values()) entry = std::abs(entry);
  const Image row_sums = product(sizes, product(sizes, Image(1, matrix.cols(), 1), false), true);
  const Image bound = forward.diagonal_bound();
  const double norm = forward.squared_norm().value_or(0);
  for (int j = 0; j < matrix.cols(); ++j) {
    std::vector<ColumnRun> runs;
    forward.column(j / forward.image_shape().cols, j % forward.image_shape().cols, runs);
    for (const ColumnRun& run : runs) {
      for (int i = 0; i < run.count; ++i)
        from_columns(static_cast<int>(run.first) + i, j) += run.values[i];
    }
    // By Gershgorin's theorem, that makes both true bounds.
    ASSERT_GE(std::min(norm, bound.empty() ? norm : bound[j]), row_sums[j] * (1 - 1e-10)) << j;
  }
  EXPECT_LT(max_difference(from_columns, matrix), 1e-14);
}

TEST(Blur, IsItsMatrixForEveryKindOfKernel) {
  Image with_negatives = uniform_image(3, 4, 2);
  with_negatives(0, 1) = -0.9;
  Image shift(2, 3);
  shift(0, 2) = 1;
  const std::vector<std::pair<Image, Shape>> cases{
      {Image(1, 1, 3), {1, 1}},
      {uniform_image(1, 4, 1), {1, 5}},
      {uniform_image(3, 1, 1), {7, 1}},
      {uniform_image(2, 2, 1), {2, 2}},
      {uniform_image(5, 3, 1), {5, 3}},
      {with_negatives, {9, 11}},
      {shift, {6, 35}},
      {gaussian_kernel(0.8), {17, 9}},  // Separable.
      {motion_kernel(6, 40), {7, 70}},
      {uniform_image(24, 23, 1), {25, 23}},  // By transform.
      {uniform_image(19, 30, 1), {19, 37}}};
  for (const auto& [kernel, shape] : cases) {
    for (const Boundary boundary : {Boundary::reflect, Boundary::periodic}) {
      SCOPED_TRACE(testing::Message() << kernel.rows() << " by " << kernel.cols() << ", "
                                      << static_cast<int>(boundary));
      const Blur blur(kernel, shape, boundary);
      const Image matrix = blur_matrix(kernel, shape, boundary);
      expect_products(blur, matrix);
      expect_columns_and_bounds(blur, matrix);
    }
  }
}

TEST(BlockMeans, IsItsMatrix) {
  for (const int factor : {1, 2, 3, 4, 7}) {
    for (const Shape shape : {Shape{1, 1}, {1, 9}, {3, 5}}) {
      SCOPED_TRACE(factor);
      const BlockMeans means(factor, shape);
      const Shape image = means.image_shape();
      Image matrix(static_cast<int>(shape.size()), static_cast<int>(image.size()));
      for (int j = 0; j < matrix.cols(); ++j) {
        matrix(j / image.cols / factor * shape.cols + j % image.cols / factor, j) =
            1.0 / factor / factor;
      }
      expect_products(means, matrix);
      expect_columns_and_bounds(means, matrix);
    }
  }
}

TEST(Operators, GiveTheSameBitsOnAnyThreads) {
  const Shape shape{150, 66};
  const Blur direct(motion_kernel(9, 20), shape);
  const Blur separable(gaussian_kernel(1), shape);
  const Blur by_transform(disc_kernel(14), shape);
  const BlockMeans means(2, {75, 33});
  const Image u = uniform_image(shape.rows, shape.cols, 1);
  for (const Operator* forward :
       std::initializer_list<const Operator*>{&direct, &separable, &by_transform, &means}) {
    const auto there_and_back = [&](int threads) {
      Image y = u;
      Image back = u;
      forward->apply(u.data(), y.data(), threads);
      forward->adjoint(y.data(), back.data(), threads);
      return back;
    };
    for (const int threads : {2, 5}) EXPECT_TRUE(there_and_back(threads) == there_and_back(1));
  }
}

TEST(Kernels, HaveTheirShapes) {
  const Image gaussian = gaussian_kernel(1.5);
  EXPECT_EQ(gaussian.shape(), (Shape{13, 13}));
  EXPECT_NEAR(gaussian(6, 9) / gaussian(6, 6), std::exp(-2), 1e-14);
  const Image disc = disc_kernel(4.3);
  EXPECT_NEAR(1 / disc(4, 4), std::numbers::pi * 4.3 * 4.3, 0.01);
  EXPECT_EQ(disc(0, 3), disc(5, 8));
  EXPECT_LT(max_difference(motion_kernel(5, 180), Image(1, 5, 0.2)), 1e-15);
  EXPECT_EQ(motion_kernel(5, 90).shape(), (Shape{5, 1}));
  const Image rising = motion_kernel(5, 45);
  EXPECT_GT(rising(1, 3), 0.1);
  EXPECT_EQ(rising(1, 1), 0);
  for (const Image& point : {gaussian_kernel(1e-9), disc_kernel(1e-9), motion_kernel(0.5, 10)}) {
    EXPECT_EQ(point, Image(1, 1, 1));
  }
}

TEST(Operators, RefuseBadInput) {
  const auto refusal = [](const Image& kernel) {
    return refusal_of([&] { const Blur blur(kernel, {4, 5}); });
  };
  Image balanced(1, 2, 0.3);
  balanced[1] = -0.3;
  EXPECT_THAT(refusal(Image()), HasSubstr("empty"));
  EXPECT_THAT(refusal(Image(2, 2)), HasSubstr("sums to zero"));
  EXPECT_THAT(refusal(balanced), HasSubstr("sums to zero"));
  EXPECT_THAT(refusal(Image(2, 2, NAN)), HasSubstr("nan"));
  EXPECT_THAT(refusal(Image(5, 5, 1)), HasSubstr("larger than the picture"));
  EXPECT_THAT(refusal_of([] { gaussian_kernel(1e9); }), HasSubstr("sigma"));
  EXPECT_THAT(refusal_of([] {
                const BlockMeans means(70'000, {9, 9});
              }),
              HasSubstr("past the limit"));
}

class Scaling final : public Operator {
 public:
  explicit Scaling(double back) : back_(back) {}
  Shape image_shape() const override { return {3, 4}; }
  Shape data_shape() const override { return {3, 4}; }
  void apply(const double* u, double* y, int /*threads*/) const override {
    for (int i = 0; i < 12; ++i) y[i] = i * u[i];
  }
  void adjoint(const double* y, double* u, int /*threads*/) const override {
    for (int i = 0; i < 12; ++i) u[i] = back_ * i * y[i];
  }

 private:
  double back_;
};

TEST(Operators, AUsersOwnHasItsAdjointCheckedAndItsNormEstimated) {
  const auto problem_with = [](double back) {
    return Problem(Image(3, 4), {}, {}, std::make_shared<Scaling>(back));
  };
  EXPECT_THAT(problem_with(1).data_curvature() / (2 * 11 * 11), testing::DoubleNear(1.06, 0.06));
  EXPECT_THAT(refusal_of([&] { problem_with(1.01); }), HasSubstr("adjoint is wrong"));
  EXPECT_THAT(refusal_of([&] { problem_with(NAN); }), HasSubstr("adjoint gives NaN"));
}

}  // namespace
}  // namespace elastica
