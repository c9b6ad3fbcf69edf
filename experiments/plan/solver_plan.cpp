#include "experiments/plan/solver_plan.hpp"

#include <fmt/core.h>

#include <elastica/error.hpp>

#include "experiments/hash.hpp"

namespace elastica::experiments {
namespace {

ParameterValue unwritten_value(const ParameterSpec& spec, std::uint64_t seed) {
  if (spec.name != "seed") return spec.default_value;
  return static_cast<double>(1 + (derive_seed(seed, "solver") >> 34));  // Fits any integer type.
}

/// Makes the solver, at both ends of its tuned ranges, to hear its objections now.
void try_making(const RunPlan& run) {
  try {
    for (const auto end : {&TuningRange::low, &TuningRange::high}) {
      Parameters parameters = run.solver.parameters;
      for (const TunedKey& key : run.tuned) parameters[key.name] = key.range.*end;
      make_solver(run.solver.type, parameters);
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("solvers: {}: {}", run.series, error.what()));
  }
}

}  // namespace

std::vector<RunPlan> plan_runs(const std::vector<Settings>& solvers, std::uint64_t seed,
                               int threads) {
  std::vector<RunPlan> runs(solvers.size());
  const std::vector<std::string> names = distinct_names(solvers);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    RunPlan& run = runs[i];
    run.series = names[i];
    run.given = solvers[i];
    run.threads = static_cast<int>(run.given.get<double>("threads").value_or(threads));
    run.solver.type = run.given.get<std::string>("type").value_or("");
    for (const ParameterSpec& spec : find_solver(run.solver.type).parameters) {
      ParameterValue& value = run.solver.parameters[spec.name] = unwritten_value(spec, seed);
      if (const auto number = run.given.get<double>(spec.name)) value = *number;
      if (const auto word = run.given.get<std::string>(spec.name)) value = *word;
      if (const auto range = run.given.get<TuningRange>(spec.name)) {
        run.tuned.push_back({spec.name, *range, spec.range.whole});
      }
    }
    try_making(run);
  }
  return runs;
}

std::vector<Settings> default_reference_solvers() {
  std::vector<Settings> solvers;
  for (const SolverEntry& entry : solver_table()) {
    if (entry.reference) solvers.emplace_back().set("type", entry.name);
  }
  if (solvers.empty()) solvers.emplace_back().set("type", solver_table().front().name);
  return solvers;
}

}  // namespace elastica::experiments
