#include "cli/experiment_arguments.hpp"

#include "cli/interrupt.hpp"

namespace elastica::cli {
namespace {

namespace fs = std::filesystem;

fs::path find_config(const fs::path& name) {
  std::error_code ignored;
  if (name.has_parent_path() || fs::is_regular_file(name, ignored)) return name;
  const fs::path prefix = program_path().parent_path().parent_path();
  for (const char* configs : {"share/elastica/configs", "configs"}) {  // Installed, or in build/.
    for (const char* kind : {"paper", "examples"}) {
      fs::path file = prefix / configs / kind / fs::path(name).replace_extension(".json");
      if (fs::is_regular_file(file, ignored)) return file;
    }
  }
  return name;
}

}  // namespace

void add_config_options(po::options_description& options, RunOptions& run) {
  const auto set_out = [&run](const std::string& folder) { run.out = folder; };
  options.add_options()  //
      ("out", po::value<std::string>()->value_name("DIR")->notifier(set_out),
       "results go to DIR/<name>/ (default: out)")  //
      ("set", po::value(&run.overrides)->value_name("KEY=VALUE"),
       "change a key of each config; may be repeated")  //
      ("profile", po::value(&run.profile)->value_name("NAME"),
       "apply the overrides that each config lists under this name");
  add_threads_option(options, run.threads);
}

std::vector<ConfigSource> find_configs(const std::vector<std::string>& names, const Help& help) {
  if (names.empty()) refuse_usage(help, "name at least one config");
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

fs::path program_path() {
  std::error_code unknown;
  return fs::read_symlink("/proc/self/exe", unknown);
}

}  // namespace elastica::cli
