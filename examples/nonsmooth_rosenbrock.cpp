// Minimises a Rosenbrock function with a kink along the floor of its valley:
//
//   V(x, y) = (1 − x)² + 100 |y − x²|,   least at (1, 1)
//
// On the floor both axes lead uphill, so steps along the axes crawl. Random directions do better.

#include <cmath>
#include <cstdlib>
#include <iostream>
#include <span>

#include <elastica/custom_energy.hpp>

namespace {

double rosenbrock(std::span<const double> v) {
  return (1 - v[0]) * (1 - v[0]) + 100 * std::abs(v[1] - v[0] * v[0]);
}

void print(const char* label, const elastica::Descent& result) {
  std::cout << label << ": V(" << result.values[0] << ", " << result.values[1]
            << ") = " << rosenbrock(result.values) << " after " << result.sweeps << " sweeps\n";
}

}  // namespace

int main() {
  elastica::DescentOptions options{.tau = 3, .max_sweeps = 100'000, .patience = 5000};
  print("along the axes", elastica::minimise(rosenbrock, {-1.2, 1}, options));

  options.random_directions = true;
  const elastica::Descent result = elastica::minimise(rosenbrock, {-1.2, 1}, options);
  print("in random directions", result);
  return std::hypot(result.values[0] - 1, result.values[1] - 1) < 0.01 ? EXIT_SUCCESS
                                                                       : EXIT_FAILURE;
}
