#pragma once

#include <cstdint>
#include <memory>

#include <elastica/data_term.hpp>
#include <elastica/operator.hpp>
#include <elastica/regulariser.hpp>

namespace elastica {

/// The energy V(u) = h² [d(Ku, g) + J(u)]. Immutable, so threads may share one, and cheap to copy.
/// Results do not depend on `threads`.
class Problem {
 public:
  /// An empty `missing` means that all data is known, and a null `forward` that K is the identity.
  /// The mask is of the data, and what is under it is ignored. Throws InputError, also if the
  /// operator fails `check_adjoint`.
  Problem(Image data, const Model& model, Mask missing = {},
          std::shared_ptr<const Operator> forward = nullptr);

  /// These vary a problem and keep all the rest of it. Throw InputError.
  Problem with_model(const Model& model) const;
  Problem with_data(Image data, Mask missing) const;

  const Model& model() const { return model_; }
  const Operator* forward() const { return forward_.get(); }  ///< K; null for the identity.
  const std::shared_ptr<const Operator>& shared_forward() const { return forward_; }
  const DataTerm& data_term() const { return data_term_; }
  Regulariser regulariser() const { return Regulariser(model_); }

  const Image& data() const { return data_term_.data(); }  ///< Zero where missing.
  const Mask& missing() const { return data_term_.missing(); }
  bool has_holes() const { return data_term_.has_holes(); }

  /// Of the unknown u, which with an operator need not be the data's.
  Shape shape() const { return forward_ ? forward_->image_shape() : data().shape(); }
  int rows() const { return shape().rows; }
  int cols() const { return shape().cols; }

  /// Whether V is differentiable everywhere: L2 fidelity and no exact TV term.
  bool smooth() const { return data_term_.smooth() && regulariser().smooth(); }

  /// With no operator, pixels further apart than this do not affect each other's step.
  int dependency_radius() const { return regulariser().dependency_radius(); }

  /// 2‖K‖², a bound on the Hessian of the L2 data term at unit spacing.
  double data_curvature() const { return DataTerm::l2_curvature * squared_norm_; }

  /// L_max, a bound on ∂²V/∂u_j² of the L2 fidelity and the smooth length term.
  double coordinate_lipschitz() const;

  double energy(const Image& u, int threads = 1, Terms terms = {}) const;

  /// Writes ∇V(u) to `gradient`, resized if need be, and returns V(u). The derivative of a kink is
  /// that of the paper's smoothing: |x| as sqrt(x² + 1e-12), the exact TV term as the smooth one.
  double gradient(const Image& u, Image& gradient, int threads = 1, Terms terms = {}) const;

  /// The same on rows() × cols() contiguous values, for optimisers that own their arrays.
  double gradient(const double* u, double* gradient, int threads = 1, Terms terms = {}) const;

 private:
  double evaluate(const double* u, double* gradient, int threads, Terms terms) const;

  Model model_;
  DataTerm data_term_;
  std::shared_ptr<const Operator> forward_;
  double squared_norm_ = 1;
};

/// The paper's test of resolution: a black image of 2^level pixels a side and spacing 2^-level,
/// less its middle square. Its minimum is a·sqrt(ε).
Problem square_problem(int level, Model model);

/// The data as an image of the unknown's shape: itself, or the operator's first guess.
Image data_as_image(const Problem& problem);

/// The data, with its holes filled from `values`; with no mask or with an operator, `values`.
Image start_from(const Problem& problem, const Image& values);

/// As `start_from`, with values uniform on [0, amplitude).
Image random_start(const Problem& problem, std::uint64_t seed, double amplitude = 1);

}  // namespace elastica
