#pragma once

#include <string>
#include <vector>

namespace elastica::bench {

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
void register_limits();

}  // namespace elastica::bench
