#pragma once

#include <elastica/restore.hpp>

namespace elastica {

/// The chosen model, with the user's strength and weights put in.
Model with_overrides(Model chosen, const RestoreOptions& options);

inline bool is_regularised(const Model& model) { return model.a > 0 || model.b > 0; }

/// Minimises the energies of a picture's channels one after another, and reports the progress.
class ChannelSolver {
 public:
  /// `tolerance` is that of `StopRule`. It is tightened if the user gives weights or a solver.
  ChannelSolver(const RestoreOptions& options, std::size_t channel_count, double tolerance);

  /// Starts from the data, with any holes filled smoothly. Throws Cancelled.
  Image minimiser(Image data, const Model& model, const Mask& missing = {});

 private:
  // Shares are of one channel's work.
  Image solve_part(Image data, const Model& model, const Mask& missing, double share);
  Image run_solver(const Problem& problem, Image start, double share) const;
  void report(double share_under_way) const;

  const RestoreOptions& options_;
  std::string solver_name_;
  bool as_fitted_;  ///< The weights and the solver are the default ones.
  double tolerance_;
  double channel_count_;
  int channels_done_ = 0;
  double share_done_ = 0;
};

}  // namespace elastica
