#include "problems/compute/parallel.hpp"

#include <omp.h>
#include <pthread.h>

#include <atomic>
#include <chrono>
#include <ctime>
#include <exception>
#include <mutex>
#include <thread>

namespace elastica {
namespace {

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// On a busy machine the team waits at each barrier for a thread that has lost its core. Once that
/// has made it slower than one thread, the caller works alone for a while.
class BackOff {
 public:
  bool active() const { return wall_seconds() < until_; }

  void record(double wall, double cpu) {
    constexpr double tolerated_loss = 2e-3;  // Seconds; far above the time to wake a thread.
    constexpr double pause_per_loss = 20;    // So trying the team again costs about 5 %.
    constexpr double longest_pause = 0.2;    // Seconds; the machine may be idle again.
    loss_ = std::max(loss_ + wall - cpu, 0.0);
    if (loss_ < tolerated_loss) return;
    until_ = wall_seconds() + std::min(pause_per_loss * loss_, longest_pause);
    loss_ = 0;
  }

 private:
  double loss_ = 0;
  double until_ = 0;
};

// OpenMP keeps a team for each calling thread.
thread_local BackOff back_off;
thread_local int team_size = 1;

/// libgomp ends the process if it cannot start a thread, as under a cap on memory. So we try first.
int startable_threads(int wanted) {
  std::mutex all_started;
  std::vector<std::thread> started;
  started.reserve(wanted);
  std::unique_lock hold(all_started);
  try {
    while (std::ssize(started) < wanted) {
      started.emplace_back([&] { const std::lock_guard wait(all_started); });
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): fewer do the same work.
  }
  hold.unlock();
  for (std::thread& thread : started) thread.join();
  return static_cast<int>(started.size());
}

/// A team is not shrunk to fit a few tasks, since libgomp would end the spare threads.
int resize_team(std::size_t tasks, int threads) {
  const int useful = static_cast<int>(std::min<std::size_t>(threads, tasks));
  if (useful > team_size) team_size += startable_threads(useful - team_size);
  return team_size = std::min(team_size, threads);
}

/// The child of a fork has none of the team's threads, and libgomp would wait for them for ever.
void release_team() {
  if (omp_in_parallel() == 0) omp_pause_resource_all(omp_pause_soft);
  team_size = 1;
}
[[maybe_unused]] const int fork_handler = pthread_atfork(release_team, nullptr, nullptr);

}  // namespace

void run_tasks(std::size_t count, int threads, const std::function<void(std::size_t)>& task) {
  std::size_t first = 0;
  const bool alone = threads <= 1 || omp_in_parallel() != 0;
  while (first < count && (alone || first + 1 == count || back_off.active())) task(first++);
  if (first == count) return;

  const int team = resize_team(count - first, threads);
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const double start = wall_seconds();
  double cpu = 0;
#pragma omp parallel num_threads(team) reduction(+ : cpu)
  {
    cpu -= thread_cpu_seconds();
#pragma omp for schedule(dynamic) nowait
    for (std::size_t i = first; i < count; ++i) {
      try {
        if (!failed) task(i);
      } catch (...) {
        if (!failed.exchange(true)) failure = std::current_exception();
      }
    }
    cpu += thread_cpu_seconds();
  }
  back_off.record(wall_seconds() - start, cpu);
  if (failure) std::rethrow_exception(failure);
}

}  // namespace elastica
