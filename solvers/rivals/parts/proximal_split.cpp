#include "solvers/rivals/parts/proximal_split.hpp"

namespace elastica {

ProximalSplit::ProximalSplit(const Problem& problem, bool proximal_fidelity, Monitor& monitor)
    : problem_(problem), monitor_(monitor) {
  smooth_terms_.fidelity = problem.data_term().smooth() && !proximal_fidelity;
  smooth_terms_.length = problem.regulariser().smooth();
  if (!smooth_terms_.length) tv_prox_.emplace(problem, !smooth_terms_.fidelity, monitor.threads());
}

bool ProximalSplit::prox(double alpha, const ProxStop& stop, Image& y) {
  if (tv_prox_) {
    monitor_.counts().prox_iterations += tv_prox_->apply(alpha, stop, y).iterations;
  } else if (!smooth_terms_.fidelity) {
    problem_.data_term().prox(alpha * problem_.model().scale(), y.data(), monitor_.threads());
  } else {
    return false;
  }
  ++monitor_.counts().proxes;
  return true;
}

}  // namespace elastica
