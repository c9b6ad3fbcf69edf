#pragma once

namespace elastica {

enum class Fidelity { l2, l1 };

/// `exact` drops ε from the term a·G; the curvature term keeps it.
enum class TvTerm { smooth, exact };

/// The numbers in V(u) = h² [ Σ_known |Ku − g|^p + Σ (a + b κ²) G ],  G = sqrt(|∇u|² + ε).
/// Programs fill it by position, so a new field goes at the end, and into `model_fields`.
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

}  // namespace elastica
