#pragma once

// The discrete gradient method for an energy of your own. It needs no derivatives, and no step
// raises the energy, whatever τ is. See docs/reference/cpp.md.

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <elastica/ordering.hpp>
#include <elastica/solver.hpp>

namespace elastica {

/// A place on a grid.
struct Site {
  int row = 0;
  int col = 0;
  int slice = 0;
  bool operator==(const Site&) const = default;
};

/// The size of a 2-D or 3-D grid. Values are stored slice by slice, each row by row.
struct GridShape {
  int rows = 0;
  int cols = 0;
  int slices = 1;

  std::size_t size() const { return static_cast<std::size_t>(slices) * rows * cols; }
  std::size_t index(Site site) const {
    return (static_cast<std::size_t>(site.slice) * rows + site.row) * cols + site.col;
  }
};

/// The values round one site, by their offset from it. Past an edge the edge's value repeats.
class Neighbourhood {
 public:
  Neighbourhood(std::span<const double> values, GridShape shape, Site site, int radius)
      : values_(values.data()), shape_(shape), site_(site), radius_(radius) {}

  Site site() const { return site_; }
  std::size_t index() const { return shape_.index(site_); }

  /// Throws InputError past the radius, where another thread might be writing.
  double operator()(int down, int right, int deeper = 0) const {
    const int distance = std::max({std::abs(down), std::abs(right), std::abs(deeper)});
    if (distance > radius_) refuse(down, right, deeper);
    const Site site = nearest(down, right, deeper);
    return values_[shape_.index(site)] + (site == site_ ? step_ : 0);
  }

  /// Whether the grid has a site at this offset.
  bool contains(int down, int right, int deeper = 0) const {
    return nearest(down, right, deeper) ==
           Site{site_.row + down, site_.col + right, site_.slice + deeper};
  }

  /// The same values, with `step` added to the one in the middle.
  Neighbourhood moved(double step) const {
    Neighbourhood copy = *this;
    copy.step_ += step;
    return copy;
  }

 private:
  Site nearest(int down, int right, int deeper) const {
    return {std::clamp(site_.row + down, 0, shape_.rows - 1),
            std::clamp(site_.col + right, 0, shape_.cols - 1),
            std::clamp(site_.slice + deeper, 0, shape_.slices - 1)};
  }
  [[noreturn]] void refuse(int down, int right, int deeper) const;

  const double* values_;
  GridShape shape_;
  Site site_;
  int radius_;
  double step_ = 0;
};

/// An energy V of the values on a grid, at most 2^30 of them.
struct GridEnergy {
  GridShape shape;
  /// `difference` reads no further than this along any axis.
  int radius = 1;
  /// The change in V when `step` is added to the value in the middle of `u`. Several threads call
  /// it at once. Return infinity to forbid a step.
  std::function<double(const Neighbourhood& u, double step)> difference;
};

/// An energy in which any value may depend on any other.
using VectorEnergy = std::function<double(std::span<const double>)>;

/// What one sweep did. `decrease` is `squared_step` / τ, to the root tolerance.
struct SweepReport {
  int sweep = 0;            ///< From 1.
  double decrease = 0;      ///< V(u^k) − V(u^{k+1}); never negative.
  double squared_step = 0;  ///< ‖u^{k+1} − u^k‖²
};

struct DescentOptions {
  double tau = 1;
  double root_tolerance = 1e-6;  ///< Relative.
  OrderOptions order = {};
  int threads = 1;  ///< For a GridEnergy. Changes the time, never the result.
  /// For a VectorEnergy: step along directions drawn from `order.seed`, not along the axes. This
  /// gets past kinks that block every axis.
  bool random_directions = false;

  int max_sweeps = 4000;
  /// Stop once `patience` sweeps in a row each gain at most this share of the decrease so far.
  double tolerance = 1e-10;
  int patience = 1;
  /// Called after each sweep, on the calling thread; false cancels the run.
  std::function<bool(const SweepReport&, std::span<const double> values)> callback = nullptr;
};

struct Descent {
  /// `converged`, `max_iterations`, `cancelled`, or `failed` if V fell without bound.
  Status status = Status::failed;
  int sweeps = 0;
  double decrease = 0;  ///< V(start) − V(values)
  std::vector<double> values;
};

/// Both throw InputError for bad arguments, and pass on whatever the energy or callback throws.
Descent minimise(const GridEnergy& energy, std::vector<double> start,
                 const DescentOptions& options = {});
Descent minimise(const VectorEnergy& energy, std::vector<double> start,
                 const DescentOptions& options = {});

/// Tries steps of many sizes at every site of `values`. If the difference reads past the declared
/// radius, says where and which radius it needs.
std::optional<std::string> check_radius(const GridEnergy& energy, std::span<const double> values);

/// Compares the difference with that of the `whole` energy, at the corners of `values` and a sample
/// of its other sites, and says where they disagree. Finds terms that were left out.
std::optional<std::string> check_difference(const GridEnergy& energy, const VectorEnergy& whole,
                                            std::span<const double> values);

}  // namespace elastica
