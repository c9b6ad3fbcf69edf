#pragma once

#include <vector>

#include <elastica/ordering.hpp>
#include <elastica/problem.hpp>

#include "solvers/dg/schedule.hpp"

namespace elastica {

/// The residual r = Ku − g that a sweep keeps, for the L2 data term with an operator. Moving pixel
/// j by β changes the data term by β (2 (Kᵀr)_j + β ‖K e_j‖²), and r by β K e_j. Threads may work
/// on pixels whose columns do not overlap. The problem must outlive it.
class Residual {
 public:
  struct Parabola {
    double back_projection;  ///< (Kᵀr)_j
    double squared_norm;     ///< ‖K e_j‖²
  };

  Residual(const Problem& problem, const Image& u, int threads);

  Parabola at(Pixel pixel) const;
  void move(Pixel pixel, double beta);

 private:
  const Operator& forward_;
  Image residual_;  ///< Zero where data is missing.
  Image known_;     ///< 1 or 0; empty if all is known.
  Image squared_norms_;
};

/// Levels of pixels that share neither a term of the regulariser nor a sample of the data. Taken in
/// turn, they give the same result as the ordering itself.
Schedule schedule_with_operator(const Problem& problem, const OrderOptions& order);

}  // namespace elastica
