#include <elastica/prox.hpp>

#include <fmt/format.h>

#include <cmath>

#include <elastica/error.hpp>

#include "solvers/auto/auto.hpp"

namespace elastica {

Summary regulariser_prox(const Model& model, const Image& v, double step, const Image& start,
                         const SolveOptions& options) {
  if (!(step >= 0 && std::isfinite(step))) {
    throw InputError(fmt::format("step is {}; give a finite number, 0 or more", step));
  }
  // Twice the objective is V, with the L2 fidelity.
  Model denoising = model;
  denoising.fidelity = Fidelity::l2;
  denoising.a *= 2 * step;
  denoising.b *= 2 * step;
  const bool warm = !start.empty();
  return solve(Problem(v, denoising), *make_auto(auto_constants, warm), warm ? start : v, options);
}

}  // namespace elastica
