#include "experiments/output/tables/lipschitz_table.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace elastica::experiments {
namespace {

/// Far below √ε, the scale on which the Hessian changes, and far above rounding.
constexpr double difference_step = 1e-7;

/// ∇V, with the pixels of a lattice moved by `shift`.
Image shifted_gradient(const Problem& problem, Image u, int top, int left, int period,
                       double shift) {
  for (int r = top; r < u.rows(); r += period) {
    for (int c = left; c < u.cols(); c += period) u(r, c) += shift;
  }
  Image gradient;
  problem.gradient(u, gradient);
  return gradient;
}

}  // namespace

double measured_lipschitz(const Problem& problem, const Image& u) {
  // A row's entries lie in one window, so a lattice of this period meets each row once at most.
  const int period = 2 * problem.dependency_radius() + 1;
  std::vector<double> squares(u.size());
  for (int top = 0; top < period; ++top) {
    for (int left = 0; left < period; ++left) {
      const Image above = shifted_gradient(problem, u, top, left, period, difference_step);
      const Image below = shifted_gradient(problem, u, top, left, period, -difference_step);
      for (std::size_t i = 0; i < squares.size(); ++i) {
        const double entry = (above[i] - below[i]) / (2 * difference_step);
        squares[i] += entry * entry;
      }
    }
  }
  return std::sqrt(*std::ranges::max_element(squares));
}

Table lipschitz_table(const std::vector<CaseResult>& results, const Store& store) {
  Table table = {{"case", "run", "at_start", "at_end"}};
  for (const CaseResult& result : results) {
    if (result.spec.has_operator()) continue;
    std::optional<CaseData> data;
    for (const RunResult& run : result.runs) {
      if (!run.outcome().has_result()) continue;
      if (!data) data = load_case(result.spec);
      table.add_row({{"case", result.plan->id},
                     {"run", run.plan->id},
                     {"at_start", measured_lipschitz(data->problem, data->start)},
                     {"at_end", measured_lipschitz(data->problem, store.image_of(run.outcome()))}});
    }
  }
  return table;
}

}  // namespace elastica::experiments
