// K and then its adjoint, at 512², for each way of applying them.
#include <benchmark/benchmark.h>

#include <string>
#include <utility>

#include <elastica/block_means.hpp>
#include <elastica/blur.hpp>

#include "benchmarks/cases.hpp"
#include "benchmarks/suite.hpp"

namespace elastica::bench {
namespace {

template <class T>
void time_operator(benchmark::State& state, const std::shared_ptr<const Operator>& forward,
                   int threads) {
  const std::vector<T> u(forward->image_shape().size(), 0.5);
  std::vector<T> y(forward->data_shape().size());
  std::vector<T> back(u.size());
  while (state.KeepRunning()) {
    if constexpr (std::is_same_v<T, float>) {
      forward->apply_float(u.data(), y.data(), threads);
      forward->adjoint_float(y.data(), back.data(), threads);
    } else {
      forward->apply(u.data(), y.data(), threads);
      forward->adjoint(y.data(), back.data(), threads);
    }
  }
}

}  // namespace

void register_operators() {
  constexpr Shape shape{512, 512};
  const auto blur = [&](const Image& kernel) { return std::make_shared<Blur>(kernel, shape); };
  const std::vector<std::pair<std::string, std::shared_ptr<const Operator>>> operators{
      {"zoom by 2", std::make_shared<BlockMeans>(2, Shape{256, 256})},
      {"Gaussian of 2", blur(gaussian_kernel(2))},
      {"shake of 27", blur(shake_kernel(27, 2))},
      {"disc of 7", blur(disc_kernel(7))},
      {"disc of 12", blur(disc_kernel(12))}};
  for (const auto& [name, forward] : operators) {
    const auto add = [&, name = name, forward = forward](const char* how, auto* time, int threads) {
      benchmark::RegisterBenchmark(("operator/" + name + how).c_str(), time, forward, threads)
          ->Iterations(20)
          ->Repetitions(repetitions)
          ->UseRealTime();
    };
    add("/double", time_operator<double>, 1);
    add("/float", time_operator<float>, 1);
    add("/double/threads=2", time_operator<double>, 2);
  }
}

}  // namespace elastica::bench
