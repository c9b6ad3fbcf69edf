#pragma once

#include "solvers/rivals/planes/plane.hpp"

// The vector loops of HALM, each on the rows from `begin` to `end`.

namespace elastica::halm {

using planes::Plane;

/// The unknowns and weights of Σ (a + b κ²) q + (α/2) Σ |∇u − q n|², where κ = div n.
struct State {
  double a;
  double b;
  double alpha;
  Plane u;
  Plane nx{u.rows(), u.cols()};  ///< n, the direction of ∇u; 0 where it has none yet.
  Plane ny{u.rows(), u.cols()};
  Plane q{u.rows(), u.cols()};  ///< The length of ∇u.
  Plane q_kappa{u.rows(), u.cols()};
  Plane z{u.rows(), u.cols()};  ///< The right side of the linear system, then its solution.
};

/// n = ∇u/|∇u|, or 0.
void start_normals(State& state, int begin, int end);

/// q = |∇u|, and q κ. Returns the greatest q.
double start_lengths(State& state, int begin, int end);

/// z = target − t div(q n)
void form_right_side(State& state, const Image& target, double t, int begin, int end);

/// n −= τ (α q (q n − ∇u) − 2b ∇(q κ)), and then n is normalised.
void step_normals(State& state, double tau, int begin, int end);

/// q = max(0, n·∇u − (a + b κ²)/α), and q κ. Returns the greatest q.
double update_lengths(State& state, int begin, int end);

}  // namespace elastica::halm
