#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace elastica::bench {

constexpr int repetitions = 5;

/// A row of the closing table: the time of one benchmark over another's.
struct Ratio {
  std::string measure;
  std::string numerator;
  std::string denominator;
  double scale = 1;
};

/// Of an even number of values, the lower of the middle two; so it is never a mean with infinity.
inline double low_median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[(values.size() - 1) / 2];
}

// Each registers its benchmarks and adds the ratios between them.
void register_sweeps(std::vector<Ratio>& ratios);
void register_whole_runs(std::vector<Ratio>& ratios);

/// Each race sets its row of a Markdown table when it runs.
void register_races(std::map<int, std::string>& table);

void register_operators();
void register_peak_memory();
void register_arithmetic_peak();

}  // namespace elastica::bench
