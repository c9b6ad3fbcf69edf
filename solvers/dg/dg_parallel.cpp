// DG-PARALLEL, the paper's Algorithm 3: DG or DG-ADAPT in block order, the strips on threads.
#include "solvers/continuation/continuation.hpp"
#include "solvers/dg/dg.hpp"

namespace elastica {

SolverEntry dg_parallel_entry() {
  std::vector<ParameterSpec> specs = DgOptions::specs();
  for (ParameterSpec& spec : specs) {
    if (spec.name != "ordering") continue;
    spec.default_value = "block";
    spec.choices = {"block"};
  }
  specs.push_back({"adapt", "Whether tau adapts as in dg-adapt.", "no", {}, {"no", "yes"}});
  for (const ParameterSpec& spec : AdaptOptions::specs()) specs.push_back(spec);
  return with_continuation({"dg-parallel",
                            "The discrete gradient method, with the image cut into strips that "
                            "threads sweep side by side.",
                            specs, [](const Parameters& parameters) {
                              const DgOptions options = DgOptions::from(parameters);
                              const AdaptOptions adapt = AdaptOptions::from(parameters);
                              return word(parameters, "adapt") == "yes"
                                         ? make_dg_adapt(options, adapt)
                                         : make_dg(options);
                            }});
}

}  // namespace elastica
