#pragma once

#include <limits>
#include <string>

#include <elastica/image.hpp>

#include "experiments/output/table.hpp"

// What two sets of results must have in common. docs/reference/harness.md states the same.

namespace elastica::experiments {

/// How far two cells may lie apart; by default, not at all.
struct Tolerance {
  double relative = 0;
  double absolute = 0;

  static Tolerance any() { return {.absolute = std::numeric_limits<double>::infinity()}; }
  static Tolerance rounding() { return {.relative = 1e-10}; }

  bool is_met(const Cell& a, const Cell& b) const;
};

/// On one SIMD target: all is equal but times, thread counts and the wording of messages.
Tolerance same_machine_tolerance(const std::string& column);

/// Across SIMD targets, for a column of two rows of runs.csv.
Tolerance other_machine_tolerance(const std::string& column, const Row& a, const Row& b);

/// The tolerance on images across SIMD targets.
bool look_alike(const Image& a, const Image& b);

/// Whether a column of runs.csv tells how far a run got, rather than what was run.
bool depends_on_progress(const std::string& column);

bool depends_on_reference(const std::string& column);

std::string text_in(const Row& row, const std::string& column);
double number_in(const Row& row, const std::string& column);

}  // namespace elastica::experiments
