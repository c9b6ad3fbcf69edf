#include "cli/race_stages.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <elastica/threads.hpp>

namespace elastica::cli {
namespace {

/// Where evaluations are counted, the time limit only guards against a solver that never ends.
constexpr double limits_of_a_counted_run = 20;

void add_overrides(RaceStage& stage, const std::vector<std::string>& more) {
  stage.options.overrides.insert(stage.options.overrides.end(), more.begin(), more.end());
}

RaceStage untimed_stage(const RaceOptions& race, std::string title, const char* config) {
  RaceStage stage = {std::move(title), race.suite / config, race.run};
  // Tuning is not timed, so it may have every core. Version 1 has none.
  if (race.run.jobs == 0 && has_two_tracks(race.suite)) stage.options.jobs = default_threads();
  return stage;
}

RaceStage timed_stage(const RaceOptions& race, std::string title, const char* config) {
  RaceStage stage = untimed_stage(race, std::move(title), config);
  if (race.max_seconds)
    add_overrides(stage, {fmt::format("stop.max_seconds={}", *race.max_seconds)});
  if (race.run.jobs > 1) add_overrides(stage, {"timing=shared"});
  return stage;
}

/// Puts the entrants on every problem. There is no gap to tune one with its own energy for.
RaceStage with_entrants(RaceStage stage, const std::vector<Entrant>& entrants) {
  for (const Entrant& entrant : entrants) {
    stage.options.solvers.push_back(entrant.solver);
    const std::string place = entrant.place_in_problems();
    add_overrides(stage,
                  entrant.declared.own_energy ? entrant.fixing(place) : entrant.tuning(place));
  }
  return stage;
}

std::vector<RaceStage> stages_of_version_1(const RaceOptions& race) {
  std::vector<RaceStage> stages;
  if (!race.entrants.empty()) {
    // A run that stops at its target cannot show that it would have beaten the stored energy.
    RaceStage records = timed_stage(race, "How low your solvers get", "energy.json");
    add_overrides(records, {"name=records", "problem.solvers=null", "stop.target=null",
                            "repetitions=1", R"(save=["npy"])"});
    // The entrants have just lost their places in the problems' lists.
    for (const Entrant& entrant : race.entrants) {
      records.options.solvers.push_back(entrant.solver);
      add_overrides(records, entrant.fixing("solvers." + entrant.solver.name));
    }
    stages.push_back(std::move(records));
  }
  for (const auto& [title, config] :
       {std::pair{"The race to the lowest known energies", "energy.json"},
        std::pair{"The race for picture quality", "quality.json"}}) {
    stages.push_back(with_entrants(timed_stage(race, title, config), race.entrants));
  }
  return stages;
}

/// The weights belong to a problem, so each entrant has the tasks to itself.
RaceStage tasks_of(const RaceOptions& race, const Entrant& entrant) {
  const std::string& name = entrant.solver.name;
  RaceStage stage = timed_stage(race, "Same task: tuning and timing " + name, "task_entrant.json");
  stage.options.solvers = {entrant.solver};
  add_overrides(stage, {"name=task-" + name, fmt::format("tuning.solver.type={:?}", name)});
  add_overrides(stage, entrant.fixing("tuning.solver"));
  add_overrides(stage, entrant.tuning("solvers.0"));
  return stage;
}

RaceStage counted_runs(const RaceOptions& race, const std::vector<Entrant>& entrants) {
  RaceStage stage =
      untimed_stage(race, "Same energy: tuning your solvers, and counting their evaluations",
                    "energy_entrant.json");
  if (race.max_seconds) {
    add_overrides(
        stage, {fmt::format("stop.max_seconds={}", limits_of_a_counted_run * *race.max_seconds)});
  }
  for (const Entrant& entrant : entrants) {
    stage.options.solvers.push_back(entrant.solver);
    add_overrides(stage, entrant.tuning("solvers." + entrant.solver.name));
  }
  return stage;
}

std::vector<RaceStage> stages_of_version_2(const RaceOptions& race) {
  std::vector<RaceStage> stages;
  std::vector<Entrant> minimising_v;
  std::vector<std::string> with_own_energy;
  // The user's solvers go first, so that a fault in one shows at once.
  for (const Entrant& entrant : race.entrants) {
    stages.push_back(tasks_of(race, entrant));
    if (entrant.declared.own_energy) {
      with_own_energy.push_back(entrant.solver.name);
    } else {
      minimising_v.push_back(entrant);
    }
  }
  if (!minimising_v.empty()) stages.push_back(counted_runs(race, minimising_v));
  stages.push_back(timed_stage(race, "Same task: the built-in solvers", "task.json"));
  stages.push_back(with_entrants(timed_stage(race, "Same energy", "energy.json"), race.entrants));
  add_overrides(stages.back(), {fmt::format("plot.entrants_with_own_energy=[{:?}]",
                                            fmt::join(with_own_energy, ","))});
  return stages;
}

}  // namespace

bool has_two_tracks(const std::filesystem::path& suite) {
  std::error_code ignored;
  return exists(suite / "task.json", ignored);
}

std::vector<RaceStage> race_stages(const RaceOptions& race) {
  return has_two_tracks(race.suite) ? stages_of_version_2(race) : stages_of_version_1(race);
}

}  // namespace elastica::cli
