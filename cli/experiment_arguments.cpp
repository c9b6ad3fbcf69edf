#include "cli/experiment_arguments.hpp"

#include <fmt/format.h>

#include <elastica/error.hpp>
#include <elastica/outside_solver.hpp>

#include "cli/interrupt.hpp"
#include "cli/locations.hpp"

namespace elastica::cli {
namespace {

namespace fs = std::filesystem;

fs::path find_config(const fs::path& name) {
  std::error_code ignored;
  if (name.has_parent_path() || fs::is_regular_file(name, ignored)) return name;
  const fs::path share = share_folder();
  for (const char* kind : {"paper", "paper/samples", "examples", "suite"}) {
    fs::path file = share / "configs" / kind / fs::path(name).replace_extension(".json");
    if (!share.empty() && fs::is_regular_file(file, ignored)) return file;
  }
  return name;
}

}  // namespace

void add_config_options(po::options_description& options, RunOptions& run) {
  const auto set_out = [&run](const std::string& folder) { run.out = folder; };
  options.add_options()  //
      ("out", po::value<std::string>()->value_name("DIR")->notifier(set_out),
       "write results to DIR/<config name>/ (default: out)")  //
      ("set", po::value(&run.overrides)->value_name("KEY=VALUE"),
       "change a key of each config; may be repeated")  //
      ("profile", po::value(&run.profile)->value_name("NAME"),
       "apply the changes that the config lists under \"profiles\", such as quick");
  add_jobs_option(options, run.jobs);
}

void add_solver_option(po::options_description& options, std::vector<SolverEntry>& solvers,
                       std::vector<std::string>* files) {
  const auto add_solvers = [&solvers](const std::vector<std::string>& names) {
    for (const std::string& name : names) solvers.push_back(solver_from_file(name));
  };
  options.add_options()(
      "solver", po::value(files)->value_name("FILE")->notifier(add_solvers),
      "add your own solver: a Python or MATLAB file, or a program; may be repeated");
}

void add_jobs_option(po::options_description& options, int& jobs) {
  const auto check = [most = 1024](int count) {
    if (count < 1 || count > most)
      throw InputError(fmt::format("--jobs is {}; give a number from 1 to {}", count, most));
  };
  options.add_options()("jobs", po::value(&jobs)->value_name("N")->notifier(check),
                        "how many runs may go side by side (default: as --threads); runs that the "
                        "config times alone still go one at a time");
}

std::vector<ConfigSource> find_configs(const std::vector<std::string>& names, const Help& help) {
  if (names.empty())
    refuse_usage(help, "name at least one config, the JSON file that describes an experiment");
  std::vector<ConfigSource> configs;
  configs.reserve(names.size());
  for (const std::string& name : names) configs.push_back({find_config(name)});
  return configs;
}

Observer terminal_observer(ProgressBar& bar) {
  return {.progress = [&bar](double fraction,
                             const std::string& activity) { bar.update(fraction, activity); },
          .message = [&bar](const std::string& line) { bar.print(line); },
          .cancelled = interrupted};
}

}  // namespace elastica::cli
