#include "experiments/output/results_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "experiments/output/csv.hpp"
#include "experiments/output/derived_tables.hpp"
#include "experiments/output/detail_tables.hpp"
#include "experiments/output/images.hpp"
#include "experiments/output/manifest.hpp"
#include "imaging/files.hpp"

namespace elastica::experiments {
namespace {

namespace fs = std::filesystem;

/// Keeps two processes from mixing their files. The system releases it when a process dies.
class FolderLock {
 public:
  explicit FolderLock(const fs::path& folder)
      : descriptor_(open(folder.c_str(), O_RDONLY | O_CLOEXEC)),
        held_(flock(descriptor_, LOCK_EX) == 0) {}
  ~FolderLock() { close(descriptor_); }
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  /// Some network file systems have no locks. Each file is still written whole.
  bool held() const { return held_; }

 private:
  int descriptor_;
  bool held_;
};

/// Removes what a killed process left of its atomic writes.
void remove_temporary_files(const fs::path& folder) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with('.') && name.ends_with(".tmp")) fs::remove(entry.path(), ignored);
  }
}

/// A table without rows leaves no file, not even that of an earlier run.
void write_optional_table(const fs::path& path, const Table& table) {
  if (table.rows.empty()) {
    fs::remove(path);
  } else {
    write_file(path, to_csv(table));
  }
}

}  // namespace

void write_results(const fs::path& folder, const Plan& plan, const std::vector<CaseResult>& results,
                   const Table& runs, const Store& store) {
  fs::create_directories(folder);
  const FolderLock lock(folder);
  if (lock.held()) {
    remove_temporary_files(folder);
    remove_temporary_files(folder / "images");
  }
  write_images(folder / "images", plan.config, results, store);
  write_file(folder / "history.csv", to_csv(history_table(results)));
  write_optional_table(folder / "references.csv", references_table(results));
  write_optional_table(folder / "tuning.csv", tuning_table(results));
  write_optional_table(folder / "performance_profile.csv", performance_profile(runs));
  write_optional_table(folder / "table.csv",
                       plan.config.table ? pivot_table(runs, *plan.config.table) : Table());
  write_file(folder / "runs.csv", to_csv(runs));
  write_manifest(folder, plan, results);
}

}  // namespace elastica::experiments
