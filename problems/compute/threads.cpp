#include <elastica/threads.hpp>

#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <thread>

#include "problems/compute/cpu_quota.hpp"

namespace elastica {

bool threads_are_pinned() { return omp_get_proc_bind() != omp_proc_bind_false; }

int available_cores() {
  int cores = static_cast<int>(std::thread::hardware_concurrency());
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
  // With OMP_PROC_BIND, OpenMP has already narrowed this thread's mask to one core.
  if (threads_are_pinned()) cores = omp_get_num_procs();
  // Rounded down: a thread too many would have the whole process paused in each period.
  static const auto quota = cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup");
  if (quota && *quota < cores) cores = static_cast<int>(std::floor(*quota));
#endif
  return std::max(cores, 1);
}

int default_threads() {
  constexpr long most = 4096;
  const char* asked = std::getenv("OMP_NUM_THREADS");
  const long threads = asked == nullptr ? 0 : std::strtol(asked, nullptr, 10);
  return threads > 0 ? static_cast<int>(std::min(threads, most)) : available_cores();
}

}  // namespace elastica
