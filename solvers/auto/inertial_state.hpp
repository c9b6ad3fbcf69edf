#pragma once

#include <array>
#include <optional>
#include <vector>

#include "solvers/auto/data_gradient.hpp"
#include "solvers/auto/pass_kernel.hpp"

namespace elastica {

/// An iterate in float with its velocity, and one earlier iterate that is kept to fall back on.
/// Keeping one copies nothing: three planes take turns. The problem must outlive it.
class InertialState {
 public:
  InertialState(const Problem& problem, const Image& start, int threads);

  /// Makes one pass, and returns the energy of the iterate that it left, under `settings.model`.
  double advance(const PassSettings& settings);

  /// Of the iterate that the last pass left.
  double energy_before(const Model& model);

  /// Keeps the iterate that the last pass left, in place of the one kept so far.
  void keep_before() { kept_ = before_; }

  void publish_kept(Image& u) const;

 private:
  double run(const PassSettings& settings, const PaddedPlane& u, PaddedPlane* next_u);

  const Problem& problem_;
  int threads_;
  std::optional<DataGradient> through_operator_;
  double data_energy_ = 0;  ///< Through the operator, of the iterate that the last pass left.
  PaddedPlane data_;
  PaddedPlane velocity_;
  std::array<PaddedPlane, 3> iterates_;
  std::array<PaddedPlane, 2> dual_;
  std::array<PaddedPlane, 2> next_dual_;
  std::vector<double> row_energies_;
  int current_ = 0;
  int before_ = 0;
  int kept_ = 0;
};

}  // namespace elastica
