#include "problems/compute/cosine_transform.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "tests/problems/samples.hpp"

namespace elastica {
namespace {

TEST(CosineTransform, IsTheCosineSumAtEveryKindOfLength) {
  for (const int n : {1, 2, 3, 4, 5, 6, 7, 8, 9, 23, 29, 49, 60, 62, 127, 169, 256, 303}) {
    SCOPED_TRACE(n);
    const Image rows = samples::uniform_image(11, n, n);
    Image sums(rows.rows(), n);
    for (int k = 0; k < n; ++k) {
      for (int j = 0; j < n; ++j) {
        const double wave = std::cos(std::numbers::pi * k * (j + 0.5) / n);
        for (int r = 0; r < rows.rows(); ++r) sums(r, k) += rows(r, j) * wave;
      }
    }
    const CosineTransform transform(n);
    Image values = rows;
    transform.forward(values.data(), n, rows.rows());
    EXPECT_LT(samples::max_difference(values, sums), 1e-13 * n);
    transform.inverse(values.data(), n, rows.rows());
    EXPECT_LT(samples::max_difference(values, rows), 1e-13);
  }
}

}  // namespace
}  // namespace elastica
