#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <mutex>
#include <string>
#include <vector>

#include <elastica/experiment.hpp>

namespace elastica::experiments {

/// Unwinds the work once the observer has cancelled it.
class Cancelled : public std::exception {};

/// Does tasks on threads of its own, while the calling thread keeps the observer informed.
class Scheduler {
 public:
  /// It is told how many threads it may use.
  using Task = std::function<void(int threads)>;

  explicit Scheduler(const Observer& observer) : observer_(observer) {}

  /// Shares `threads` among `jobs` tasks at a time, which report `steps` steps between them. Throws
  /// Cancelled, or what a task threw, once all have stopped.
  void perform(const std::vector<Task>& tasks, int jobs, int threads, std::size_t steps);

  // For tasks, on any thread.
  bool stopping() const { return stopping_; }
  void set_activity(std::string activity);
  void say(std::string line);
  void set_part_of_step(double part) { part_of_step_ = part; }
  void finish_step();

 private:
  static std::vector<std::future<void>> start(int workers, const std::function<void()>& work);
  void notify_observer(std::size_t steps);

  const Observer& observer_;
  std::atomic<bool> stopping_ = false;
  std::atomic<double> part_of_step_ = 0;
  std::atomic<std::size_t> steps_done_ = 0;
  double fraction_ = 0;
  std::mutex mutex_;  // Guards the two below.
  std::string activity_;
  std::vector<std::string> lines_;
};

}  // namespace elastica::experiments
