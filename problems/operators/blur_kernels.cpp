// The kernels of blurs: read, checked, or made from a size.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include <elastica/blur.hpp>
#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "problems/shape_check.hpp"

namespace elastica {
namespace {

constexpr double widest_kernel = 2000;  // In pixels: far past any blur that can be undone.

void check_extent(const char* name, double value, double most) {
  if (value > 0 && value <= most) return;
  throw InputError(
      fmt::format("the {} is {}; give pixels, above 0 and at most {}", name, value, most));
}

/// weight(x, y) at the pixels' centres, with x to the right and y upwards.
template <class Weight>
Image sampled_kernel(int half_rows, int half_cols, const Weight& weight) {
  Image kernel(2 * half_rows + 1, 2 * half_cols + 1);
  for (int r = 0; r < kernel.rows(); ++r) {
    for (int c = 0; c < kernel.cols(); ++c) kernel(r, c) = weight(c - half_cols, half_rows - r);
  }
  return normalised_kernel(kernel, kernel.shape());
}

}  // namespace

Image normalised_kernel(Image kernel, Shape image) {
  constexpr double least_sum = 1e-6;  // Of the absolute values' sum: zero, to a float's rounding.
  if (kernel.empty()) throw InputError("the kernel is empty; give one of at least 1x1");
  require_finite(kernel, "the kernel");
  double sum = 0;
  double size = 0;
  for (const double value : kernel.values()) {
    sum += value;
    size += std::abs(value);
  }
  if (!(std::abs(sum) > least_sum * size)) {
    throw InputError(
        "the kernel sums to zero, so it cannot be scaled to sum to 1; give the bright "
        "image of a point on black");
  }
  if (kernel.rows() > image.rows || kernel.cols() > image.cols) {
    throw InputError(
        fmt::format("the kernel is {}x{}, larger than the picture of {}x{}; give a smaller blur",
                    kernel.cols(), kernel.rows(), image.cols, image.rows));
  }
  for (double& value : kernel.values()) value /= sum;
  return kernel;
}

Image read_kernel(const std::filesystem::path& path) {
  const Picture picture = read_picture(path);
  Image kernel = luma(picture);
  for (std::size_t i = 0; i < picture.alpha.size(); ++i) kernel[i] *= picture.alpha[i];
  try {
    normalised_kernel(kernel, kernel.shape());
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
  return kernel;
}

Image gaussian_kernel(double sigma) {
  check_extent("Gaussian's sigma", sigma, widest_kernel / 8);
  const int half = static_cast<int>(std::lround(4 * sigma));
  return sampled_kernel(half, half, [&](double x, double y) {
    return std::exp(-std::pow(std::hypot(x, y) / sigma, 2) / 2);
  });
}

Image disc_kernel(double radius) {
  check_extent("disc's radius", radius, widest_kernel / 2);
  const int half = static_cast<int>(std::ceil(radius - 0.5));
  return sampled_kernel(half, half, [&](double x, double y) {
    constexpr int strips = 32;  // Of each pixel; within one, the disc's edge is taken as level.
    const double beyond = std::hypot(x, y) - radius;
    if (half == 0 || std::abs(beyond) > 1) return beyond < 0 ? 1.0 : 0.0;
    // Strips run across the edge, which keeps the kernel symmetric.
    const auto [along, across] = std::minmax({std::abs(x), std::abs(y)});
    double covered = 0;
    for (int i = 0; i < strips; ++i) {
      const double at = along - 0.5 + (i + 0.5) / strips;
      const double reach = std::sqrt(std::max(radius * radius - at * at, 0.0));
      covered += std::max(std::min(reach, across + 0.5) - std::max(-reach, across - 0.5), 0.0);
    }
    return covered / strips;
  });
}

Image motion_kernel(double length, double angle) {
  check_extent("motion's length", length, widest_kernel);
  if (!std::isfinite(angle))
    throw InputError(fmt::format("the motion's angle is {}; give degrees", angle));
  constexpr double rounding = 1e-9;  // So that a line along an axis is one pixel wide.
  const double reach = std::max(length - 1, 0.0) / 2;
  const double dx = std::cos(angle * std::numbers::pi / 180);
  const double dy = std::sin(angle * std::numbers::pi / 180);
  const auto half = [&](double part) {
    return static_cast<int>(std::ceil(reach * std::abs(part) - rounding));
  };
  // A pixel's weight falls from 1 on the line to 0 a pixel away.
  return sampled_kernel(half(dy), half(dx), [&](double x, double y) {
    const double along = std::clamp(x * dx + y * dy, -reach, reach);
    const double weight = 1 - std::hypot(x - along * dx, y - along * dy);
    return weight > rounding ? weight : 0;
  });
}

}  // namespace elastica
