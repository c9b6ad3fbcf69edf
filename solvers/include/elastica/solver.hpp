#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <elastica/image.hpp>
#include <elastica/problem.hpp>

namespace elastica {

/// A run ends at the first of these that holds.
struct StopRule {
  int max_iterations = 4000;
  double tolerance = 1e-8;  ///< On an iteration's change in V, over V(u⁰); 0 is off.
  std::optional<double> target_energy = std::nullopt;
  double max_seconds = std::numeric_limits<double>::infinity();
};

enum class Status {
  target,
  converged,
  max_iterations,
  timeout,
  stalled,
  skipped,
  failed,
  cancelled
};

std::string_view to_string(Status status);

/// What a solver has computed. Unlike seconds, these repeat from run to run.
struct Counts {
  long energies = 0;
  long gradients = 0;
  long proxes = 0;
  long prox_iterations = 0;
  double local_energies = 0;  ///< Trial steps of one pixel, per pixel of the image.

  /// All of the above by their rough cost, in gradient evaluations.
  double work() const;
};

/// The state after one iteration; iteration 0 is the start.
struct Record {
  int iteration = 0;
  double seconds = 0;
  double energy = 0;  ///< V evaluated on the iterate.
  std::optional<double> gradient_norm = std::nullopt;
  std::optional<double> step_norm = std::nullopt;
  std::optional<double> tau = std::nullopt;
  Counts counts = {};
  bool may_converge = true;  ///< As its `Step` said; never with `Convergence::own_test`.
};

enum class History {
  none,      ///< V is evaluated only as far as the stop rule and the callback need it.
  energies,  ///< Every iteration, without the norms.
  full,      ///< Every iteration; the norms where `in_thinned_history`, and at the last.
};

/// True for every iteration up to 200, then for about 100 of each doubling.
bool in_thinned_history(int iteration);

struct SolveOptions {
  StopRule stop = {};
  int threads = 1;  ///< Changes the time, never the result.
  History history = History::none;
  /// Called at the start and after each iteration with the clock stopped; false cancels the run.
  std::function<bool(const Record&, const Image&)> callback = nullptr;
  /// Polled at each iteration and in inner loops, on the calling thread; true cancels the run.
  std::function<bool()> cancelled = nullptr;
};

struct Summary {
  Status status = Status::failed;
  std::string message;  ///< Why the solver stopped, in words.
  int iterations = 0;
  double seconds = 0;  ///< In the solver, set-up included, measurements excluded.
  double energy = 0;
  Counts counts;
  std::vector<Record> history;
  Image image;            ///< The last iterate.
  std::string note = {};  ///< What the solver said to `Monitor::note`; `message` ends with it too.
};

/// What a solver tells its monitor after an iteration.
struct Step {
  std::optional<double> tau = std::nullopt;
  /// V(u^k) − V(u^{k+1}), where the solver knows it without evaluating V.
  std::optional<double> decrease = std::nullopt;
  /// For a solver with a layout of its own: brings `u` up to date. Called only when it is needed.
  std::function<void()> publish = nullptr;
  /// False while a small step says nothing of convergence, as on a coarse grid.
  bool may_converge = true;
};

/// A solver's link to the stop rule, the clock and the history.
class Monitor {
 public:
  virtual ~Monitor() = default;

  virtual int threads() const = 0;
  virtual Counts& counts() = 0;

  /// Call after each iteration, with the new iterate in `u`. On false, return: `u` is published.
  virtual bool proceed(const Step& step) = 0;

  /// For inner loops: true once time is up or the run is cancelled. Finish the iteration quickly.
  virtual bool interrupted() = 0;

  /// The part of `interrupted` that is not the time limit.
  virtual bool cancelled() { return false; }

  /// Takes time that has passed since the last `proceed` off the clock, as not the solver's own.
  virtual void discount(double /*seconds*/) {}

  /// Something that the user should know of the run, however it ends. It replaces an earlier note.
  virtual void note(const std::string& /*text*/) {}

  /// Call before returning of the solver's own accord, with `u` as at the last `proceed`.
  virtual void stop(Status status, std::string message) = 0;
};

/// The kinds of problem that a solver takes. The defaults are the kinds of release 0.2, and a later
/// kind is off by default: no solver gets a problem that its author did not know of.
struct Capabilities {
  bool l1 = true;
  bool exact_tv = true;
  bool holes = true;
  bool operators = false;  ///< A forward operator K other than the identity, with the L2 fidelity.
  bool l1_operators = false;   ///< One with the L1 fidelity too.
  bool needs_columns = false;  ///< Only operators that have columns.

  /// What the problem needs beyond these, in words.
  std::optional<std::string> refusal(const Problem& problem) const;
};

/// What shows that a solver has converged.
enum class Convergence {
  /// One iteration that hardly changes V. For methods that move u downhill until they end.
  one_step,
  /// V stays level, neither falling nor rising, for `steady_iterations` or more. For methods that
  /// may have variables besides u, and so may pause or climb on their way.
  steady_energy,
  /// Only the solver's own test. For methods that do not minimise V.
  own_test
};

/// Longer than the pause of a method whose other variables must move before u does.
inline constexpr int steady_iterations = 20;

class Solver {
 public:
  virtual ~Solver() = default;

  /// The default is safe for a method of which nothing is known.
  virtual Convergence convergence() const { return Convergence::steady_energy; }

  /// `solve` skips any other problem, whatever `refusal` says.
  virtual Capabilities capabilities() const { return {}; }

  /// Why this solver cannot take the problem, if it cannot. Override it to add conditions.
  virtual std::optional<std::string> refusal(const Problem& problem) const {
    return capabilities().refusal(problem);
  }

  /// Iterates on `u`, which holds the start, until the monitor says to stop.
  virtual void minimise(const Problem& problem, Image& u, Monitor& monitor) const = 0;
};

/// Runs a solver. Throws InputError if `start` has another shape than the problem or is not finite.
Summary solve(const Problem& problem, const Solver& solver, Image start,
              const SolveOptions& options = {});

}  // namespace elastica
