// Runs a solver under a stop rule: the clock, the measurements and the history.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <cmath>
#include <utility>

#include <elastica/error.hpp>
#include <elastica/solver.hpp>

#include "problems/compute/parallel.hpp"
#include "problems/shape_check.hpp"

namespace elastica {
namespace {

/// ‖a − b‖, or ‖a‖ without b.
double distance_between(const Image& a, const Image* b, int threads) {
  return std::sqrt(sum_over_bands(a.rows(), 16, threads, [&](int begin, int end) {
    double sum = 0;
    for (int r = begin; r < end; ++r) {
      for (int c = 0; c < a.cols(); ++c) {
        const double difference = a(r, c) - (b == nullptr ? 0 : (*b)(r, c));
        sum += difference * difference;
      }
    }
    return sum;
  }));
}

class RunMonitor final : public Monitor {
 public:
  RunMonitor(const Problem& problem, Convergence convergence, const SolveOptions& options,
             Summary& summary)
      : problem_(problem),
        convergence_(convergence),
        options_(options),
        summary_(summary),
        u_(summary.image) {}

  /// Records iteration 0, and says whether to iterate.
  bool begin() {
    measure();
    first_energy_ = record_.energy;
    const bool go_on = report() && check_stop_rule();
    resumed_ = Clock::now();
    return go_on;
  }

  void finish() {
    if (!stopped_) stop(Status::stalled, "the solver returned without giving a reason");
    if (!summary_.note.empty()) summary_.message += "; " + summary_.note;
    if (!measured_) measure();
    if (options_.history == History::full && !summary_.history.back().gradient_norm) {
      summary_.history.back().gradient_norm = gradient_norm();
    }
    summary_.iterations = record_.iteration;
    summary_.seconds = record_.seconds;
    summary_.energy = record_.energy;
  }

  int threads() const override { return options_.threads; }
  Counts& counts() override { return summary_.counts; }

  bool proceed(const Step& step) override {
    const double energy_before = record_.energy;
    record_ = {.iteration = record_.iteration + 1,
               .seconds = seconds(),
               .tau = step.tau,
               .counts = summary_.counts,
               .may_converge = step.may_converge && convergence_ != Convergence::own_test};
    const bool needs_energy = options_.history != History::none || options_.callback ||
                              options_.stop.target_energy || !step.decrease;
    if (needs_energy) {
      if (step.publish) step.publish();
      measure();
    } else {
      record_.energy = energy_before - *step.decrease;
      measured_ = false;
    }
    const double change = std::abs(step.decrease.value_or(energy_before - record_.energy));
    const double tolerance = options_.stop.tolerance;
    const bool small = record_.may_converge && tolerance > 0 && change <= tolerance * first_energy_;
    small_steps_ = small ? small_steps_ + 1 : 0;
    const bool go_on = report() && check_stop_rule();
    if (!go_on && !needs_energy && step.publish) step.publish();
    resumed_ = Clock::now();
    return go_on;
  }

  bool interrupted() override { return seconds() >= options_.stop.max_seconds || cancelled(); }

  bool cancelled() override {
    cancelled_ = cancelled_ || (options_.cancelled && options_.cancelled());
    return cancelled_;
  }

  void discount(double seconds) override {
    const std::chrono::duration<double> span(seconds);
    resumed_ = std::min(Clock::now(), resumed_ + std::chrono::duration_cast<Clock::duration>(span));
  }

  void note(const std::string& text) override { summary_.note = text; }

  void stop(Status status, std::string message) override {
    if (stopped_) return;
    stopped_ = true;
    summary_.status = status;
    summary_.message = std::move(message);
  }

 private:
  using Clock = std::chrono::steady_clock;

  double seconds() const {
    return record_.seconds + std::chrono::duration<double>(Clock::now() - resumed_).count();
  }

  double gradient_norm() {
    problem_.gradient(u_, gradient_, threads());
    return distance_between(gradient_, nullptr, threads());
  }

  void measure() {
    record_.energy = problem_.energy(u_, threads());
    measured_ = true;
    if (options_.history != History::full) return;
    if (in_thinned_history(record_.iteration)) record_.gradient_norm = gradient_norm();
    if (record_.iteration > 0) record_.step_norm = distance_between(u_, &previous_, threads());
    previous_ = u_;
  }

  bool report() {
    if (options_.history != History::none) summary_.history.push_back(record_);
    if (options_.callback && !options_.callback(record_, u_)) {
      stop(Status::cancelled, "the callback asked to stop");
    }
    return !stopped_;
  }

  bool check_stop_rule() {
    const StopRule& rule = options_.stop;
    const int enough_steps = convergence_ == Convergence::one_step ? 1 : steady_iterations;
    if (!std::isfinite(record_.energy)) {
      stop(Status::failed, "the energy is not finite");
    } else if (rule.target_energy && record_.energy <= *rule.target_energy) {
      stop(Status::target, "reached the target energy");
    } else if (cancelled()) {
      stop(Status::cancelled, "cancelled");
    } else if (record_.iteration > 0 && record_.seconds >= rule.max_seconds) {
      stop(Status::timeout, fmt::format("used its {} s", rule.max_seconds));
    } else if (small_steps_ >= enough_steps) {
      stop(Status::converged,
           fmt::format(
               "the energy changed by less than {} of its first value{}", rule.tolerance,
               enough_steps > 1 ? fmt::format(" in each of {} iterations", enough_steps) : ""));
    } else if (record_.iteration >= rule.max_iterations) {
      stop(Status::max_iterations, fmt::format("used its {} iterations", rule.max_iterations));
    }
    return !stopped_;
  }

  const Problem& problem_;
  Convergence convergence_;
  const SolveOptions& options_;
  Summary& summary_;
  const Image& u_;
  Record record_;
  Image previous_;
  Image gradient_;
  Clock::time_point resumed_;
  double first_energy_ = 0;
  int small_steps_ = 0;  ///< The latest iterations, in a row, that met the tolerance.
  bool measured_ = false;
  bool stopped_ = false;
  bool cancelled_ = false;
};

}  // namespace

std::string_view to_string(Status status) {
  constexpr std::array names{"target",  "converged", "max_iterations", "timeout",
                             "stalled", "skipped",   "failed",         "cancelled"};
  return names.at(static_cast<std::size_t>(status));
}

std::optional<std::string> Capabilities::refusal(const Problem& problem) const {
  if (const Operator* forward = problem.forward()) {
    if (!operators) return "takes no forward operator; use auto, lbfgs or ipiano";
    if (!l1_operators && !problem.data_term().smooth())
      return "takes a forward operator only with the L2 fidelity";
    if (needs_columns && !forward->has_columns()) {
      return "needs the operator's columns, which blur and zoom have; use auto, lbfgs or ipiano";
    }
  }
  if (!l1 && !problem.data_term().smooth()) return "takes no L1 fidelity; use auto, dg or ipiano";
  if (!exact_tv && !problem.regulariser().smooth()) {
    return "takes no exact TV term; use auto, dg or ipiano";
  }
  if (!holes && problem.has_holes()) return "takes no missing pixels; use auto, dg or ipiano";
  return std::nullopt;
}

double Counts::work() const {
  return static_cast<double>(gradients) + 0.5 * static_cast<double>(energies) +
         0.3 * static_cast<double>(prox_iterations) + 1.5 * local_energies;
}

bool in_thinned_history(int iteration) {
  return iteration <= 200 ||
         iteration % std::bit_floor(static_cast<unsigned>(iteration) / 100) == 0;
}

Summary solve(const Problem& problem, const Solver& solver, Image start,
              const SolveOptions& options) {
  require_shape(problem.shape(), start, "the start");
  require_finite(start, "the start");
  if (options.threads < 1) {
    throw InputError(fmt::format("threads is {}; give 1 or more", options.threads));
  }
  const StopRule& rule = options.stop;
  for (const auto& [name, value] : {std::pair{"tolerance", rule.tolerance},
                                    {"max_seconds", rule.max_seconds},
                                    {"max_iterations", rule.max_iterations},
                                    {"target_energy", rule.target_energy.value_or(0)}}) {
    if (!(value >= 0)) throw InputError(fmt::format("{} is {}; give 0 or more", name, value));
  }
  Summary summary;
  summary.image = std::move(start);
  RunMonitor monitor(problem, solver.convergence(), options, summary);
  auto reason = solver.capabilities().refusal(problem);
  if (!reason) reason = solver.refusal(problem);
  if (reason) monitor.stop(Status::skipped, *reason);
  if (monitor.begin()) solver.minimise(problem, summary.image, monitor);
  monitor.finish();
  return summary;
}

}  // namespace elastica
