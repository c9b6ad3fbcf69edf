// The cost of one sweep, gradient, energy or prox: by kernel and instruction set.
#include "problems/compute/simd_targets.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <hwy/targets.h>

#include <array>
#include <cstdint>
#include <memory>
#include <set>
#include <string>

#include "benchmarks/cases.hpp"
#include "benchmarks/suite.hpp"
#include "solvers/auto/inertial_state.hpp"
#include "solvers/auto/pass_plan.hpp"
#include "solvers/dg/sweeper.hpp"
#include "solvers/rivals/parts/tv_prox.hpp"

namespace elastica::bench {
namespace {

constexpr int prox_iterations = 20;
constexpr int timed_sweeps =
    18;  ///< From the data; the standard case takes about 18 to its target.

enum class Kernel { reference, simd, simd_float };

struct SweepCase {
  Kernel kernel = Kernel::simd;
  std::string ordering = "colour";
  double root_tolerance = 1e-6;
  std::int64_t target = 0;  ///< Highway's; 0 is the machine's best.
};

void time_sweeps(benchmark::State& state, const SweepCase& c) {
  hwy::SetSupportedTargetsForTest(c.target);
  const Problem problem = standard_case();
  const OrderOptions order{ordering_named(c.ordering)};
  std::unique_ptr<Sweeper> sweeper;
  if (c.kernel == Kernel::reference) {
    sweeper = reference_sweeper(problem, problem.data(), order);
  } else {
    const auto make = c.kernel == Kernel::simd ? simd_sweeper<double> : simd_sweeper<float>;
    sweeper = make(problem, problem.data(), order, 1);
  }
  SweepResult total;
  while (state.KeepRunning()) total += sweeper->sweep({0.1, c.root_tolerance});
  state.counters["trials_per_pixel"] =
      total.evaluations / timed_sweeps / static_cast<double>(problem.data().size()) - 1;
  hwy::SetSupportedTargetsForTest(0);
}

std::string add_sweeps(const SweepCase& c) {
  static std::set<std::string> registered;
  const std::array kernels{"reference", "simd", "simd-float"};
  std::string name = fmt::format("sweep/{}/{}/tol={}{}{}", kernels[static_cast<int>(c.kernel)],
                                 c.ordering, c.root_tolerance, c.target == 0 ? "" : "/",
                                 c.target == 0 ? "" : hwy::TargetName(c.target));
  if (registered.insert(name).second) {
    benchmark::RegisterBenchmark(name.c_str(), time_sweeps, c)
        ->Iterations(timed_sweeps)
        ->Repetitions(repetitions)
        ->UseRealTime();
  }
  return name;
}

void time_energy(benchmark::State& state, bool with_gradient, std::int64_t target) {
  hwy::SetSupportedTargetsForTest(target);
  const Problem problem = standard_case();
  Image gradient;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(with_gradient ? problem.gradient(problem.data(), gradient)
                                           : problem.energy(problem.data()));
  }
  hwy::SetSupportedTargetsForTest(0);
}

void time_passes(benchmark::State& state, std::int64_t target) {
  hwy::SetSupportedTargetsForTest(target);
  const Problem problem = standard_case();
  if (const auto plan = PassPlan::make(problem, problem.data(), 0, 1)) {
    InertialState passes(problem, problem.data(), 1);
    while (state.KeepRunning()) passes.advance(plan->settings(plan->passes_to_arrive()));
  }
  hwy::SetSupportedTargetsForTest(0);
}

void time_prox(benchmark::State& state, std::int64_t target) {
  hwy::SetSupportedTargetsForTest(target);
  const Problem problem = standard_case(512, {.a = standard_model.a, .tv = TvTerm::exact});
  TvProx prox(problem, false, 1);
  while (state.KeepRunning()) {
    Image y = problem.data();
    benchmark::DoNotOptimize(prox.apply(0.1, {.max_iterations = prox_iterations}, y));
  }
  hwy::SetSupportedTargetsForTest(0);
}

void add_kernel_ratios(std::vector<Ratio>& ratios, std::int64_t target) {
  const std::string suffix = target == 0 ? "" : fmt::format(", {}", hwy::TargetName(target));
  for (const char* ordering : {"colour", "natural", "block", "random"}) {
    ratios.push_back({fmt::format("`reference` / `simd` sweep, {}{}", ordering, suffix),
                      add_sweeps({.kernel = Kernel::reference, .ordering = ordering}),
                      add_sweeps({.ordering = ordering, .target = target})});
  }
  ratios.push_back(
      {"`reference` / float sweep, colour, roots to 0.3" + suffix,
       add_sweeps({.kernel = Kernel::reference, .root_tolerance = 0.3}),
       add_sweeps({.kernel = Kernel::simd_float, .root_tolerance = 0.3, .target = target})});
  for (const bool with_gradient : {false, true}) {
    const std::string name = (with_gradient ? "gradient" : "energy") + suffix;
    benchmark::RegisterBenchmark(name.c_str(), time_energy, with_gradient, target)
        ->Iterations(30)
        ->Repetitions(repetitions);
  }
  ratios.push_back({"gradient / energy" + suffix, "gradient" + suffix, "energy" + suffix});
  benchmark::RegisterBenchmark(("pass" + suffix).c_str(), time_passes, target)
      ->Iterations(30)
      ->Repetitions(repetitions);
  ratios.push_back({"pass of `auto` / gradient" + suffix, "pass" + suffix, "gradient" + suffix});
  const std::string prox = fmt::format("prox/{} iterations{}", prox_iterations, suffix);
  benchmark::RegisterBenchmark(prox.c_str(), time_prox, target)
      ->Iterations(3)
      ->Repetitions(repetitions);
  ratios.push_back(
      {fmt::format("{} Chambolle–Pock iterations / gradient{}", prox_iterations, suffix), prox,
       "gradient" + suffix});
}

}  // namespace

void register_sweeps(std::vector<Ratio>& ratios) {
  add_kernel_ratios(ratios, 0);
  if ((hwy::SupportedTargets() & HWY_AVX3) != 0) add_kernel_ratios(ratios, HWY_AVX2);
}

}  // namespace elastica::bench
