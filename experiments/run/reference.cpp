#include "experiments/run/reference.hpp"

namespace elastica::experiments {

Job long_run_job(const CasePlan& plan, const CaseSpec& spec, const RunPlan& run) {
  return {.problem = spec,
          .solver = run.solver,
          .stop = {.max_iterations = plan.reference.max_iterations, .tolerance = 0},
          .settle_tolerance = plan.reference.tolerance};
}

std::optional<double> lowest_energy(const std::vector<SharedOutcome>& outcomes,
                                    std::optional<double> lowest) {
  for (const SharedOutcome& outcome : outcomes) {
    if (outcome->has_result() && (!lowest || outcome->lowest_energy < *lowest))
      lowest = outcome->lowest_energy;
  }
  return lowest;
}

}  // namespace elastica::experiments
