#pragma once

// One Itoh–Abe step along a descent direction: the t > 0 with t/τ + slope(t) = 0, where
// slope(t) = (V(v + t d) − V(v))/t. Bracketed outward from 0, then found by Brent–Dekker.

#include <algorithm>
#include <cmath>
#include <utility>

namespace elastica {

/// A root this tight is asked for to check results, and then it matters which of several roots is
/// taken. The bracket is doubled up from `first_bracket` rather than from a guess.
constexpr bool wants_first_root(double tolerance) { return tolerance <= 1e-10; }
constexpr double first_bracket = 1e-9;

/// A step must lower V by this share of t²/τ, so that its own τ_j stays below τ/share.
constexpr double least_decrease_share = 0.5;

constexpr int max_root_evaluations = 200;

struct StepSearch {
  double tau;
  double tolerance;      ///< Relative, on t.
  double resolution;     ///< Above 0: steps closer than this cannot be told apart.
  double initial_slope;  ///< slope(0+), below 0.
  double guess;          ///< The first t to try.
};

struct ScalarStep {
  double length = 0;
  double decrease = 0;
  int evaluations = 0;
};

namespace detail {

struct Probe {
  double t;
  double residual;
};

/// The move from `best` to the zero of the inverse quadratic through three probes, or of the
/// secant if two are the same.
inline double interpolated_move(Probe best, Probe previous, Probe opposite) {
  const auto [t, f] = best;
  if (previous.t == opposite.t) return f * (previous.t - t) / (f - previous.residual);
  const double f1 = previous.residual;
  const double f2 = opposite.residual;
  return f * ((previous.t - t) * f2 * (f2 - f) - (opposite.t - t) * f1 * (f1 - f)) /
         ((f1 - f) * (f2 - f) * (f1 - f2));
}

/// Shrinks a bracket to the tolerance; returns its better end, then the other.
template <class Evaluate>
std::pair<Probe, Probe> brent_dekker(Probe best, Probe opposite, const StepSearch& search,
                                     const Evaluate& probe) {
  Probe previous = opposite;
  double move = best.t - opposite.t;
  double move_before = move;
  for (int i = 0; i < max_root_evaluations; ++i) {
    if (std::abs(opposite.residual) < std::abs(best.residual)) {
      std::swap(best, opposite);
      previous = opposite;
    }
    const double least_move = 0.5 * search.tolerance * best.t + search.resolution;
    const double half = 0.5 * (opposite.t - best.t);
    if (std::abs(half) <= least_move || best.residual == 0) break;

    const double proposal = interpolated_move(best, previous, opposite);
    const bool trusted = std::abs(move_before) >= least_move && proposal * half > 0 &&
                         std::abs(proposal) < 1.5 * std::abs(half) - 0.5 * least_move &&
                         std::abs(proposal) < 0.5 * std::abs(move_before);
    move_before = trusted ? move : half;
    move = trusted ? proposal : half;
    previous = best;
    best = probe(best.t + (std::abs(move) > least_move ? move : std::copysign(least_move, half)));
    if ((best.residual <= 0) == (opposite.residual <= 0)) {
      opposite = previous;
      move = move_before = best.t - previous.t;
    }
  }
  return {best, opposite};
}

}  // namespace detail

/// Never raises V: where no step is found to lower it, the length is 0. A slope that is NaN counts
/// as uphill.
template <class Slope>
ScalarStep scalar_step(const StepSearch& search, const Slope& slope) {
  using detail::Probe;
  const double inverse_tau = 1 / search.tau;
  int evaluations = 0;
  const auto probe = [&](double t) {
    ++evaluations;
    return Probe{t, t * inverse_tau + slope(t)};
  };

  Probe low{0, search.initial_slope};
  Probe high = probe(std::max(wants_first_root(search.tolerance) ? first_bracket : search.guess,
                              search.resolution));
  while (high.residual < 0 && evaluations < max_root_evaluations) {
    low = high;
    high = probe(2 * high.t);
  }
  Probe root = high;
  if (!(high.residual <= 0)) {
    const auto [best, other] = detail::brent_dekker(high, low, search, probe);
    const bool lowers = best.residual <= (1 - least_decrease_share) * best.t * inverse_tau;
    root = lowers ? best : other;
  }
  return {root.t, root.t * (root.t * inverse_tau - root.residual), evaluations};
}

}  // namespace elastica
