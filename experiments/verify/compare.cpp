#include "experiments/verify/compare.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "experiments/output/csv.hpp"
#include "experiments/output/images.hpp"
#include "experiments/text.hpp"
#include "experiments/verify/tolerances.hpp"
#include "imaging/files.hpp"

namespace elastica::experiments {
namespace {

namespace fs = std::filesystem;

using Keys = std::vector<std::string>;

/// Rows by the values that name them, such as "run r001, iteration 3".
std::map<std::string, Row> rows_by_name(const Table& table, const Keys& keys) {
  std::map<std::string, Row> rows;
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    std::string name = keys.empty() ? fmt::format("row {}", r + 1) : "";
    for (const std::string& key : keys) {
      if (table.text(r, key).empty()) continue;
      name += fmt::format("{}{} {}", name.empty() ? "" : ", ", key, table.text(r, key));
    }
    if (rows.contains(name)) name += fmt::format(" again in row {}", r + 1);
    Row& row = rows[name];
    for (const std::string& column : table.columns) row[column] = table.at(r, column);
  }
  return rows;
}

class Comparer {
 public:
  Comparer(const fs::path& first, const fs::path& second, const ComparisonRules& rules)
      : first_(first), second_(second), rules_(rules) {}

  Comparison run() {
    compare_runs();
    compare_images();
    if (!rules_.exact) return std::move(result_);

    compare_history();
    const auto in_sample = [this](const Row& row) { return sampled(row); };
    compare_file("references.csv", {"case", "series"}, in_sample, exact_tolerance);
    compare_file("tuning.csv", {"case", "run", "trial", "image"}, in_sample, exact_tolerance);
    const auto ran_to_its_end = [this](const Row& row) {
      return sampled(row) && !cut_at_.contains(text_in(row, "run"));
    };
    compare_file("lipschitz.csv", {"run"}, ran_to_its_end, exact_tolerance);
    if (rules_.cases || !cut_at_.empty()) return std::move(result_);
    // These follow from every run.
    const auto is_counted = [](const Row& row) { return text_in(row, "measure") != "seconds"; };
    compare_file("table.csv", {}, is_counted, exact_tolerance);
    compare_file("performance_profile.csv", {"measure", "series", "ratio"}, is_counted,
                 exact_tolerance);
    return std::move(result_);
  }

 private:
  using RowFilter = std::function<bool(const Row&)>;
  using Tolerances = std::function<Tolerance(const std::string& column, const Row&, const Row&)>;

  static Tolerance exact_tolerance(const std::string& column, const Row& /*first*/,
                                   const Row& /*second*/) {
    return same_machine_tolerance(column);
  }

  bool sampled(const Row& row) const {
    return !rules_.cases || rules_.cases->contains(text_in(row, "case"));
  }

  void differ(std::string text) { result_.differences.push_back(printable(std::move(text))); }

  void note_runs(const fs::path& folder) {
    const Table runs = read_table(folder / "runs.csv");
    if (runs.rows.empty())
      differ(fmt::format("runs.csv is missing or empty in {}", folder.string()));
    for (const auto& [name, row] : rows_by_name(runs, {"run"})) {
      if (!sampled(row)) continue;
      const std::string id = text_in(row, "run");
      ids_.insert({id, text_in(row, "case")});
      if (text_in(row, "status") != "timeout") continue;
      cut_cases_.insert(text_in(row, "case"));
      const double iterations = number_in(row, "iterations");
      double& cut = cut_at_.emplace(id, iterations).first->second;
      cut = std::min(cut, iterations);
    }
  }

  void compare_runs() {
    note_runs(first_);
    note_runs(second_);
    const auto tolerances = [this](const std::string& column, const Row& a, const Row& b) {
      if (cut_at_.contains(text_in(a, "run")) && depends_on_progress(column))
        return Tolerance::any();
      // A run that a time limit cut may have set V̄.
      if (cut_cases_.contains(text_in(a, "case")) && depends_on_reference(column) &&
          number_in(a, "reference_energy") != number_in(b, "reference_energy")) {
        return Tolerance::any();
      }
      return rules_.exact ? same_machine_tolerance(column) : other_machine_tolerance(column, a, b);
    };
    result_.runs = compare_file(
        "runs.csv", {"run"}, [this](const Row& row) { return sampled(row); }, tolerances);
  }

  void compare_history() {
    const auto is_comparable = [this](const Row& row) {
      const std::string id = text_in(row, "run");
      const double iteration = number_in(row, "iteration");
      if (!ids_.contains(id)) return !rules_.cases;
      // The time limit may have cut the last iteration's inner loop short.
      return !cut_at_.contains(id) || iteration < cut_at_.at(id);
    };
    compare_file("history.csv", {"run", "iteration"}, is_comparable, exact_tolerance);
  }

  /// Returns the number of rows that both have.
  int compare_file(const std::string& file, const Keys& keys, const RowFilter& filter,
                   const Tolerances& tolerances) {
    const auto read = [&](const fs::path& folder) {
      auto rows = rows_by_name(read_table(folder / file), keys);
      std::erase_if(rows, [&](const auto& entry) { return !filter(entry.second); });
      return rows;
    };
    const auto first = read(first_);
    auto second = read(second_);
    int compared = 0;
    for (const auto& [name, row] : first) {
      const auto other = second.extract(name);
      if (!other) {
        differ(fmt::format("{}: {} is only in the first", file, name));
        continue;
      }
      compare_rows(fmt::format("{}: {}", file, name), row, other.mapped(), tolerances);
      ++compared;
    }
    for (const auto& entry : second)
      differ(fmt::format("{}: {} is only in the second", file, entry.first));
    return compared;
  }

  /// Columns that only the second has are left alone: a later release may have added them.
  void compare_rows(const std::string& where, const Row& a, const Row& b,
                    const Tolerances& tolerances) {
    for (const auto& [column, cell] : a) {
      const auto found = b.find(column);
      const Cell other = found == b.end() ? Cell() : found->second;
      if (tolerances(column, a, b).is_met(cell, other)) continue;
      differ(
          fmt::format("{}: {} is '{}' against '{}'", where, column, to_text(cell), to_text(other)));
    }
  }

  void compare_images() {
    std::set<std::string> names;
    for (const fs::path& folder : {first_, second_}) {
      std::error_code absent;
      for (const auto& entry : fs::directory_iterator(folder / "images", absent)) {
        names.insert(entry.path().filename().string());
      }
    }
    for (const std::string& name : names) {
      const std::string owner = image_owner(name);
      if (!ids_.contains(owner) || cut_at_.contains(owner)) continue;
      try {
        const Image a = read_image(first_ / "images" / name);
        const Image b = read_image(second_ / "images" / name);
        if (rules_.exact ? a != b : !look_alike(a, b))
          differ(fmt::format("images/{} differs", name));
      } catch (const InputError& error) {
        differ(error.what());
      }
    }
  }

  const fs::path& first_;
  const fs::path& second_;
  const ComparisonRules& rules_;
  Comparison result_;
  std::set<std::string> ids_;             // Of the sampled runs and cases.
  std::map<std::string, double> cut_at_;  // The iteration at which a time limit ended a run.
  std::set<std::string> cut_cases_;
};

}  // namespace

Comparison compare_results(const fs::path& first, const fs::path& second,
                           const ComparisonRules& rules) {
  return Comparer(first, second, rules).run();
}

Table read_table(const fs::path& path) {
  return exists(path) ? from_csv(MappedFile(path).bytes()) : Table();
}

}  // namespace elastica::experiments
