// Heavy-ball, and gradient descent, which is Heavy-ball with no momentum.
#include <memory>

#include <elastica/solver_table.hpp>

#include "solvers/continuation/continuation.hpp"
#include "solvers/rivals/parts/armijo.hpp"
#include "solvers/rivals/parts/common.hpp"

namespace elastica {
namespace {

class HeavyBall final : public SmoothSolver {
 public:
  HeavyBall(double momentum, double growth) : momentum_(momentum), growth_(growth) {}

  // u⁺ = u − α ∇V(u) + β (u − u⁻)
  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    Trajectory path(problem, Terms{}, u, monitor);
    ArmijoSearch search(problem, growth_, monitor);
    while (const auto step = search.advance(path, momentum_)) {
      if (!monitor.proceed(*step)) return;
    }
  }

 private:
  double momentum_;
  double growth_;
};

}  // namespace

SolverEntry gradient_descent_entry() {
  const auto make = [](const Parameters& keys) {
    return std::make_unique<HeavyBall>(0, number(keys, "growth"));
  };
  return with_continuation({"gradient-descent",
                            "Gradient descent with Armijo backtracking.",
                            {growth_parameter(1.05)},
                            make});
}

SolverEntry heavy_ball_entry() {
  const auto make = [](const Parameters& keys) {
    return std::make_unique<HeavyBall>(number(keys, "momentum"), number(keys, "growth"));
  };
  return with_continuation({"heavy-ball",
                            "Polyak's Heavy-ball method with Armijo backtracking.",
                            {momentum_parameter(0.8), growth_parameter(1.1)},
                            make});
}

}  // namespace elastica
