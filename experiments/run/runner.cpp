#include "experiments/run/runner.hpp"

#include <utility>

#include <fmt/core.h>

#include "experiments/output/table.hpp"

namespace elastica::experiments {

SharedOutcome Runner::run(const Job& job, int threads, const std::string& title) {
  if (crew_.stopping()) throw Cancelled();
  const std::string key = job.key();
  {
    const std::lock_guard lock(mutex_);
    if (const auto met = met_.find(key); met != met_.end()) return met->second;
  }
  std::optional<Outcome> stored = look_up(key);
  if (!stored && collect_) throw NotInStore();
  auto outcome = std::make_shared<const Outcome>(
      stored ? std::move(*stored) : compute_and_store(job, threads, printable(title)));
  ++(stored ? reused_ : computed_);

  const std::lock_guard lock(mutex_);
  return met_.emplace(key, std::move(outcome)).first->second;
}

std::optional<Outcome> Runner::look_up(const std::string& key) const {
  if (collect_) return store_.find_from_any_machine(key);
  return force_ ? std::nullopt : store_.find(key);
}

Outcome Runner::compute_and_store(const Job& job, int threads, const std::string& title) {
  crew_.set_activity(title);
  const auto iterated = [&](int iteration) {
    if (job.timing) crew_.set_part_of_step(iteration / (job.stop.max_iterations + 1.0));
  };
  Computed computed;
  Outcome& outcome = computed.outcome;
  bool threw = false;
  try {
    computed = compute(job, threads, {iterated, [this] { return crew_.stopping(); }});
  } catch (const std::exception& error) {
    outcome.message = error.what();
    threw = true;
  }
  if (crew_.stopping()) throw Cancelled();

  // A trial that diverges has done its job, and a collected search must be able to replay it.
  if (!threw && (outcome.status != Status::failed || !job.timing)) store_.save(computed);
  if (threw || (job.timing && !outcome.has_result())) {
    crew_.say(fmt::format("{}: {}: {}", title, to_string(outcome.status), outcome.message));
  } else if (job.timing) {
    crew_.say(fmt::format("{}: {} after {} iterations, {:.3g} s", title, to_string(outcome.status),
                          outcome.iterations, outcome.seconds));
  }
  return std::move(outcome);
}

}  // namespace elastica::experiments
