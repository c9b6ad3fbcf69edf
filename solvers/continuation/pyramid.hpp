#pragma once

#include <functional>

#include <elastica/solver.hpp>

namespace elastica {

/// Whether pixels of u lack data. With an operator, holes are in the data alone.
inline bool has_missing_pixels(const Problem& problem) {
  return problem.has_holes() && problem.forward() == nullptr;
}

/// The problem on pixels twice as wide, at unit spacing. A coarse pixel is the mean of the known
/// ones that it covers, and is missing only if they all are.
Problem coarsened(const Problem& problem);

struct Fill {
  double energy = 0;    ///< V(u) afterwards.
  double decrease = 0;  ///< Of V; 0 if the start was better than the fill.
  int hole_width = 0;   ///< As `hole_width_of`.
};

using ImproveFill = std::function<void(const Problem& coarse, Image& image)>;

/// The side of the smallest cells, a power of 2, that all hold some data. The problem has holes.
int hole_width_of(const Problem& problem);

/// Fills the holes from the first grid that has none, calling `improve` on each grid between. The
/// fill replaces `u` if its V is below `energy`, which is V(u), and the monitor gets a note of
/// that.
Fill fill_holes(const Problem& problem, Image& u, double energy, Monitor& monitor,
                const ImproveFill& improve);

/// The smooth model that holes are first filled with.
Model filling_model(Model model);

}  // namespace elastica
