// A user's program for release 0.2.0, with a solver of its own.
#include <cmath>
#include <exception>
#include <iostream>
#include <stdexcept>

#include <elastica/experiment.hpp>
#include <elastica/outside_solver.hpp>
#include <elastica/solver_table.hpp>
#include <elastica/threads.hpp>

namespace {

void require(bool holds, const char* what) {
  if (!holds) throw std::runtime_error(what);
}

/// Proximal gradient steps, which read the data and the mask themselves.
class ProximalSteps final : public elastica::Solver {
 public:
  std::optional<std::string> refusal(const elastica::Problem& problem) const override {
    if (problem.smooth()) return std::nullopt;
    return "mine needs a gradient";
  }

  void minimise(const elastica::Problem& problem, elastica::Image& u,
                elastica::Monitor& monitor) const override {
    const double step = 1 / problem.coordinate_lipschitz();
    elastica::Image gradient;
    do {
      problem.gradient(u, gradient, monitor.threads(), {false, true, true});
      for (std::size_t i = 0; i < u.size(); ++i) {
        u[i] -= step * gradient[i];
        if (!problem.missing().empty() && problem.missing()[i] != 0) continue;
        u[i] = (u[i] + 2 * step * problem.data()[i]) / (1 + 2 * step);
      }
    } while (!monitor.interrupted() && monitor.proceed({step}));
  }
};

void solve_with_own_solver() {
  elastica::Image data(6, 7, 0.2);
  elastica::Mask missing(6, 7);
  data(2, 2) = 0.9;
  missing(3, 4) = 1;
  const elastica::Problem problem(data, {0.1, 0, 0.1, elastica::Fidelity::l2}, missing);
  const elastica::SolveOptions options = {{2000, 0}, elastica::default_threads()};
  const double ours =
      elastica::solve(problem, *elastica::make_solver("auto"), data, options).energy;
  require(std::abs(elastica::solve(problem, ProximalSteps(), data, options).energy - ours) < 1e-9,
          "one convex minimum");

  const elastica::Problem rough(data, {0.1, 0, 0.1, elastica::Fidelity::l1}, missing);
  require(elastica::solve(rough, ProximalSteps(), data).message == "mine needs a gradient", "skip");
  require(elastica::make_solver("lbfgs")->refusal(rough).has_value(), "a built-in refusal");
}

void race_own_solver(const std::filesystem::path& folder) {
  elastica::RunOptions options = {"released-0.2.0-out", 1};
  elastica::SolverEntry mine = {
      "steps", "Mine.", {{"size", "Unused.", 0.1}}, [](const elastica::Parameters&) {
        return std::make_unique<ProximalSteps>();
      }};
  options.solvers = {mine, elastica::solver_from_file(folder / "still")};
  const auto reports = elastica::run_configs({{folder / "configs/outside.json"}}, options);
  require(reports.at(0).computed == 4 && reports.at(0).failed == 0, "run_configs");
  std::filesystem::remove_all(options.out);
}

}  // namespace

int main(int argc, char** argv) try {
  require(argc == 2, "usage: released_program_0_2 FOLDER");
  solve_with_own_solver();
  race_own_solver(argv[1]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
