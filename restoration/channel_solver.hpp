#pragma once

#include <string>

#include <elastica/restore.hpp>
#include <elastica/solver.hpp>

#include "restoration/finishing/directions.hpp"

namespace elastica {

/// The chosen model, with the user's strength and weights put in.
Model with_overrides(Model chosen, const RestoreOptions& options);

/// Whoever gives a, b or ε wants that model's own minimiser, with no finishing step.
inline bool gives_model(const RestoreOptions& options) {
  return options.a || options.b || options.epsilon;
}

inline bool is_regularised(const Model& model) { return model.a > 0 || model.b > 0; }

/// Minimises the energies of a picture's channels one after another, and reports the progress.
class ChannelSolver {
 public:
  /// `samples` is the size of all that will be solved or steered. `stop` is tightened unless the
  /// model and the solver are those that it was fitted with.
  ChannelSolver(const RestoreOptions& options, std::size_t samples, const StopRule& stop);

  /// Starts from the data, with any holes filled smoothly. Known pixels keep their values if there
  /// are holes. Throws Cancelled.
  Image minimiser(Image data, const Model& model, const Mask& missing = {});

  /// The same through an operator that leaves a constant image as it is, from `start`.
  Image minimiser(Image data, const Model& model, const Mask& missing,
                  std::shared_ptr<const Operator> forward, Image start);

  /// See `steer`. Throws Cancelled.
  void steer_holes(Image& image, const Mask& missing, const Directions& directions, double range);

 private:
  int threads_for(const Image& image) const;
  /// Reports the progress, with `under_way` samples besides the finished ones.
  void report(double under_way = 0) const;
  Image run_solver(const Problem& problem, Image start) const;

  const RestoreOptions& options_;
  std::string solver_name_;
  StopRule stop_;
  double samples_;
  double samples_done_ = 0;
};

}  // namespace elastica
