#include "experiments/cluster/slurm.hpp"

#include <fmt/format.h>

#include "cli/experiment_arguments.hpp"
#include "cli/locations.hpp"

namespace elastica::cli {

Exit slurm_command(const Arguments& arguments) {
  constexpr Help help = {
      "elastica slurm CONFIG... [options]",
      "Splits the experiments into parts, called shards, for a Slurm cluster. Writes a job array "
      "that\n"
      "runs the shards, a job that then collects their results, and submit.sh, which submits "
      "both.\n"
      "All nodes must see the same program, configs, images and output folder.",
      "  elastica slurm configs/paper/*.json --threads 4 && out/slurm/submit.sh\n"
      "  elastica slurm my.json --shards 8 --sbatch=--time=2:00:00 --sbatch=--exclusive"};
  RunOptions run = {.threads = 1};  // This machine's cores say nothing of the nodes'.
  experiments::SlurmOptions slurm;
  std::string folder;
  const auto set_shards = [&slurm](int count) { slurm.shards = count; };
  po::options_description options;
  add_config_options(options, run);
  add_solver_option(options, run.solvers, &slurm.solver_files);
  options.add_options()  //
      ("threads", po::value(&run.threads)->value_name("N"),
       "CPUs and threads of each shard (default: 1)")  //
      ("shards", po::value<int>()->value_name("N")->notifier(set_shards),
       "number of shards (default: one for each case, up to 1000)")  //
      ("scripts", po::value(&folder)->value_name("FOLDER"),
       "where to write the scripts and logs (default: DIR/slurm)")  //
      ("sbatch", po::value(&slurm.sbatch)->value_name("OPTION"),
       "an sbatch option for the shards; may be repeated")  //
      ("collect-sbatch", po::value(&slurm.collect_sbatch)->value_name("OPTION"),
       "an sbatch option for the collecting job, which already takes settings such as the account "
       "and partition from --sbatch");
  const auto names = parse_arguments(arguments, help, options);
  if (!names) return Exit::done;

  slurm.folder = folder.empty() ? run.out / "slurm" : std::filesystem::path(folder);
  slurm.program = running_program().empty() ? "elastica" : running_program();
  const auto submit = experiments::write_slurm_jobs(find_configs(*names, help), run, slurm);
  fmt::print(stderr, "To submit the jobs, run:\n");
  fmt::print("{}\n", submit.string());
  return Exit::done;
}

}  // namespace elastica::cli
