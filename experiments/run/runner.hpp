#pragma once

#include <future>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

#include "experiments/plan/case_cache.hpp"
#include "experiments/provenance.hpp"
#include "experiments/run/job.hpp"
#include "experiments/run/scheduler.hpp"
#include "experiments/run/store.hpp"

namespace elastica::experiments {

/// Thrown while collecting, in place of computing.
class NotInStore : public std::exception {};

/// What the configs of one call have in common.
struct RunContext {
  explicit RunContext(const RunOptions& given)
      : options(given), store(given.out), scheduler(given.observer) {}

  const RunOptions& options;
  Store store;
  Scheduler scheduler;
  CaseCache cases;
};

/// Gets a job's outcome from the store, or computes and stores it. Safe from several threads: of
/// two that ask for one job, the second waits.
class Runner {
 public:
  explicit Runner(RunContext& context)
      : store_(context.store),
        scheduler_(context.scheduler),
        options_(context.options),
        cases_(context.cases) {}

  /// `title` names the job in messages. Throws Cancelled and NotInStore; a fault of the solver
  /// gives a failed outcome.
  SharedOutcome run(const Job& job, int threads, const std::string& title);

  /// Whose outcome to collect, where the store has several. One of `Store::machines`.
  void prefer_machine(std::string machine) { machine_ = std::move(machine); }

  int computed() const { return computed_; }
  int reused() const { return reused_; }

 private:
  SharedOutcome obtain(const Job& job, const std::string& key, int threads,
                       const std::string& title);
  std::optional<Outcome> look_up(const std::string& key) const;
  Computed attempt(const Job& job, int threads, const std::string& title);
  void announce(const Job& job, const Outcome& outcome, const std::string& title);

  Store& store_;
  Scheduler& scheduler_;
  const RunOptions& options_;
  CaseCache& cases_;
  std::string machine_ = machine_kind();
  std::atomic<int> computed_ = 0;
  std::atomic<int> reused_ = 0;
  std::mutex mutex_;  // Guards `met_`.
  std::map<std::string, std::shared_future<SharedOutcome>> met_;
};

}  // namespace elastica::experiments
