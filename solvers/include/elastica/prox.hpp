#pragma once

#include <elastica/solver.hpp>

namespace elastica {

/// The prox of the regulariser J of `model`: a local minimiser u of ½‖u − v‖² + step·J(u), found by
/// `auto`. J is not convex, so `start` can decide which one. An earlier result makes a good start;
/// an empty one stands for v. Throws InputError.
Summary regulariser_prox(const Model& model, const Image& v, double step, const Image& start = {},
                         const SolveOptions& options = {});

}  // namespace elastica
