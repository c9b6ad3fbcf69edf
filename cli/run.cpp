#include <charconv>

#include <fmt/format.h>

#include "cli/experiment_arguments.hpp"

namespace elastica::cli {
namespace {

constexpr Help run_help = {
    "elastica run CONFIG... [options]",
    "Runs the experiments that the configs describe and writes CSV files. A config is a JSON\n"
    "file that lists problems and solvers (see docs/reference/config.md). Each problem with its\n"
    "data is a case, and each solver on a case is a run.\n"
    "\n"
    "Finished runs are stored, so a second call computes only what is missing. If a config sets\n"
    "\"threads\", its runs use that number and not --threads.",
    "  elastica run configs/examples/denoise.json\n"
    "  elastica run race --profile quick              # a config that comes with the program\n"
    "  elastica run race --solver my_solver.py        # with a solver of your own\n"
    "  elastica run my.json --set stop.max_iterations=50 --set 'problem.epsilon=[1e-2,1e-4]'\n"
    "  elastica run my.json --shard 1/2; elastica run my.json --shard 2/2\n"
    "  elastica run my.json --collect"};

Shard parse_shard(const std::string& text) {
  const char* end = text.data() + text.size();
  Shard shard = {0, 0};
  const char* slash = std::from_chars(text.data(), end, shard.index).ptr;
  if (slash == end || *slash != '/' || std::from_chars(slash + 1, end, shard.count).ptr != end) {
    refuse_usage(run_help, fmt::format("--shard is '{}'; give I/N, such as 1/4", text));
  }
  return shard;
}

Exit print_reports(const std::vector<RunReport>& reports, const RunOptions& options) {
  Exit status = Exit::done;
  for (const RunReport& report : reports) {
    if (report.cancelled) {
      fmt::print(stderr, "Finished runs are stored; the same command resumes.\n");
      return Exit::interrupted;
    }
    const bool written = !options.shard && !report.summary.empty();
    fmt::print("\n{}: {} computed, {} from the store{}\n{}", report.name, report.computed,
               report.reused, written ? "; results in " + report.folder.string() : "",
               report.summary);
    std::fflush(stdout);
    for (const std::string& run : report.missing)
      fmt::print(stderr, "{}: missing {}\n", report.name, run);
    if (!report.missing.empty()) {
      fmt::print(stderr,
                 "Run the missing shards. If all have run, give --collect the same --set, --solver "
                 "and --threads as they had, and use the same build of elastica.\n");
    }
    if (report.failed > 0)
      fmt::print(stderr, "{}: {} of the runs failed\n", report.name, report.failed);
    if (report.failed > 0 || !report.missing.empty()) status = Exit::failed;
  }
  return status;
}

}  // namespace

Exit run_command(const Arguments& arguments) {
  RunOptions run;
  bool dry_run = false;
  const auto set_shard = [&run](const std::string& text) { run.shard = parse_shard(text); };
  po::options_description options;
  add_config_options(options, run);
  add_threads_option(options, run.threads);
  add_solver_option(options, run.solvers);
  options.add_options()  //
      ("dry-run", po::bool_switch(&dry_run),
       "check the configs and list their runs, but compute nothing")              //
      ("force", po::bool_switch(&run.force), "recompute what is already stored")  //
      ("shard", po::value<std::string>()->value_name("I/N")->notifier(set_shard),
       "split the cases into N parts, and compute and store only part I (1 to N)")  //
      ("collect", po::bool_switch(&run.collect),
       "write the CSV files from stored runs, and list any runs that are missing");
  const auto names = parse_arguments(arguments, run_help, options);
  if (!names) return Exit::done;
  const std::vector<ConfigSource> configs = find_configs(*names, run_help);

  ProgressBar bar;
  run.observer = terminal_observer(bar);
  if (dry_run) {
    for (const PlanReport& plan : plan_configs(configs, run)) {
      fmt::print("{}: {} run{} on {} case{}\n{}", plan.name, plan.runs, plan.runs == 1 ? "" : "s",
                 plan.cases, plan.cases == 1 ? "" : "s", plan.summary);
    }
    return Exit::done;
  }
  const std::vector<RunReport> reports = run_configs(configs, run);
  bar.clear();
  return print_reports(reports, run);
}

}  // namespace elastica::cli
