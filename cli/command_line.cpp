#include <elastica/command_line.hpp>

#include <cstdio>
#include <exception>
#include <iostream>
#include <new>
#include <string_view>

#include <fmt/format.h>

#include <elastica/error.hpp>

#include "cli/command.hpp"
#include "cli/interrupt.hpp"
#include "cli/locations.hpp"
#include "experiments/outside/python.hpp"

namespace elastica::cli {
namespace {

struct Command {
  std::string_view name;
  std::string_view summary;
  Exit (*execute)(const Arguments&);
};

constexpr const char* out_of_memory =
    "out of memory; use smaller pictures, fewer --threads or --jobs, or more memory";

/// Reads well wherever it is caught, as in the message of one failed run or file.
struct OutOfMemory : std::bad_alloc {
  const char* what() const noexcept override { return out_of_memory; }
};

const std::vector<Command>& commands() {
  static const std::vector<Command> table = {
      // Restoring pictures
      {"denoise", "remove noise from pictures", denoise_command},
      {"inpaint", "fill holes in pictures", inpaint_command},
      {"deblur", "undo a known blur in pictures", deblur_command},
      {"zoom", "enlarge pictures", zoom_command},
      {"compare", "print the PSNR and SSIM of two pictures", compare_command},

      // Experiments
      {"race", "rank your solver against ours on a fixed set of problems", race_command},
      {"run", "run the experiments described in JSON files (configs)", run_command},
      {"verify", "check results by running them again", verify_command},
      {"slurm", "write Slurm jobs that spread experiments over a cluster", slurm_command},
      {"solvers", "list the solvers and their settings", solvers_command},
      {"schema", "print the JSON Schema of a config", schema_command},
      {"plot", "draw figures and tables from a folder of results", plot_command},
      {"report", "make one HTML page from a folder of results", report_command},
  };
  return table;
}

void print_overview(std::FILE* stream) {
  fmt::print(stream,
             "Restores pictures with Euler's elastica, a model that keeps edges short and smooth,\n"
             "and compares the solvers that minimise its energy.\n\n"
             "Usage: elastica COMMAND [arguments]\n\nCommands:\n");
  for (const Command& command : commands()) {
    fmt::print(stream, "  {:<9}{}\n", command.name, command.summary);
  }
  fmt::print(stream,
             "\nExamples:\n"
             "  elastica denoise noisy.png clean.png\n"
             "  elastica race --solver my_solver.py --profile quick\n"
             "  elastica run configs/examples/denoise.json\n"
             "  elastica run --help\n"
             "  elastica --version\n\n"
             "Exit status: 0 done, 1 a run or a check failed, 2 bad usage or input, 130 Ctrl-C.\n");
}

Exit dispatch(const Arguments& arguments) {
  if (arguments.empty()) {
    print_overview(stderr);
    return Exit::bad_input;
  }
  const std::string& name = arguments.front();
  if (name == "help" && arguments.size() > 1) return dispatch({arguments[1], "--help"});
  if (name == "--help" || name == "-h" || name == "help") {
    print_overview(stdout);
    return Exit::done;
  }
  if (name == "--version") {
    fmt::print("elastica {}\n", ELASTICA_VERSION);
    return Exit::done;
  }
  for (const Command& command : commands()) {
    if (command.name == name) return command.execute({arguments.begin() + 1, arguments.end()});
  }
  throw InputError(fmt::format("there is no command '{}'; 'elastica --help' lists them", name));
}

Exit complain(const char* message, Exit status) {
  std::cerr << "elastica: " << message << '\n';
  return status;
}

Exit dispatch_and_report(const Arguments& arguments) {
  try {
    const Exit status = dispatch(arguments);
    if (std::fflush(stdout) != 0) return complain("cannot write the output", Exit::failed);
    return status == Exit::interrupted ? complain("interrupted", status) : status;
  } catch (const InputError& error) {
    return complain(error.what(), Exit::bad_input);
  } catch (const std::bad_alloc&) {
    return complain(out_of_memory, Exit::failed);
  } catch (const std::exception& error) {
    return complain(error.what(), Exit::failed);
  }
}

}  // namespace
}  // namespace elastica::cli

int elastica::run_command_line(const std::vector<std::string>& arguments,
                               const std::string& invoked_as) {
  std::set_new_handler([] { throw cli::OutOfMemory(); });
  cli::locate_program(invoked_as);
  outside::set_program_path(cli::running_program());
  const cli::InterruptGuard guard;
  return static_cast<int>(cli::dispatch_and_report(arguments));
}
