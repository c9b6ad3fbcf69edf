#pragma once

#include <string>
#include <vector>

namespace elastica::bench {

/// Of each benchmark that is short enough, or whose goal is near enough, for noise to matter.
constexpr int repetitions = 7;

/// A row of the closing table: the time of one benchmark over another's.
struct Ratio {
  std::string measure;
  std::string numerator;
  std::string denominator;
  std::string goal;
  double scale = 1;
};

// Each registers its benchmarks and adds the ratios between them.
void register_sweeps(std::vector<Ratio>& ratios);
void register_races(std::vector<Ratio>& ratios);

constexpr const char* peak_memory_name = "peak_memory/dg-auto/side=2048";
void register_peak_memory();
void register_arithmetic_peak();

}  // namespace elastica::bench
