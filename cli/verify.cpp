#include <elastica/verify.hpp>

#include <algorithm>

#include <fmt/format.h>

#include "cli/experiment_arguments.hpp"

namespace elastica::cli {
namespace {

void print_verdict(const VerifyReport& report) {
  const char* standard =
      report.exact ? "bit for bit" : "within the tolerances for another kind of processor";
  if (report.differences.empty()) {
    fmt::print("{}: agrees {} in {} run{}\n", report.name, standard, report.runs,
               report.runs == 1 ? "" : "s");
    if (!report.other_code.empty())
      fmt::print("  though the code differs: {}\n", report.other_code);
    return;
  }
  if (report.other_code.empty()) {
    fmt::print("{}: DIFFERS{}\n", report.name,
               report.exact ? "" : " by more than another kind of processor explains");
  } else {
    fmt::print(
        "{}: the code differs: {}\n"
        "  Another version of elastica made these results, and only it can confirm them exactly.\n"
        "  The values {} within the tolerances allowed between machines. What differs:\n",
        report.name, report.other_code, report.within_tolerances ? "agree" : "do not agree");
  }
  const std::size_t shown = std::min<std::size_t>(report.differences.size(), 20);
  for (std::size_t i = 0; i < shown; ++i) fmt::print("  {}\n", report.differences[i]);
  if (shown < report.differences.size())
    fmt::print("  and {} more\n", report.differences.size() - shown);
}

}  // namespace

Exit verify_command(const Arguments& arguments) {
  constexpr Help help = {
      "elastica verify DIR [options]",
      "Runs the experiments in DIR again, and checks that every result except the times is the "
      "same.\n"
      "If any differs, prints the stored value and then the new one, and exits with status 1.\n"
      "DIR is not changed.",
      "  elastica verify out/denoise\n"
      "  elastica verify results --sample 1\n"
      "  elastica verify out --against results"};
  VerifyOptions verify;
  const auto set_against = [&verify](const std::string& folder) { verify.against = folder; };
  const auto set_sample = [&verify](int count) { verify.sample = count; };
  po::options_description options;
  options.add_options()  //
      ("against", po::value<std::string>()->value_name("OTHER")->notifier(set_against),
       "compare DIR with the results in the folder OTHER, and run nothing")  //
      ("sample", po::value<int>()->value_name("N")->notifier(set_sample),
       "check only the N cheapest cases of each experiment");
  add_threads_option(options, verify.threads);
  add_jobs_option(options, verify.jobs);
  add_solver_option(options, verify.solvers);
  const auto folders = parse_arguments(arguments, help, options);
  if (!folders) return Exit::done;
  if (folders->size() != 1) refuse_usage(help, "name one folder of results");

  ProgressBar bar;
  verify.observer = terminal_observer(bar);
  const std::vector<VerifyReport> reports = verify_results(folders->front(), verify);
  bar.clear();
  Exit status = Exit::done;
  for (const VerifyReport& report : reports) {
    if (report.cancelled) return Exit::interrupted;
    print_verdict(report);
    if (!report.differences.empty()) status = Exit::failed;
  }
  return status;
}

}  // namespace elastica::cli
