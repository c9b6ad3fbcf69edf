#pragma once

#include <optional>
#include <vector>

#include "solvers/auto/pass_constants.hpp"
#include "solvers/auto/pass_kernel.hpp"

namespace elastica {

/// What `auto` chooses in place of parameters, pass by pass. It follows the scale of the values, so
/// a picture on 0..255 with weights to match takes the same passes as one on 0..1.
class PassPlan {
 public:
  /// Empty if a float has not the range for this problem. `hole_width` is 0 if there are no holes.
  static std::optional<PassPlan> make(const Problem& problem, const Image& start, int hole_width,
                                      int threads, const AutoConstants& constants = auto_constants);

  PassSettings settings(int pass) const;

  /// The first pass on the last energy. That is V itself, unless its ε is too fine for a float.
  int passes_to_arrive() const { return static_cast<int>(easier_.size()); }
  bool arrives_at_problem() const { return last_.epsilon == model_.epsilon; }

  /// A bound on the error of an energy of this size that was computed in float.
  double rounding_error(double energy) const;

 private:
  PassPlan(const Problem& problem, double range, double largest, int hole_width,
           const AutoConstants& constants);

  PassConstants constants_;
  Model model_;
  double pixels_;
  double cols_;
  double largest_;
  double jump_;       ///< The size of the differences that the model decides on.
  double stiffness_;  ///< Of the fidelity, over a move of that size.
  double hole_softness_;
  double softest_;  ///< The stiffness of the slowest mode.
  double damping_;
  double data_rounding_;  ///< The error of a residual.
  Model last_;
  std::vector<Model> easier_;  ///< One for each pass before the last energy.
};

}  // namespace elastica
