// Runs the benchmarks, then prints the ratios between them as a Markdown table.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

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

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      // With repetitions, the median comes last and replaces the single runs.
      if (run.run_type == Run::RT_Iteration || run.aggregate_name == "median") {
        milliseconds_[run.run_name.function_name] = run.GetAdjustedRealTime();
      }
    }
  }

  void print(const std::vector<Ratio>& ratios) const {
    fmt::print("\n| measure | times (ms) | ratio | goal |\n|---|---|---|---|\n");
    for (const Ratio& ratio : ratios) {
      if (!milliseconds_.contains(ratio.numerator) || !milliseconds_.contains(ratio.denominator))
        continue;
      const double numerator = milliseconds_.at(ratio.numerator);
      const double denominator = milliseconds_.at(ratio.denominator);
      fmt::print("| {} | {:.1f} / {:.1f} | {:.2f} | {} |\n", ratio.measure, numerator, denominator,
                 ratio.scale * numerator / denominator, ratio.goal);
    }
  }

 private:
  std::map<std::string, double> milliseconds_;
};

}  // namespace
}  // namespace elastica::bench

int main(int argc, char** argv) {
  using namespace elastica::bench;
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::AddCustomContext("simd_target", elastica::simd_target());
  benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
  std::vector<Ratio> ratios;
  register_limits();
  register_sweeps(ratios);
  register_races(ratios);
  RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  reporter.print(ratios);
  benchmark::Shutdown();
}
