#include "solvers/rivals/row_pipeline.hpp"

#include <algorithm>

namespace elastica {

void run_row_pipeline(int stages, int rows, int threads,
                      const std::function<void(int stage, int row)>& stage) {
  const int bands = std::clamp(rows / (2 * stages), 1, threads);
  const auto seam = [&](int band) { return static_cast<int>(long{rows} * band / bands); };

#pragma omp parallel num_threads(bands) if (bands > 1)
  {
    // Within a band, stage s keeps s rows away from a seam: nearer rows wait on the next band.
#pragma omp for schedule(static)
    for (int band = 0; band < bands; ++band) {
      for (int front = seam(band); front < seam(band + 1) + stages; ++front) {
        for (int s = 0; s < stages; ++s) {
          const int first = band == 0 ? 0 : seam(band) + s;
          const int end = band == bands - 1 ? rows : seam(band + 1) - s;
          const int row = front - s / 2;
          if (first <= row && row < end) stage(s, row);
        }
      }
    }

#pragma omp for schedule(static) nowait
    for (int band = 1; band < bands; ++band) {
      for (int s = 1; s < stages; ++s) {
        for (int row = seam(band) - s; row < seam(band) + s; ++row) stage(s, row);
      }
    }
  }
}

}  // namespace elastica
