// Runs the benchmarks, then prints the ratios between them as a Markdown table.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include <elastica/simd.hpp>

#include "benchmarks/suite.hpp"

namespace elastica::bench {
namespace {

class RatioReporter final : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  /// The median repetition stands for all.
  void ReportRuns(const std::vector<Run>& runs) override {
    if (runs.front().run_type == Run::RT_Aggregate) return;
    std::vector<Run> sorted = runs;
    std::ranges::sort(sorted, {}, &Run::GetAdjustedRealTime);
    const Run& median = sorted[sorted.size() / 2];
    ConsoleReporter::ReportRuns({median});
    milliseconds_[median.run_name.function_name] = median.GetAdjustedRealTime();
  }

  void print(const std::vector<Ratio>& ratios) const {
    fmt::print("\n| measure | times (ms) | ratio |\n|---|--:|--:|\n");
    for (const Ratio& ratio : ratios) {
      if (!milliseconds_.contains(ratio.numerator) || !milliseconds_.contains(ratio.denominator))
        continue;
      const double numerator = milliseconds_.at(ratio.numerator);
      const double denominator = milliseconds_.at(ratio.denominator);
      fmt::print("| {} | {:.2f} / {:.2f} | {:.2f} |\n", ratio.measure, numerator, denominator,
                 ratio.scale * numerator / denominator);
    }
  }

 private:
  std::map<std::string, double> milliseconds_;
};

}  // namespace
}  // namespace elastica::bench

int main(int argc, char** argv) {
  using namespace elastica::bench;
  // Shuffled repetitions give both sides of a ratio the same share of a slow spell.
  std::string interleave = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, interleave.data());
  ++argc;
  benchmark::Initialize(&argc, arguments.data());
  if (benchmark::ReportUnrecognizedArguments(argc, arguments.data())) return 2;
  benchmark::AddCustomContext("simd_target", elastica::simd_target());
  benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
  std::vector<Ratio> ratios;
  RatioReporter reporter;
  std::map<int, std::string> races;
  // Google Benchmark complains of a filter that matches nothing, so it is asked only if need be.
  const std::string filter = benchmark::GetBenchmarkFilter();
  if (filter.empty() || filter == "." || filter == "all" || filter == "peak_memory") {
    // The peak is the whole process's, so nothing may run before it.
    register_peak_memory();
    benchmark::RunSpecifiedBenchmarks(&reporter);
    benchmark::ClearRegisteredBenchmarks();
    if (filter == "peak_memory") return 0;
  }
  register_arithmetic_peak();
  register_sweeps(ratios);
  register_operators();
  register_whole_runs(ratios);
  register_races(races);
  benchmark::RunSpecifiedBenchmarks(&reporter);
  reporter.print(ratios);
  fmt::print("\n");
  for (const auto& row : races) fmt::print("{}", row.second);
  benchmark::Shutdown();
}
