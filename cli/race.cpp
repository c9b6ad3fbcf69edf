#include <algorithm>
#include <cmath>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "cli/experiment_arguments.hpp"
#include "cli/interrupt.hpp"
#include "cli/locations.hpp"
#include "cli/plotting.hpp"
#include "cli/race_stages.hpp"

namespace elastica::cli {
namespace {

constexpr Help race_help = {
    "elastica race [--solver FILE]... [--out DIR] [options]",
    "Races your solvers against the built-in ones on a fixed suite (docs/reference/race.md).\n"
    "Prints a ranking, and writes DIR/race.html, and PDF and LaTeX in DIR/paper/. Finished runs\n"
    "are stored, so a second call computes only what is missing.",
    "  elastica race --profile quick\n"
    "  elastica race --solver my_solver.py --solver other.m --out out/mine\n"
    "  elastica race --solver my_solver.py --set alpha=10\n"
    "  elastica race --solver slow.py --max-seconds 5"};

/// A folder, or else the name of a version that comes with the program.
std::filesystem::path find_suite(const std::filesystem::path& given) {
  const std::filesystem::path shipped = share_folder() / "configs" / "suite";
  if (given.empty()) return shipped / "v2";
  std::error_code ignored;
  const bool is_a_version = !given.has_parent_path() && !exists(given / "energy.json", ignored) &&
                            exists(shipped / given / "energy.json", ignored);
  return is_a_version ? shipped / given : given;
}

std::vector<Entrant> entrants_from(const std::vector<std::string>& files,
                                   const std::vector<SolverEntry>& solvers,
                                   const std::filesystem::path& suite) {
  std::vector<Entrant> entrants;
  for (std::size_t i = 0; i < files.size(); ++i) {
    entrants.push_back({solvers[i]});
    if (!has_two_tracks(suite)) continue;
    // The author of a method that we ship too will give the file that method's name.
    std::string& name = entrants.back().solver.name;
    if (std::ranges::count(solver_table(), name, &SolverEntry::name) > 0) name += "-yours";
    entrants.back().declared = declarations_of(files[i], interrupted);
  }
  return entrants;
}

std::optional<RaceOptions> parse_race_options(const Arguments& arguments) {
  RaceOptions race;
  RunOptions& run = race.run;
  const auto set_out = [&run](const std::string& folder) { run.out = folder; };
  const auto set_suite = [&race](const std::string& folder) { race.suite = folder; };
  const auto set_limit = [&race](double seconds) {
    if (!(seconds > 0 && std::isfinite(seconds))) {
      refuse_usage(race_help, fmt::format("--max-seconds is {}; give a time above 0", seconds));
    }
    race.max_seconds = seconds;
  };
  const auto set_jobs = [&run, most = 1024](int jobs) {
    if (jobs < 1 || jobs > most) {
      refuse_usage(race_help, fmt::format("--jobs is {}; give a number from 1 to {}", jobs, most));
    }
    run.jobs = jobs;
  };
  bool continuation = false;
  std::vector<SolverEntry> solvers;
  std::vector<std::string> files;
  std::vector<std::string> assignments;
  po::options_description options;
  add_solver_option(options, solvers, &files);
  options.add_options()  //
      ("set", po::value(&assignments)->value_name("[SOLVER.]KEY=VALUE"),
       "fix a key of your solver, in place of tuning it; may be repeated")  //
      ("continuation", po::bool_switch(&continuation),
       "also race each of your solvers with our continuation")  //
      ("out", po::value<std::string>()->value_name("DIR")->notifier(set_out),
       "where everything goes (default: out/suite)")  //
      ("profile", po::value(&run.profile)->value_name("NAME"),
       "quick: a few cases and little tuning, in under a minute")  //
      ("max-seconds", po::value<double>()->value_name("S")->notifier(set_limit),
       "another time limit for each run of every solver")  //
      ("jobs", po::value<int>()->value_name("N")->notifier(set_jobs),
       "time N cases at once, less precisely (default: 1)")  //
      ("suite", po::value<std::string>()->value_name("NAME")->notifier(set_suite),
       "v1, v2 (the default), or another suite's folder")  //
      ("force", po::bool_switch(&run.force), "time again what is already stored");
  const auto others = parse_arguments(arguments, race_help, options);
  if (!others) return std::nullopt;
  if (!others->empty()) {
    refuse_usage(race_help, fmt::format("'{}' is no option; a solver's file follows --solver",
                                        others->front()));
  }
  if (continuation && files.empty()) refuse_usage(race_help, "--continuation needs a --solver");
  race.suite = find_suite(race.suite);
  race.entrants = entrants_from(files, solvers, race.suite);
  for (const std::string& assignment : assignments) fix_key(race.entrants, assignment);
  if (continuation) enter_again_with_continuation(race.entrants);
  return race;
}

/// Shows each notice once. Of the thousands of runs, shows only each solver's first failure.
Observer race_observer(ProgressBar& bar) {
  Observer observer = terminal_observer(bar);
  const auto shown = std::make_shared<std::set<std::string>>();
  observer.message = [&bar, shown](const std::string& line) {
    // The suite fixes the trials' limits, and a solver's runs say if it fails or declines a task.
    for (const char* of_trials : {"every trial was cut", "no trial gave", "no trial reached"}) {
      if (line.find(of_trials) != std::string::npos) return;
    }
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

}  // namespace

Exit race_command(const Arguments& arguments) {
  std::optional<RaceOptions> race = parse_race_options(arguments);
  if (!race) return Exit::done;

  // Whatever can be refused is refused before the minutes of work.
  const PlottingCommand ranking("race");
  const std::vector<RaceStage> stages = race_stages(*race);
  std::vector<PlanReport> plans;
  plans.reserve(stages.size());
  for (const RaceStage& stage : stages)
    plans.push_back(plan_configs({{stage.config}}, stage.options).front());

  ProgressBar bar;
  const Observer observer = race_observer(bar);
  for (std::size_t i = 0; i < stages.size(); ++i) {
    bar.print(
        fmt::format("{}: {} runs on {} cases", stages[i].title, plans[i].runs, plans[i].cases));
    RunOptions options = stages[i].options;
    options.observer = observer;
    const RunReport report = run_configs({{stages[i].config}}, options).front();
    if (report.cancelled) {
      bar.print("Finished runs are stored; the same command resumes.");
      return Exit::interrupted;
    }
    bar.print(fmt::format("  {} computed, {} from the store", report.computed, report.reused));
  }
  ranking.hand_over({"--", race->run.out.string()});
}

}  // namespace elastica::cli
