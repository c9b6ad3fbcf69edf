#pragma once

#include <elastica/restore.hpp>

namespace elastica {

/// The chosen model, with the user's strength and weights put in.
Model with_overrides(Model chosen, const RestoreOptions& options);

inline bool is_regularised(const Model& model) { return model.a > 0 || model.b > 0; }

/// Minimises the energies of a picture's channels one after another, and reports the progress.
class ChannelSolver {
 public:
  /// `tolerance` is that of `StopRule`.
  ChannelSolver(const RestoreOptions& options, std::size_t channel_count, double tolerance)
      : options_(options), channel_count_(channel_count), tolerance_(tolerance) {}

  /// Starts from the data, with any holes filled smoothly. Throws Cancelled.
  Image minimiser(Image data, const Model& model, const Mask& missing = {});

 private:
  Image run_solver(const Problem& problem, Image start) const;
  void report(double share_of_channel) const;

  const RestoreOptions& options_;
  std::size_t channel_count_;
  double tolerance_;
  std::size_t channels_done_ = 0;
};

}  // namespace elastica
