#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace elastica {

/// Calls task(0) … task(count − 1) on the calling thread and up to `threads` − 1 others of
/// OpenMP's, and rethrows the first exception, after which no task is begun. Tasks must not wait
/// for each other: within a task, or on a busy machine, one thread takes them all.
void run_tasks(std::size_t count, int threads, const std::function<void(std::size_t)>& task);

/// Neumaier's compensated sum: the error does not grow with the number of terms.
inline double compensated_sum(std::span<const double> terms) {
  double sum = 0;
  double lost = 0;
  for (const double term : terms) {
    const double next = sum + term;
    lost += std::abs(sum) >= std::abs(term) ? (sum - next) + term : (term - next) + sum;
    sum = next;
  }
  return std::isfinite(sum) ? sum + lost : sum;
}

/// Calls body(begin, end) on each band of 0..count. The bands do not depend on `threads`.
template <class Index, class Body>
void for_each_band(Index count, Index band, int threads, const Body& body) {
  const Index bands = (count + band - 1) / band;
  run_tasks(bands, threads, [&](std::size_t i) {
    const Index begin = static_cast<Index>(i) * band;
    body(begin, std::min<Index>(count, begin + band));
  });
}

/// The sum of body(begin, end) over the bands, in a fixed order.
template <class Index, class Body>
double sum_over_bands(Index count, Index band, int threads, const Body& body) {
  std::vector<double> sums((count + band - 1) / band);
  for_each_band(count, band, threads,
                [&](Index begin, Index end) { sums[begin / band] = body(begin, end); });
  return compensated_sum(sums);
}

}  // namespace elastica
