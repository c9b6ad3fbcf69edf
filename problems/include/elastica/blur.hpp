#pragma once

#include <filesystem>
#include <memory>

#include <elastica/operator.hpp>

namespace elastica {

/// What lies outside the image: its mirror image (c b a | a b c), or its other side.
enum class Boundary { reflect, periodic };

/// Convolution with a kernel, which is centred at index size/2 and scaled to sum to 1. It equals
/// scipy.ndimage.convolve with the mode "reflect" or "wrap".
class Blur final : public Operator {
 public:
  /// Throws InputError, as `normalised_kernel` does.
  Blur(const Image& kernel, Shape shape, Boundary boundary = Boundary::reflect);
  ~Blur() override;

  const Image& kernel() const { return kernel_; }
  Boundary boundary() const { return boundary_; }

  Shape image_shape() const override { return shape_; }
  Shape data_shape() const override { return shape_; }
  void apply(const double* u, double* y, int threads) const override;
  void adjoint(const double* y, double* u, int threads) const override;
  void apply_float(const float* u, float* y, int threads) const override;
  void adjoint_float(const float* y, float* u, int threads) const override;
  std::optional<double> squared_norm() const override;
  Image diagonal_bound() const override;
  bool has_columns() const override { return true; }
  void column(int row, int col, std::vector<ColumnRun>& runs) const override;
  Image first_guess(const Image& data) const override { return data; }

 private:
  struct Parts;

  Image kernel_;
  Shape shape_;
  Boundary boundary_;
  std::unique_ptr<const Parts> parts_;
};

/// The kernel over its sum. Throws InputError if it is empty, holds NaN or infinity, sums to zero,
/// or is larger than an image of this shape.
Image normalised_kernel(Image kernel, Shape image);

/// A picture's luma, times its alpha if it has one. Throws InputError.
Image read_kernel(const std::filesystem::path& path);

// Sizes are in pixels. Each kernel sums to 1, and bad sizes throw InputError.

/// Cut off at 4σ, as in scipy.ndimage.gaussian_filter.
Image gaussian_kernel(double sigma);

/// A lens out of focus. Each pixel weighs as much as the disc covers of it.
Image disc_kernel(double radius);

/// A straight line. The angle is in degrees, anticlockwise from the horizontal.
Image motion_kernel(double length, double angle);

}  // namespace elastica
