#include "experiments/cluster/slurm.hpp"

#include <fmt/core.h>

#include "cli/experiment_arguments.hpp"

namespace elastica::cli {

Exit slurm_command(const Arguments& arguments) {
  constexpr Help help = {
      "elastica slurm CONFIG... [options]",
      "Writes a Slurm job array that runs the configs in shards, a dependent job that collects\n"
      "them, and submit.sh, which submits both. The nodes must share the program, the configs,\n"
      "the images and the output folder.",
      "  elastica slurm configs/paper/*.json --threads 4 && out/slurm/submit.sh\n"
      "  elastica slurm my.json --shards 8 --sbatch=--time=2:00:00 --sbatch=--exclusive"};
  RunOptions run;
  experiments::SlurmOptions slurm;
  std::string folder;
  const auto set_shards = [&slurm](int count) { slurm.shards = count; };
  po::options_description options;
  add_config_options(options, run);
  options.add_options()  //
      ("shards", po::value<int>()->value_name("N")->notifier(set_shards),
       "tasks in the array (default: one for each case, up to 1000)")  //
      ("scripts", po::value(&folder)->value_name("FOLDER"),
       "for scripts and logs (default: DIR/slurm)")  //
      ("sbatch", po::value(&slurm.sbatch)->value_name("OPTION"),
       "an option for sbatch; may be repeated");
  const auto names = parse_arguments(arguments, help, options);
  if (!names) return Exit::done;

  slurm.folder = folder.empty() ? run.out / "slurm" : std::filesystem::path(folder);
  slurm.program = program_path().empty() ? "elastica" : program_path();
  const auto submit = experiments::write_slurm_jobs(find_configs(*names, help), run, slurm);
  fmt::print(stderr, "To submit the jobs, run:\n");
  fmt::print("{}\n", submit.string());
  return Exit::done;
}

}  // namespace elastica::cli
