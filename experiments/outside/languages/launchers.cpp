#include "experiments/outside/languages/launchers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <sstream>

#include <elastica/error.hpp>

#include "experiments/outside/languages/matlab_host.hpp"
#include "experiments/outside/protocol.hpp"
#include "experiments/outside/python.hpp"
#include "imaging/files.hpp"

namespace elastica::outside {
namespace {

std::filesystem::path find_matlab(const std::filesystem::path& file) {
  const std::string chosen = environment_value("ELASTICA_MATLAB");
  if (!chosen.empty()) {
    if (const auto program = find_program(chosen)) return *program;
    throw InputError(fmt::format("ELASTICA_MATLAB is {}, which is not a program", chosen));
  }
  for (const char* name : {"matlab", "octave-cli", "octave"}) {
    if (const auto program = find_program(name)) return *program;
  }
  throw InputError(fmt::format(
      "{} needs MATLAB or Octave: run `sudo apt-get install octave` or `brew install octave`, or "
      "name the program in ELASTICA_MATLAB",
      file.string()));
}

bool is_function_name(const std::string& name) {
  const auto fits = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return std::isalpha(static_cast<unsigned char>(name.front())) != 0 &&
         std::ranges::all_of(name, fits);
}

/// The system's own words for these faults name neither the cause nor the cure.
void check_first_line(const std::filesystem::path& file) {
  const MappedFile content(file);
  const std::string_view head = content.bytes().substr(0, 256);
  if (head.find('\0') != std::string_view::npos) return;  // Compiled.
  if (!head.starts_with("#!")) {
    throw InputError(fmt::format(
        "{} must begin with a line that names its interpreter, such as #!/bin/sh", file.string()));
  }
  const std::string line(head.substr(2, head.find('\n') - 2));
  if (line.ends_with('\r')) {
    throw InputError(
        fmt::format("{} has Windows line endings; run `dos2unix` on it", file.string()));
  }
  std::string interpreter;
  std::istringstream(line) >> interpreter;
  if (!find_program(interpreter)) {
    throw InputError(fmt::format("{} needs {}, which is not a program here; change its first line",
                                 file.string(), output_tail(interpreter)));
  }
}

std::string lower_case_extension(const std::filesystem::path& file) {
  std::string kind = file.extension();
  for (char& c : kind) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return kind;
}

}  // namespace

bool is_hosted(const std::filesystem::path& file) {
  const std::string kind = lower_case_extension(file);
  return kind == ".py" || kind == ".m";
}

Launcher launcher_for(const std::filesystem::path& file) {
  if (!is_hosted(file)) return executable_launcher(file);
  return lower_case_extension(file) == ".py" ? python_launcher(file) : matlab_launcher(file);
}

Launcher python_launcher(const std::filesystem::path& file) {
  const auto python = find_python({"elastica_dg._host"});
  if (!python) {
    throw InputError(fmt::format("{} needs a Python with this version of elastica_dg; {}",
                                 file.filename().string(), python_advice()));
  }
  return [file, python = *python](const std::filesystem::path& folder) {
    Command command{python_command(python, "from elastica_dg._host import main; main()"),
                    {{"PYTHONUNBUFFERED", "1"}}};
    command.words.insert(command.words.end(), {file.string(), folder.string()});
    return command;
  };
}

Launcher matlab_launcher(const std::filesystem::path& file) {
  if (!is_function_name(file.stem()) || file.extension() != ".m") {
    throw InputError(
        fmt::format("{} cannot be a MATLAB function: name it with a letter, then letters, digits "
                    "and _, then .m",
                    file.string()));
  }
  return [file, program = find_matlab(file)](const std::filesystem::path& folder) {
    write_file(folder / "elastica_host.m", matlab_host);
    // Both run start-up files from the working folder, which may be someone else's results.
    Command command{{"/bin/sh", "-c", R"(cd "$ELASTICA_FOLDER" && exec "$0" "$@")", program},
                    {{"ELASTICA_FOLDER", folder}, {"ELASTICA_SOLVER", file}}};
    if (program.filename().string().find("octave") == std::string::npos) {
      command.words.emplace_back("-batch");
    } else {
      command.words.insert(command.words.end(),
                           {"--no-window-system", "--no-history", "--quiet", "--eval"});
    }
    // The user's own start-up file may have left the folder.
    command.words.emplace_back("cd(getenv('ELASTICA_FOLDER')); elastica_host");
    return command;
  };
}

Launcher executable_launcher(const std::filesystem::path& file) {
  if (!find_program(file)) {
    throw InputError(fmt::format(
        "{} is not a .py file, a .m file or an executable; compile it, or run `chmod +x` on it",
        file.string()));
  }
  check_first_line(file);
  return [file](const std::filesystem::path& folder) {
    return Command{
        .words = {file, folder}, .input = folder / "answers", .output = folder / "requests"};
  };
}

}  // namespace elastica::outside
