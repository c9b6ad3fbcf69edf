#include "experiments/run/runner.hpp"

#include <new>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "experiments/text.hpp"

namespace elastica::experiments {

SharedOutcome Runner::run(const Job& job, int threads, const std::string& title) {
  if (scheduler_.stopping()) throw Cancelled();
  const std::string key = job.key();
  std::packaged_task<SharedOutcome()> task([&] { return obtain(job, key, threads, title); });
  std::unique_lock lock(mutex_);
  const auto [entry, is_new] = met_.try_emplace(key, task.get_future());
  const std::shared_future<SharedOutcome> outcome = entry->second;
  lock.unlock();
  if (is_new) task();
  return outcome.get();
}

SharedOutcome Runner::obtain(const Job& job, const std::string& key, int threads,
                             const std::string& title) {
  if (std::optional<Outcome> stored = look_up(key)) {
    ++reused_;
    return std::make_shared<const Outcome>(std::move(*stored));
  }
  if (options_.collect) throw NotInStore();

  scheduler_.set_activity(printable(title));
  Computed computed = attempt(job, threads, title);
  Outcome& outcome = computed.outcome;
  // Ctrl-C may be what cut or failed it. A job that came to its own end is worth keeping.
  const bool finished = outcome.has_result() && outcome.status != Status::cancelled;
  if (scheduler_.stopping() && !finished) throw Cancelled();
  outcome.key = key;
  if (!outcome.try_again) {
    store_.save(computed);
  } else if (options_.shard) {
    store_.note_failure(outcome);
  }
  announce(job, outcome, title);
  ++computed_;
  return std::make_shared<const Outcome>(std::move(outcome));
}

std::optional<Outcome> Runner::look_up(const std::string& key) const {
  if (options_.collect) return store_.find_from_any_machine(key, machine_);
  if (options_.force && !store_.has_saved(key)) return std::nullopt;
  return store_.find(key);
}

Computed Runner::attempt(const Job& job, int threads, const std::string& title) {
  const auto iterated = [&](int iteration) {
    if (job.measurement && job.measurement->timing == Timing::alone)
      scheduler_.set_part_of_step(iteration / (job.stop.max_iterations + 1.0));
  };
  Computed failure;
  failure.outcome.try_again = true;
  try {
    return compute(job, cases_.load(job.problem), threads,
                   {iterated, [this] { return scheduler_.stopping(); }});
  } catch (const std::bad_alloc&) {
    failure.outcome.message = "out of memory; use a smaller size, fewer --jobs or more memory";
    failure.outcome.out_of_memory = true;
  } catch (const std::exception& error) {
    failure.outcome.message = error.what();
  }
  // Without this trial or long run, tuned values and V̄ would depend on the machine.
  if (failure.outcome.out_of_memory && !job.measurement) {
    throw std::runtime_error(
        printable(fmt::format("{}: {}. Finished runs are stored; the same command resumes", title,
                              failure.outcome.message)));
  }
  return failure;
}

void Runner::announce(const Job& job, const Outcome& outcome, const std::string& title) {
  // The others come in thousands, and the progress bar speaks for them.
  if (!(job.measurement && job.measurement->timing == Timing::alone) && !outcome.try_again) return;
  std::string line = fmt::format("{}: {}", title, to_string(outcome.status));
  if (outcome.has_result()) {
    line += fmt::format(" after {} iterations, {:.3g} s", outcome.iterations, outcome.seconds);
  } else {
    line += ": " + outcome.message;
  }
  scheduler_.say(printable(line));
}

}  // namespace elastica::experiments
