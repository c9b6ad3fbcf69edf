#include "experiments/output/results_folder.hpp"

#include <algorithm>

#include "experiments/output/csv.hpp"
#include "experiments/output/images.hpp"
#include "experiments/output/manifest.hpp"
#include "experiments/output/tables/derived_tables.hpp"
#include "experiments/output/tables/detail_tables.hpp"
#include "experiments/output/tables/lipschitz_table.hpp"
#include "experiments/output/tables/runs_table.hpp"
#include "imaging/files.hpp"

namespace elastica::experiments {
namespace {

namespace fs = std::filesystem;

/// A table without rows leaves no file, not even that of an earlier run.
void write_optional_table(const fs::path& path, const Table& table) {
  if (table.rows.empty()) {
    fs::remove(path);
  } else {
    write_file(path, to_csv(table));
  }
}

}  // namespace

void check_output(const Plan& plan) {
  if (plan.config.table) check_pivot(planned_runs_table(plan), *plan.config.table);
}

void remove_temporary_files(const fs::path& folder) {
  for (const fs::path& place : {folder, folder / "images"}) {
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(place, ignored)) {
      const std::string name = entry.path().filename().string();
      if (name.starts_with('.') && name.ends_with(".tmp")) fs::remove(entry.path(), ignored);
    }
  }
}

void write_results(const fs::path& folder, const Plan& plan, const std::vector<CaseResult>& results,
                   const Store& store) {
  fs::create_directories(folder);
  const Table runs = runs_table(plan, results);
  write_images(folder / "images", plan.config, results, store);
  write_file(folder / "history.csv", to_csv(history_table(results, plan.config.history)));
  write_optional_table(folder / "references.csv", references_table(results));
  write_optional_table(folder / "tuning.csv", tuning_table(results));
  const bool wants_lipschitz = std::ranges::count(plan.config.save, "lipschitz") > 0;
  write_optional_table(folder / "lipschitz.csv",
                       wants_lipschitz ? lipschitz_table(results, store) : Table());
  write_optional_table(folder / "performance_profile.csv", performance_profile(runs));
  write_optional_table(folder / "table.csv",
                       plan.config.table ? pivot_table(runs, *plan.config.table) : Table());
  write_file(folder / "runs.csv", to_csv(runs));
  write_manifest(folder, plan, results);
}

}  // namespace elastica::experiments
