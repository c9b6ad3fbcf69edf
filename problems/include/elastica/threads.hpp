#pragma once

namespace elastica {

/// The cores that this process may use: those of its affinity mask, or fewer under a cgroup quota.
int available_cores();

/// The threads to use where the caller names none: OMP_NUM_THREADS if it is set, as batch systems
/// do, else `available_cores()`.
int default_threads();

/// Whether OMP_PROC_BIND or OMP_PLACES ties threads to cores. Solves side by side then share one.
bool threads_are_pinned();

}  // namespace elastica
