// DG, the paper's Algorithm 1: Itoh–Abe sweeps with a fixed step size.
#include "solvers/dg/dg.hpp"

#include "solvers/continuation/continuation.hpp"

namespace elastica {
namespace {

class Dg final : public SweepingSolver {
 public:
  explicit Dg(const DgOptions& options) : options_(options) {}

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    const auto sweeper = options_.sweeper(problem, u, monitor.threads());
    const SweepSettings settings = options_.first_settings(problem);
    const auto publish = [&] { sweeper->publish(u); };
    while (true) {
      // For each pixel j in turn: β = −τ (V(v + β e_j) − V(v))/β, then v ← v + β e_j.
      const SweepResult sweep = counted(sweeper->sweep(settings), problem, monitor);
      if (!monitor.proceed({settings.tau, sweep.decrease, publish})) return;
      if (sweep.step_square == 0) break;
    }
    publish();
    stop_at_rest(monitor);
  }

 private:
  DgOptions options_;
};

}  // namespace

std::vector<ParameterSpec> DgOptions::specs() {
  const DgOptions defaults;
  return {
      {"tau", "The step size.", defaults.tau},
      {"tau_unit",
       "With `lipschitz`, tau is divided by a bound on the second derivative of the energy without "
       "its curvature term.",
       "absolute",
       {},
       {"absolute", "lipschitz"}},
      {"ordering", "The order in which a sweep updates pixels.", "natural", {}, ordering_names()},
      {"blocks",
       "The number of strips that the `block` ordering cuts the image into.",
       static_cast<double>(defaults.order.blocks),
       {.low = 1, .high = 65536, .includes_low = true, .includes_high = true, .whole = true}},
      {"seed",
       "The seed of the `random` ordering.",
       static_cast<double>(defaults.order.seed),
       {.high = 0x1p53, .includes_low = true, .includes_high = true, .whole = true}},
      {"root_tolerance",
       "Each pixel's step solves an equation, to this relative error.",
       defaults.root_tolerance,
       {.high = 1}},
      {"kernel",
       "`simd` is the fast code. `reference` is plain, slow code for checking it.",
       "simd",
       {},
       {"simd", "reference"}},
  };
}

DgOptions DgOptions::from(const Parameters& parameters) {
  return {.tau = number(parameters, "tau"),
          .tau_over_lipschitz = word(parameters, "tau_unit") == "lipschitz",
          .order = {.ordering = ordering_named(word(parameters, "ordering")),
                    .blocks = static_cast<int>(number(parameters, "blocks")),
                    .seed = static_cast<std::uint64_t>(number(parameters, "seed"))},
          .root_tolerance = number(parameters, "root_tolerance"),
          .reference_kernel = word(parameters, "kernel") == "reference"};
}

SweepSettings DgOptions::first_settings(const Problem& problem) const {
  return {tau_over_lipschitz ? tau / problem.coordinate_lipschitz() : tau, root_tolerance};
}

std::unique_ptr<Sweeper> DgOptions::sweeper(const Problem& problem, const Image& start,
                                            int threads) const {
  if (reference_kernel) return reference_sweeper(problem, start, order);
  return simd_sweeper<double>(problem, start, order, threads);
}

SweepResult counted(const SweepResult& result, const Problem& problem, Monitor& monitor) {
  monitor.counts().local_energies +=
      result.evaluations / static_cast<double>(problem.shape().size());
  return result;
}

void stop_at_rest(Monitor& monitor) {
  monitor.stop(Status::converged, "no pixel can lower the energy by itself");
}

std::unique_ptr<Solver> make_dg(const DgOptions& options) { return std::make_unique<Dg>(options); }

SolverEntry dg_entry() {
  return with_continuation({"dg",
                            "The discrete gradient (DG) method, with a fixed step size. Each sweep "
                            "moves every pixel once.",
                            DgOptions::specs(), [](const Parameters& parameters) {
                              return make_dg(DgOptions::from(parameters));
                            }});
}

}  // namespace elastica
