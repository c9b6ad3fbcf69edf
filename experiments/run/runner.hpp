#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "experiments/run/crew.hpp"
#include "experiments/run/job.hpp"
#include "experiments/run/store.hpp"

namespace elastica::experiments {

/// Thrown while collecting, in place of computing.
class NotInStore : public std::exception {};

using SharedOutcome = std::shared_ptr<const Outcome>;

/// Gets a job's outcome from the store, or computes and stores it. Safe from several threads.
class Runner {
 public:
  Runner(const Store& store, Crew& crew, const RunOptions& options)
      : store_(store), crew_(crew), force_(options.force), collect_(options.collect) {}

  /// `title` names the job in messages. Throws Cancelled and NotInStore; a fault of the solver
  /// gives a failed outcome.
  SharedOutcome run(const Job& job, int threads, const std::string& title);

  int computed() const { return computed_; }
  int reused() const { return reused_; }

 private:
  std::optional<Outcome> look_up(const std::string& key) const;
  Outcome compute_and_store(const Job& job, int threads, const std::string& title);

  const Store& store_;
  Crew& crew_;
  bool force_;
  bool collect_;
  std::atomic<int> computed_ = 0;
  std::atomic<int> reused_ = 0;
  std::mutex mutex_;
  std::map<std::string, SharedOutcome> met_;  // So that --force computes nothing twice.
};

}  // namespace elastica::experiments
