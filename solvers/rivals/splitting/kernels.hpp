#pragma once

#include "solvers/rivals/planes/plane.hpp"

// The vector loops of the splitting, each on the rows from `begin` to `end`.

namespace elastica::splitting {

using planes::Plane;

/// The unknowns and weights of ½‖u − g‖² + Σ (a + b κ²)|∇u|.
struct State {
  double a;
  double b;
  double tau;
  Plane g;
  Plane u;
  Plane px{g.rows(), g.cols()};  ///< p ≈ ∇u
  Plane py{g.rows(), g.cols()};
  Plane nx{g.rows(), g.cols()};  ///< λ ≈ p/|p|, the normal; κ = div λ.
  Plane ny{g.rows(), g.cols()};
  Plane z{g.rows(), g.cols()};  ///< The right side of a linear system, then its solution.
};

/// λ = ∇u/|∇u|, or 0.
void start_normals(State& state, int begin, int end);

/// p = ∇u, shrunk by τ (a + b κ²), and z = c κ with c = 2 τ b |p|. Returns the greatest c.
double shrink(State& state, int begin, int end);

/// λ += ∇z/√τ, and then (p, λ) is projected onto {p·λ = |p|, |λ| ≤ 1}.
void project(State& state, int begin, int end);

/// z = g − div p/τ
void pull_to_data(State& state, int begin, int end);

}  // namespace elastica::splitting
