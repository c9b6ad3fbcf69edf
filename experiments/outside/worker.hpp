#pragma once

#include <functional>
#include <optional>

#include <elastica/solver_table.hpp>

#include "experiments/outside/exchange.hpp"
#include "experiments/outside/own_time.hpp"
#include "experiments/outside/process.hpp"

namespace elastica::outside {

/// The command that starts a solver, given the folder of its exchange.
using Launcher = std::function<Command(const std::filesystem::path& folder)>;

/// One solver process, and our side of the protocol with it.
class Worker {
 public:
  /// `patience` is the seconds of silence after which the solver is taken to hang.
  Worker(Launcher launcher, int threads, double patience)
      : launcher_(std::move(launcher)), threads_(threads), patience_(patience) {}

  int threads() const { return threads_; }

  /// Carries out one run, and tells the monitor why it ended. True if the process can take another.
  bool run(const Problem& problem, const Parameters& keys, Image& u, Monitor& monitor,
           OwnTime& time);

 private:
  void start();

  Launcher launcher_;
  int threads_;
  double patience_;
  bool takes_operators_ = false;  ///< The process has said so.
  Exchange exchange_;
  std::optional<Process> process_;
};

}  // namespace elastica::outside
