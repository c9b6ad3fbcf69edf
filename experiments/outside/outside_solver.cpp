#include <elastica/outside_solver.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <utility>

#include <elastica/error.hpp>

#include "experiments/hash.hpp"
#include "experiments/outside/entry.hpp"
#include "experiments/outside/languages/launchers.hpp"
#include "experiments/outside/languages/sources.hpp"
#include "experiments/outside/own_time.hpp"
#include "experiments/outside/worker.hpp"
#include "imaging/files.hpp"
#include "solvers/continuation/continuation.hpp"

namespace elastica {
namespace outside {
namespace {

/// A file and its idle processes. They are kept because an interpreter can take longer to start
/// than a run takes.
class SolverFile {
 public:
  explicit SolverFile(const std::filesystem::path& given) {
    const MappedFile readable(given);
    const std::filesystem::path file = absolute(given);
    launcher_ = launcher_for(file);
    sources_ = is_hosted(file) ? with_its_helpers(file) : std::vector{file};
    fingerprint_ = hash_of_sources();
  }

  const std::string& fingerprint() const { return fingerprint_; }

  void run(const Problem& problem, const Parameters& keys, Image& u, Monitor& monitor) {
    OwnTime time(monitor);
    if (hash_of_sources() != fingerprint_) {  // The run would be stored as the old file's.
      monitor.stop(Status::failed, fmt::format("{} has changed since the work began; run again",
                                               sources_.front().string()));
      return;
    }
    std::unique_ptr<Worker> worker = take_worker(monitor.threads());
    if (!worker->run(problem, keys, u, monitor, time)) return;
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(worker));
  }

 private:
  std::string hash_of_sources() const {
    std::string hashes;
    for (const auto& file : sources_) hashes += experiments::hash_of(MappedFile(file).bytes());
    return experiments::hash_of(hashes);
  }

  std::unique_ptr<Worker> take_worker(int threads) {
    const std::lock_guard lock(mutex_);
    std::erase_if(idle_, [&](const auto& worker) { return worker->threads() != threads; });
    if (idle_.empty()) return std::make_unique<Worker>(launcher_, threads, patience_);
    std::unique_ptr<Worker> worker = std::move(idle_.back());
    idle_.pop_back();
    return worker;
  }

  std::vector<std::filesystem::path> sources_;
  std::string fingerprint_;
  Launcher launcher_;
  double patience_ = patience_in_seconds();
  std::mutex mutex_;
  std::vector<std::unique_ptr<Worker>> idle_;
};

class FileSolver final : public Solver {
 public:
  FileSolver(std::shared_ptr<SolverFile> file, Parameters keys)
      : file_(std::move(file)), keys_(std::move(keys)) {}

  /// Only the running process can say whether it takes operators; `Worker` skips it if not.
  Capabilities capabilities() const override { return {.operators = true, .l1_operators = true}; }

  void minimise(const Problem& problem, Image& u, Monitor& monitor) const override {
    try {
      file_->run(problem, keys_, u, monitor);
    } catch (const InputError& unreadable) {
      monitor.stop(Status::failed, unreadable.what());
    } catch (const std::runtime_error& failure) {
      monitor.stop(Status::failed, failure.what());
    }
  }

 private:
  std::shared_ptr<SolverFile> file_;
  Parameters keys_;
};

}  // namespace

SolverEntry outside_entry(SolverEntry entry) {
  entry.any_keys = true;
  entry.make = [make = entry.make](Parameters keys) {
    keys.erase("continuation");
    keys.erase("replace_start");
    return make(keys);
  };
  return with_continuation(std::move(entry));
}

double patience_in_seconds() {
  const std::string text = environment_value("ELASTICA_PATIENCE");
  if (text.empty()) return 60;
  char* end = nullptr;
  const double seconds = std::strtod(text.c_str(), &end);
  if (*end != '\0' || !(seconds > 0)) {
    throw InputError(fmt::format("ELASTICA_PATIENCE is \"{}\"; give seconds, above 0", text));
  }
  return seconds;
}

}  // namespace outside

SolverEntry solver_from_file(const std::filesystem::path& file) {
  const auto source = std::make_shared<outside::SolverFile>(file);
  const auto make = [source](const Parameters& keys) {
    return std::make_unique<outside::FileSolver>(source, keys);
  };
  return outside::outside_entry(
      {.name = file.stem(),
       .description = fmt::format("The solver in {}.", file.filename().string()),
       .parameters = {},
       .make = make,
       .fingerprint = source->fingerprint()});
}

}  // namespace elastica
