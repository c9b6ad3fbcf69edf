#include "solvers/rivals/parts/scaled_problem.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "problems/compute/parallel.hpp"

namespace elastica {
namespace {

double hole_stretch(const Problem& problem) {
  const Model unit = problem.model().at_unit_spacing();
  const double hole_stiffness = 4 * (unit.a + unit.b) / std::sqrt(unit.epsilon);
  // With an operator, the mask is of the data and not of the pixels.
  if (!problem.has_holes() || problem.forward() != nullptr || hole_stiffness == 0) return 1;
  const double stretch = std::sqrt(1 + problem.data_curvature() / hole_stiffness);
  return std::ldexp(1, std::min(std::ilogb(stretch), 30));
}

}  // namespace

ScaledProblem::ScaledProblem(const Problem& problem, int threads)
    : problem_(problem), threads_(threads), stretch_(hole_stretch(problem)) {
  if (stretch_ != 1) u_ = Image(problem.rows(), problem.cols());
}

void ScaledProblem::to_unknowns(const Image& u, double* x) const {
  scale_holes(u.data(), 1 / stretch_, x);
}

void ScaledProblem::to_image(const double* x, Image& u) const {
  scale_holes(x, stretch_, u.data());
}

double ScaledProblem::gradient(const double* x, double* gradient) {
  if (stretch_ == 1) return problem_.gradient(x, gradient, threads_);
  to_image(x, u_);
  const double energy = problem_.gradient(u_.data(), gradient, threads_);
  scale_holes(gradient, stretch_, gradient);
  return energy;
}

void ScaledProblem::scale_holes(const double* from, double factor, double* to) const {
  const std::size_t pixels = problem_.shape().size();
  if (factor == 1) {
    std::copy_n(from, pixels, to);
    return;
  }
  const Mask& missing = problem_.missing();
  const std::array factors{1.0, factor};  // A random mask would defeat a branch.
  for_each_band(pixels, std::size_t{4096}, threads_, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) to[i] = from[i] * factors[missing[i] != 0];
  });
}

}  // namespace elastica
