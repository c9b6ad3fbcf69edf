#pragma once

#include <cstdint>

#include <elastica/image.hpp>

namespace elastica {

enum class Fidelity { l2, l1 };

/// `exact` drops ε from the term a·G; the curvature term keeps it.
enum class TvTerm { smooth, exact };

/// V(u) = h² [ Σ_known |u − g|^p + Σ (a + b κ²) G ],  G = sqrt(|∇u|² + ε).
struct Model {
  double a = 0;  ///< Weight of length.
  double b = 0;  ///< Weight of squared curvature; 0 gives TV-ε.
  double epsilon = 1e-4;
  Fidelity fidelity = Fidelity::l2;
  TvTerm tv = TvTerm::smooth;
  double spacing = 1;  ///< The pixel spacing h.

  /// The model with spacing 1 whose energy, times `scale()`, is this one's.
  Model at_unit_spacing() const;
  double scale() const { return spacing * spacing; }
};

/// The terms of V to include, for solvers that split it.
struct Terms {
  bool fidelity = true;
  bool length = true;
  bool curvature = true;
};

/// An energy with its data. Immutable, so threads may share one. Results do not depend on
/// `threads`.
class Problem {
 public:
  /// An empty `missing` means denoising. Data under the mask is ignored. Throws InputError.
  Problem(Image data, const Model& model, Mask missing = {});

  const Model& model() const { return model_; }
  const Image& data() const { return data_; }  ///< Zero where missing.
  const Mask& missing() const { return missing_; }
  int rows() const { return data_.rows(); }
  int cols() const { return data_.cols(); }

  /// Whether V is differentiable everywhere: L2 fidelity and no exact TV term.
  bool smooth() const;

  /// Pixels further apart than this do not affect each other's step: 2, or 1 for TV-ε.
  int dependency_radius() const { return model_.b == 0 ? 1 : 2; }

  /// L_max, a bound on ∂²V/∂u_j² of the L2 fidelity and the smooth length term.
  double coordinate_lipschitz() const;

  double energy(const Image& u, int threads = 1, Terms terms = {}) const;

  /// Writes ∇V(u) to `gradient`, resized if need be, and returns V(u). The derivative of a kink is
  /// that of the paper's smoothing: |x| as sqrt(x² + 1e-12), the exact TV term as the smooth one.
  double gradient(const Image& u, Image& gradient, int threads = 1, Terms terms = {}) const;

  /// The same on rows() × cols() contiguous values, for optimisers that own their arrays.
  double gradient(const double* u, double* gradient, int threads = 1, Terms terms = {}) const;

 private:
  Image data_;
  Model model_;
  Mask missing_;
};

/// The paper's test of resolution: a black image of 2^level pixels a side and spacing 2^-level,
/// less its middle square. Its minimum is a·sqrt(ε).
Problem square_problem(int level, Model model);

/// The data, with its holes filled from `values`; for denoising, `values` itself.
Image start_from(const Problem& problem, const Image& values);

/// As `start_from`, with values uniform on [0, amplitude).
Image random_start(const Problem& problem, std::uint64_t seed, double amplitude = 1);

}  // namespace elastica
