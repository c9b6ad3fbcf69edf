#include "experiments/run/scheduler.hpp"

#include <algorithm>
#include <chrono>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace elastica::experiments {

void Scheduler::perform(const std::vector<Task>& tasks, int jobs, int threads, std::size_t steps) {
  if (tasks.empty()) return;
  steps_done_ = 0;
  fraction_ = 0;
  notify_observer(steps);

  const int size = static_cast<int>(std::min<std::size_t>(jobs, tasks.size()));
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    try {
      for (std::size_t i = next++; i < tasks.size() && !stopping_; i = next++)
        tasks[i](std::max(1, threads / size));
    } catch (const Cancelled&) {
      return;  // The cause is reported by whoever set `stopping_`.
    } catch (...) {
      stopping_ = true;
      throw;
    }
  };

  std::vector<std::future<void>> workers;
  try {
    workers = start(size, work);
    for (const auto& worker : workers) {
      while (worker.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready)
        notify_observer(steps);
    }
  } catch (...) {
    stopping_ = true;  // The futures wait for their threads as they are destroyed.
    throw;
  }
  notify_observer(steps);
  for (auto& worker : workers) worker.get();
  if (stopping_) throw Cancelled();
}

/// As many as the system allows: fewer do the same work.
std::vector<std::future<void>> Scheduler::start(int workers, const std::function<void()>& work) {
  std::vector<std::future<void>> started;
  started.reserve(workers);
  try {
    while (std::ssize(started) < workers) started.push_back(std::async(std::launch::async, work));
  } catch (const std::system_error&) {
    if (started.empty())
      throw std::runtime_error("cannot start a thread: out of memory, or too many processes");
  }
  return started;
}

void Scheduler::notify_observer(std::size_t steps) {
  std::unique_lock lock(mutex_);
  const std::vector<std::string> lines = std::exchange(lines_, {});
  const std::string activity = activity_;
  lock.unlock();

  if (observer_.message) std::for_each(lines.begin(), lines.end(), std::cref(observer_.message));
  fraction_ = std::clamp((steps_done_ + part_of_step_) / steps, fraction_, 1.0);
  if (observer_.progress) observer_.progress(fraction_, activity);
  if (observer_.cancelled && !stopping_ && observer_.cancelled()) stopping_ = true;
}

void Scheduler::set_activity(std::string activity) {
  const std::lock_guard lock(mutex_);
  activity_ = std::move(activity);
}

void Scheduler::say(std::string line) {
  const std::lock_guard lock(mutex_);
  lines_.push_back(std::move(line));
}

void Scheduler::finish_step() {
  part_of_step_ = 0;
  ++steps_done_;
}

}  // namespace elastica::experiments
