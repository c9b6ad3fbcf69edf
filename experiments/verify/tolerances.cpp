#include "experiments/verify/tolerances.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <elastica/metrics.hpp>

namespace elastica::experiments {
namespace {

// V is not convex, so a difference in rounding can lead to a neighbouring minimum.
constexpr double energy_tolerance = 1e-2;
constexpr double psnr_tolerance = 0.5;
constexpr double ssim_tolerance = 0.01;
constexpr double least_psnr_between_images = 25;

/// Paths lie further apart on the way to a minimum than at its end.
constexpr double slack_for_unfinished = 5;

/// Against V⁰, for energies that fall to nothing.
constexpr double negligible_energy = 1e-10;

bool is_tuned_column(const std::string& column, const Row& row) {
  return (" " + text_in(row, "tuned") + " ").find(" " + column + " ") != std::string::npos;
}

/// Where weights hardly matter to the picture, rounding picks among them, and V changes with them.
bool has_other_weights(const Row& a, const Row& b) {
  const auto differs = [&](const char* weight) {
    return number_in(a, weight) != number_in(b, weight);
  };
  return differs("a") || differs("b") || differs("epsilon");
}

}  // namespace

bool Tolerance::is_met(const Cell& a, const Cell& b) const {
  if (a == b || std::isinf(absolute)) return true;
  const double x = to_number(a);
  const double y = to_number(b);
  return std::isfinite(x - y) &&
         std::abs(x - y) <= absolute + relative * std::max(std::abs(x), std::abs(y));
}

Tolerance same_machine_tolerance(const std::string& column) {
  // In table.csv, the name of the value follows that of the solver.
  const std::size_t colon = column.rfind(": ");
  const std::string value = colon == std::string::npos ? column : column.substr(colon + 2);
  const bool timing = value.starts_with("seconds") || value == "threads" || value == "repetitions";
  return timing || value == "message" ? Tolerance::any() : Tolerance();
}

Tolerance other_machine_tolerance(const std::string& column, const Row& a, const Row& b) {
  // Any of the case's runs may have set V̄.
  const bool unfinished = column == "reference_energy" ||
                          text_in(a, "status") == "max_iterations" ||
                          text_in(b, "status") == "max_iterations";
  const double slack = unfinished ? slack_for_unfinished : 1;
  if (column == "psnr" || column == "data_psnr") return {.absolute = slack * psnr_tolerance};
  if (column == "ssim" || column == "data_ssim") return {.absolute = slack * ssim_tolerance};
  if (column.ends_with("energy")) {
    if (has_other_weights(a, b)) return Tolerance::any();
    if (column == "initial_energy") return Tolerance::rounding();
    const double start = number_in(a, "initial_energy");
    return {slack * energy_tolerance, std::isnan(start) ? 0 : negligible_energy * start};
  }
  const bool free = depends_on_progress(column) || is_tuned_column(column, b);
  return free ? Tolerance::any() : same_machine_tolerance(column);
}

bool look_alike(const Image& a, const Image& b) {
  return a.same_shape(b) && psnr(a, b) >= least_psnr_between_images;
}

bool depends_on_progress(const std::string& column) {
  static const std::set<std::string> columns = {
      "status", "message",        "energy",          "gap",        "psnr",        "ssim",
      "work",   "local_energies", "prox_iterations", "image_hash", "tuning_flags"};
  return columns.contains(column) || column.starts_with("iterations") ||
         column.starts_with("work_to_") || column.ends_with("_evaluations");
}

bool depends_on_reference(const std::string& column) {
  return column == "reference_energy" || column == "gap" || column.starts_with("iterations_to_") ||
         column.starts_with("work_to_");
}

std::string text_in(const Row& row, const std::string& column) {
  return row.contains(column) ? to_text(row.at(column)) : "";
}

double number_in(const Row& row, const std::string& column) {
  return to_number(row.contains(column) ? row.at(column) : Cell());
}

}  // namespace elastica::experiments
