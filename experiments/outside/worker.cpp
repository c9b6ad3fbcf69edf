#include "experiments/outside/worker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "experiments/outside/protocol.hpp"

namespace elastica::outside {
namespace {

/// Seconds to finish an iteration once time is up, and to wind up after `stop`.
constexpr double least_grace = 3;

struct RunCancelled {};

/// The lines of one run. Throws SolverFault and RunCancelled.
class Conversation {
 public:
  Conversation(Exchange& exchange, Process& process, Monitor& monitor, OwnTime& time,
               double patience, bool& takes_operators)
      : exchange_(exchange),
        process_(process),
        monitor_(monitor),
        time_(time),
        patience_(patience),
        takes_operators_(takes_operators) {}

  /// True if the solver ended with `done`.
  bool hold(const Problem& problem, Image& u) {
    while (const std::optional<Request> request = next_request()) {
      if (request->kind == Kind::operators) {
        takes_operators_ = true;
        continue;
      }
      if (request->kind == Kind::range || request->kind == Kind::own_energy) continue;
      if (request->kind == Kind::skip) {
        monitor_.stop(Status::skipped,
                      request->reason.empty() ? "declined the problem" : request->reason);
        return wind_up();
      }
      if (problem.forward() != nullptr && !takes_operators_) throw SolverFault("began without it");
      if (request->kind == Kind::apply || request->kind == Kind::adjoint) {
        apply_operator(problem, request->kind == Kind::adjoint);
        continue;
      }
      if (request->kind == Kind::done) {
        note_return();
        return true;
      }
      if ((request->kind == Kind::ready) == ready_) {
        throw SolverFault("must say \"ready\" first, and once only");
      }
      if (request->kind == Kind::ready) {
        ready_ = true;
        time_.begin();
        go();
      } else if (request->kind != Kind::iterate) {
        evaluate(problem, request->kind == Kind::gradient);
      } else if (take_iterate(*request, u)) {
        go();
      } else {
        exchange_.answer("stop");
        return wind_up();
      }
    }
    note_return();
    return false;
  }

 private:
  using Kind = Request::Kind;

  void go() {
    evaluating_ = 0;
    iteration_.restart();
    exchange_.answer("go");
  }

  /// Nothing if the solver has exited in good order.
  std::optional<Request> next_request() {
    while (true) {
      const std::optional<int> ending = process_.ending();  // First, so no last line is missed.
      if (const auto line = exchange_.take_line()) return parse_request(*line);
      if (ending) {
        check_ending(*ending);
        return std::nullopt;
      }
      check_progress();
      process_.listen(exchange_.requests());
    }
  }

  void check_ending(int ending) const {
    if (ending < 0) {
      throw SolverFault(fmt::format("was ended by signal {} ({})", -ending, strsignal(-ending)));
    }
    if (ending > 0) throw SolverFault(fmt::format("exited with status {}", ending));
  }

  void check_progress() {
    if (monitor_.cancelled()) throw RunCancelled();
    const double silence = iteration_.seconds();
    if (silence > std::max(patience_, 10 * longest_iteration_)) {
      throw SolverFault(fmt::format(
          "hangs: {} in {:.3g} s; if it is only slow, set ELASTICA_PATIENCE to more seconds",
          ready_ ? "no iterate" : "not ready", silence));
    }
    if (!ready_ || !monitor_.interrupted()) {
      overtime_.restart();
    } else if (overtime_.seconds() > std::max(least_grace, 3 * longest_iteration_)) {
      throw SolverFault(fmt::format(
          "hangs: no iterate in {:.3g} s, far past max_seconds; if it is only slow, raise that",
          silence));
    }
  }

  void evaluate(const Problem& problem, bool with_gradient) {
    check_progress();  // A line search may never end.
    const Image x = exchange_.read_array("x.npy", problem.shape());
    const Stopwatch watch;
    const double energy = with_gradient ? problem.gradient(x, gradient_, monitor_.threads())
                                        : problem.energy(x, monitor_.threads());
    evaluating_ += watch.seconds();
    ++(with_gradient ? monitor_.counts().gradients : monitor_.counts().energies);
    if (with_gradient) exchange_.write_array("gradient.npy", gradient_);
    exchange_.answer(fmt::to_string(energy));
  }

  /// With no operator, K is the identity.
  void apply_operator(const Problem& problem, bool adjoint) {
    check_progress();
    const Shape to = adjoint ? problem.shape() : problem.data().shape();
    const Image from = adjoint ? exchange_.read_array("y.npy", problem.data().shape())
                               : exchange_.read_array("x.npy", problem.shape());
    const Operator* forward = problem.forward();
    Image result = forward != nullptr ? Image(to.rows, to.cols) : from;
    const Stopwatch watch;
    if (forward != nullptr) {
      (forward->*(adjoint ? &Operator::adjoint : &Operator::apply))(from.data(), result.data(),
                                                                    monitor_.threads());
    }
    evaluating_ += watch.seconds();
    exchange_.write_array(adjoint ? "x.npy" : "y.npy", result);
    exchange_.answer("ok");
  }

  bool take_iterate(const Request& request, Image& u) {
    const double waited = iteration_.seconds();
    longest_iteration_ = std::max(longest_iteration_, waited);
    Image iterate = exchange_.read_array("u.npy", u.shape());
    if (!std::ranges::all_of(iterate.values(), [](double value) { return std::isfinite(value); })) {
      throw SolverFault("gave an iterate with NaN or infinity in it");
    }
    u = std::move(iterate);
    iterated_ = true;
    monitor_.counts().energies += request.energies;
    monitor_.counts().gradients += request.gradients;
    return time_.proceed(request.seconds ? std::min(waited, *request.seconds + evaluating_)
                                         : waited);
  }

  void note_return() {
    if (!iterated_) throw SolverFault("ended without reporting an iterate");
    monitor_.stop(Status::converged, "the solver returned");
  }

  /// The run is decided, so nothing that the solver does now counts against it.
  bool wind_up() {
    const Stopwatch watch;
    while (watch.seconds() < least_grace && !monitor_.cancelled() && !process_.ending()) {
      if (const auto line = exchange_.take_line()) return line == "done";
      process_.listen(exchange_.requests());
    }
    return false;
  }

  Exchange& exchange_;
  Process& process_;
  Monitor& monitor_;
  OwnTime& time_;
  double patience_;
  bool& takes_operators_;
  Image gradient_;
  Stopwatch iteration_;
  Stopwatch overtime_;
  double evaluating_ = 0;
  double longest_iteration_ = 0;
  bool ready_ = false;
  bool iterated_ = false;
};

}  // namespace

void Worker::start() {
  if (process_) {
    process_->resume();
    process_->take_log();
    exchange_.answer("again");
    return;
  }
  Command command = launcher_(exchange_.folder());
  command.scratch = exchange_.folder();
  // A race gives every solver the same number of threads.
  for (const char* name : {"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS",
                           "VECLIB_MAXIMUM_THREADS", "NUMBA_NUM_THREADS"}) {
    command.environment[name] = std::to_string(threads_);
  }
  process_.emplace(command);
}

bool Worker::run(const Problem& problem, const Parameters& keys, Image& u, Monitor& monitor,
                 OwnTime& time) {
  exchange_.pose(problem, u, keys, threads_);
  start();
  try {
    if (!Conversation(exchange_, *process_, monitor, time, patience_, takes_operators_)
             .hold(problem, u)) {
      return false;
    }
    process_->suspend();  // Its idle threads must not slow the next solver.
    return true;
  } catch (const SolverFault& fault) {
    // A solver that knows nothing of operators may trip over their files in any way.
    if (problem.forward() != nullptr && !takes_operators_) {
      monitor.stop(Status::skipped,
                   R"(takes no forward operator; if it does, it must first say "operators")");
      return false;
    }
    const std::string output =
        output_tail(process_->take_log() + "\n" + exchange_.unfinished_line());
    monitor.stop(Status::failed, fmt::format("the solver {}{}{}", fault.what(),
                                             output.empty() ? "" : ". Its last output: ", output));
  } catch (const RunCancelled&) {
    monitor.stop(Status::cancelled, "cancelled");
  }
  return false;
}

}  // namespace elastica::outside
