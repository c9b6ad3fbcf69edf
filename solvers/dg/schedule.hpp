#pragma once

// An ordering says what a sweep computes; a schedule says which pixels lanes and threads may take
// at once without changing that. A schedule does not depend on the number of threads.

#include <vector>

#include <elastica/ordering.hpp>

namespace elastica {

/// `count` pixels of one front: the first, then each `lag` rows up and one column right.
struct FrontRun {
  Pixel first;
  int count;
};

/// One thread's work: sets of independent pixels, to be taken in turn.
struct SweepTask {
  std::vector<FrontRun> runs = {};
  std::vector<std::vector<Pixel>> scattered = {};
};

struct Schedule {
  int lag;
  bool runs_are_independent;  ///< Those of one task may share a batch.
  /// Stages follow one another; the tasks of a stage are independent.
  std::vector<std::vector<SweepTask>> stages;
};

Schedule make_schedule(const OrderOptions& options, int rows, int cols, int radius);

}  // namespace elastica
