#include <cmath>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "cli/experiment_arguments.hpp"
#include "cli/locations.hpp"
#include "cli/plotting.hpp"

namespace elastica::cli {
namespace {

constexpr Help race_help = {
    "elastica race [--solver FILE]... [--out DIR] [options]",
    "Races your solvers against the built-in ones on a fixed suite (docs/reference/race.md).\n"
    "Prints a ranking, and writes DIR/race.html, and PDF and LaTeX in DIR/paper/. Finished runs\n"
    "are stored, so a second call computes only what is missing.",
    "  elastica race --profile quick\n"
    "  elastica race --solver my_solver.py --solver other.m --out out/mine\n"
    "  elastica race --solver slow.py --max-seconds 5"};

struct RaceOptions {
  RunOptions run = {.out = "out/suite", .threads = 1};
  std::filesystem::path suite;
};

/// One call of the driver.
struct RaceStage {
  std::string_view title;
  std::string_view config;
  std::vector<std::string> overrides = {};
};

/// The built-in solvers race with continuation where it helps them, so the user's may have it too.
void enter_again_with_continuation(std::vector<SolverEntry>& solvers) {
  if (solvers.empty()) refuse_usage(race_help, "--continuation needs a --solver");
  const std::vector<SolverEntry> plain = solvers;
  for (SolverEntry entry : plain) {
    entry.name += "+continuation";
    for (ParameterSpec& key : entry.parameters) {
      if (key.name == "continuation") key.default_value = "on";
    }
    solvers.push_back(std::move(entry));
  }
}

std::optional<RaceOptions> parse_race_options(const Arguments& arguments) {
  RaceOptions race;
  RunOptions& run = race.run;
  const auto set_out = [&run](const std::string& folder) { run.out = folder; };
  const auto set_suite = [&race](const std::string& folder) { race.suite = folder; };
  const auto set_limit = [&run](double seconds) {
    if (!(seconds > 0 && std::isfinite(seconds))) {
      refuse_usage(race_help, fmt::format("--max-seconds is {}; give a time above 0", seconds));
    }
    run.overrides.push_back(fmt::format("stop.max_seconds={}", seconds));
  };
  const auto set_jobs = [&run, most = 1024](int jobs) {
    if (jobs < 1 || jobs > most) {
      refuse_usage(race_help, fmt::format("--jobs is {}; give a number from 1 to {}", jobs, most));
    }
    run.jobs = jobs;
    if (jobs > 1) run.overrides.emplace_back("timing=shared");
  };
  bool continuation = false;
  po::options_description options;
  add_solver_option(options, run.solvers);
  options.add_options()  //
      ("continuation", po::bool_switch(&continuation),
       "also race each of your solvers with our continuation")  //
      ("out", po::value<std::string>()->value_name("DIR")->notifier(set_out),
       "where everything goes (default: out/suite)")  //
      ("profile", po::value(&run.profile)->value_name("NAME"),
       "quick: a quarter of the cases, in under a minute")  //
      ("max-seconds", po::value<double>()->value_name("S")->notifier(set_limit),
       "another time limit for each run of every solver")  //
      ("jobs", po::value<int>()->value_name("N")->notifier(set_jobs),
       "time N cases at once, less precisely (default: 1)")  //
      ("suite", po::value<std::string>()->value_name("DIR")->notifier(set_suite),
       "another suite's folder (default: configs/suite/v1)")  //
      ("force", po::bool_switch(&run.force), "time again what is already stored");
  const auto others = parse_arguments(arguments, race_help, options);
  if (!others) return std::nullopt;
  if (!others->empty()) {
    refuse_usage(race_help, fmt::format("'{}' is no option; a solver's file follows --solver",
                                        others->front()));
  }
  if (continuation) enter_again_with_continuation(run.solvers);
  if (race.suite.empty()) race.suite = share_folder() / "configs" / "suite" / "v1";
  return race;
}

/// Shows each notice once. Of the thousands of runs, shows only each solver's first failure.
Observer race_observer(ProgressBar& bar) {
  Observer observer = terminal_observer(bar);
  const auto shown = std::make_shared<std::set<std::string>>();
  observer.message = [&bar, shown](const std::string& line) {
    // A run's line is "CONFIG r001 SOLVER: STATUS ...".
    const std::size_t run = line.find(' ') + 1;
    const std::size_t solver = line.find_first_not_of("0123456789", run + 1);
    const bool of_a_run = line[run] == 'r' && solver > run + 1 && solver != std::string::npos;
    const std::size_t failure = line.find(": failed: ");
    if (of_a_run && failure == std::string::npos) return;
    if (shown->insert(of_a_run ? line.substr(solver, failure - solver) : line).second) {
      bar.print(line);
    }
  };
  return observer;
}

std::vector<RaceStage> race_stages(const RaceOptions& race) {
  std::vector<RaceStage> stages;
  if (!race.run.solvers.empty()) {
    // A run that stops at its target cannot show that it would have beaten the stored energy.
    stages.push_back({"How low your solvers get",
                      "energy.json",
                      {"name=records", "problem.solvers=null", "stop.target=null", "repetitions=1",
                       R"(save=["npy"])"}});
  }
  stages.push_back({"The race to the lowest known energies", "energy.json"});
  stages.push_back({"The race for picture quality", "quality.json"});
  return stages;
}

RunOptions stage_options(const RaceOptions& race, const RaceStage& stage) {
  RunOptions options = race.run;
  options.overrides.insert(options.overrides.end(), stage.overrides.begin(), stage.overrides.end());
  return options;
}

}  // namespace

Exit race_command(const Arguments& arguments) {
  std::optional<RaceOptions> race = parse_race_options(arguments);
  if (!race) return Exit::done;

  // Whatever can be refused is refused before the minutes of work.
  const PlottingCommand ranking("race");
  const std::vector<RaceStage> stages = race_stages(*race);
  std::vector<PlanReport> plans;
  plans.reserve(stages.size());
  for (const RaceStage& stage : stages) {
    plans.push_back(
        plan_configs({{race->suite / stage.config}}, stage_options(*race, stage)).front());
  }

  ProgressBar bar;
  race->run.observer = race_observer(bar);
  for (std::size_t i = 0; i < stages.size(); ++i) {
    bar.print(
        fmt::format("{}: {} runs on {} cases", stages[i].title, plans[i].runs, plans[i].cases));
    const RunOptions options = stage_options(*race, stages[i]);
    const RunReport report = run_configs({{race->suite / stages[i].config}}, options).front();
    if (report.cancelled) {
      bar.print("Finished runs are stored; the same command resumes.");
      return Exit::interrupted;
    }
    bar.print(fmt::format("  {} computed, {} from the store", report.computed, report.reused));
  }
  ranking.hand_over({"--", race->run.out.string()});
}

}  // namespace elastica::cli
