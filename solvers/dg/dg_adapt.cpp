// DG-ADAPT, the paper's Algorithm 2: conditions like Wolfe's change τ for the next sweep.
#include <fmt/format.h>

#include <utility>

#include <elastica/error.hpp>

#include "problems/compute/parallel.hpp"
#include "solvers/continuation/continuation.hpp"
#include "solvers/dg/dg.hpp"

namespace elastica {
namespace {

/// ⟨gradient, to − from⟩
double slope_along_step(const Image& gradient, const Image& from, const Image& to, int threads) {
  return sum_over_bands<std::size_t>(to.size(), 8192, threads, [&](auto begin, auto end) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t i = begin; i < end; ++i) sum += gradient[i] * (to[i] - from[i]);
    return sum;
  });
}

class DgAdapt final : public SweepingSolver {
 public:
  DgAdapt(const DgOptions& options, const AdaptOptions& adapt) : options_(options), adapt_(adapt) {}

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    const int threads = monitor.threads();
    const auto sweeper = options_.sweeper(problem, u, threads);
    SweepSettings settings = options_.first_settings(problem);
    Image previous(u.rows(), u.cols());
    Image gradient;
    problem.gradient(u, gradient, threads);
    ++monitor.counts().gradients;
    while (true) {
      const SweepResult sweep = counted(sweeper->sweep(settings), problem, monitor);
      std::swap(u, previous);
      sweeper->publish(u);
      if (!monitor.proceed({settings.tau, sweep.decrease})) return;
      if (sweep.step_square == 0) return stop_at_rest(monitor);

      const double slope_before = slope_along_step(gradient, previous, u, threads);
      problem.gradient(u, gradient, threads);
      ++monitor.counts().gradients;
      // V(u⁺) − V(u) ≤ c₁ ⟨∇V(u), u⁺ − u⟩, or else ⟨∇V(u⁺), u⁺ − u⟩ ≥ c₂ ⟨∇V(u), u⁺ − u⟩
      if (-sweep.decrease <= adapt_.c1 * slope_before) {
        settings.tau *= adapt_.lambda;
      } else if (slope_along_step(gradient, previous, u, threads) >= adapt_.c2 * slope_before) {
        settings.tau *= adapt_.rho;
      }
    }
  }

 private:
  DgOptions options_;
  AdaptOptions adapt_;
};

}  // namespace

std::vector<ParameterSpec> AdaptOptions::specs() {
  const AdaptOptions defaults;
  return {
      {"c1",
       "tau grows if a sweep lowers the energy by at least this fraction of what the gradient "
       "predicts.",
       defaults.c1,
       {.high = 1}},
      {"c2",
       "If tau does not grow, it shrinks once the slope along the step has flattened to this "
       "fraction of its first value. Must exceed c1.",
       defaults.c2,
       {.high = 1}},
      {"rho", "The factor that shrinks tau.", defaults.rho, {.high = 1}},
      {"lambda",
       "The factor that grows tau. The paper also calls it γ.",
       defaults.lambda,
       {.low = 1}},
  };
}

AdaptOptions AdaptOptions::from(const Parameters& parameters) {
  const AdaptOptions options{number(parameters, "c1"), number(parameters, "c2"),
                             number(parameters, "rho"), number(parameters, "lambda")};
  if (options.c2 <= options.c1) {
    throw InputError(fmt::format("c2 is {}; give a number above c1 ({})", options.c2, options.c1));
  }
  return options;
}

std::unique_ptr<Solver> make_dg_adapt(const DgOptions& options, const AdaptOptions& adapt) {
  return std::make_unique<DgAdapt>(options, adapt);
}

SolverEntry dg_adapt_entry() {
  std::vector<ParameterSpec> specs = DgOptions::specs();
  for (const ParameterSpec& spec : AdaptOptions::specs()) specs.push_back(spec);
  return with_continuation({"dg-adapt",
                            "The discrete gradient method, with a step size that starts at tau and "
                            "adapts after each sweep.",
                            specs, [](const Parameters& parameters) {
                              return make_dg_adapt(DgOptions::from(parameters),
                                                   AdaptOptions::from(parameters));
                            }});
}

}  // namespace elastica
