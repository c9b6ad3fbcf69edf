#pragma once

#include <elastica/operator.hpp>

namespace elastica {

/// The operator of zooming: each sample is the mean of a block of factor × factor pixels.
class BlockMeans final : public Operator {
 public:
  /// Throws InputError for a factor below 1, or an image past the size limit.
  BlockMeans(int factor, Shape data_shape);

  int factor() const { return factor_; }

  Shape image_shape() const override { return {factor_ * data_.rows, factor_ * data_.cols}; }
  Shape data_shape() const override { return data_; }
  void apply(const double* u, double* y, int threads) const override;
  void adjoint(const double* y, double* u, int threads) const override;
  void apply_float(const float* u, float* y, int threads) const override;
  void adjoint_float(const float* y, float* u, int threads) const override;
  std::optional<double> squared_norm() const override { return share_; }
  bool has_columns() const override { return true; }
  void column(int row, int col, std::vector<ColumnRun>& runs) const override;

  /// Each sample, repeated over its block.
  Image first_guess(const Image& data) const override;

 private:
  int factor_;
  Shape data_;
  double share_;  ///< Of a pixel in its block's mean.
};

}  // namespace elastica
