// What the machine allows and what a run needs: the arithmetic peak, and peak memory.
#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <array>

#include <elastica/solver_table.hpp>

#include "benchmarks/cases.hpp"
#include "benchmarks/suite.hpp"
#include "problems/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "benchmarks/limits.cpp"
#include <hwy/foreach_target.h>

#include "problems/compute/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

/// Independent multiply-adds, enough of them to fill the pipelines.
void multiply_adds(benchmark::State& state) {
  constexpr int rounds = 100000;
  std::array<Lanes<double>, 12> chains;
  for (std::size_t i = 0; i < chains.size(); ++i) chains[i] = static_cast<double>(i);
  while (state.KeepRunning()) {
    auto local = chains;
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
      for (Lanes<double>& chain : local) chain = mul_add(chain, 0.5, 0.5);
    }
    chains = local;
    benchmark::DoNotOptimize(chains);
  }
  state.counters["vector_operations"] = {12.0 * rounds,
                                         benchmark::Counter::kIsIterationInvariantRate};
}

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastica {

HWY_EXPORT(multiply_adds);

namespace bench {
namespace {

/// The run ends with sweeps in double. The peak includes the data and the result.
void peak_memory(benchmark::State& state) {
  constexpr int side = 2048;
  while (state.KeepRunning()) {
    const Problem problem = standard_case(side);
    solve(problem, *make_solver("auto"), problem.data(),
          {.stop = {.tolerance = 1e-10}, .threads = 2});
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["bytes_per_pixel"] = 1024.0 * static_cast<double>(usage.ru_maxrss) / side / side;
}

}  // namespace

void register_peak_memory() {
  benchmark::RegisterBenchmark("peak_memory/auto", peak_memory)->Iterations(1);
}

void register_arithmetic_peak() {
  benchmark::RegisterBenchmark("arithmetic_peak",
                               [](benchmark::State& state) {
                                 HWY_DYNAMIC_DISPATCH(multiply_adds)(state);
                               })
      ->Iterations(200)
      ->Repetitions(repetitions);
}

}  // namespace bench
}  // namespace elastica
#endif
