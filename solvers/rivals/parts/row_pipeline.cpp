#include "solvers/rivals/parts/row_pipeline.hpp"

#include <algorithm>

#include "problems/compute/parallel.hpp"

namespace elastica {

void run_row_pipeline(int stages, int rows, int threads,
                      const std::function<void(int stage, int row)>& stage) {
  const int bands = std::clamp(rows / (2 * stages), 1, threads);
  const auto seam = [&](int band) { return static_cast<int>(long{rows} * band / bands); };

  // Within a band, stage s keeps s rows away from a seam: nearer rows wait on the next band.
  for_each_band(bands, 1, threads, [&](int band, int next_band) {
    for (int front = seam(band); front < seam(next_band) + stages; ++front) {
      for (int s = 0; s < stages; ++s) {
        const int first = band == 0 ? 0 : seam(band) + s;
        const int end = next_band == bands ? rows : seam(next_band) - s;
        const int row = front - s / 2;
        if (first <= row && row < end) stage(s, row);
      }
    }
  });
  for_each_band(bands - 1, 1, threads, [&](int /*band_above*/, int band) {
    for (int s = 1; s < stages; ++s) {
      for (int row = seam(band) - s; row < seam(band) + s; ++row) stage(s, row);
    }
  });
}

}  // namespace elastica
