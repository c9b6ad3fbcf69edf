#include "solvers/continuation/pyramid.hpp"

#include <algorithm>
#include <utility>

#include "solvers/continuation/continuation.hpp"

namespace elastica {

Problem coarsened(const Problem& problem) {
  Image data((problem.rows() + 1) / 2, (problem.cols() + 1) / 2);
  Mask mask(data.rows(), data.cols());  // First the count of known pixels.
  for (int r = 0; r < problem.rows(); ++r) {
    for (int c = 0; c < problem.cols(); ++c) {
      data(r / 2, c / 2) += problem.data()(r, c);
      mask(r / 2, c / 2) += problem.missing()(r, c) == 0 ? 1 : 0;
    }
  }
  for (std::size_t i = 0; i < data.size(); ++i) {
    data[i] /= std::max<int>(mask[i], 1);
    mask[i] = mask[i] == 0 ? 1 : 0;
  }
  Model model = problem.model().at_unit_spacing();
  model.spacing = 2;
  return problem.with_data(std::move(data), std::move(mask)).with_model(model.at_unit_spacing());
}

namespace {

/// The problem's data, with its holes interpolated from an image of the coarsened problem.
Image filled_from_coarse(const Problem& problem, const Image& coarse) {
  // A fine pixel's centre lies a quarter of the way from its coarse pixel to a neighbour.
  const auto neighbour = [](int fine, int size) {
    return std::clamp(fine / 2 + 2 * (fine % 2) - 1, 0, size - 1);
  };
  Image filled = problem.data();
  for (int r = 0; r < filled.rows(); ++r) {
    const double* near = coarse.row(r / 2);
    const double* far = coarse.row(neighbour(r, coarse.rows()));
    const auto between_rows = [&](int c) { return near[c] + 0.25 * (far[c] - near[c]); };
    for (int c = 0; c < filled.cols(); ++c) {
      if (problem.missing()(r, c) == 0) continue;
      const double own = between_rows(c / 2);
      filled(r, c) = own + 0.25 * (between_rows(neighbour(c, coarse.cols())) - own);
    }
  }
  return filled;
}

bool is_coarsest(const Problem& coarse) { return !coarse.has_holes() || coarse.data().size() == 1; }

// NOLINTNEXTLINE(misc-no-recursion): once for each halving of the image.
Image coarse_to_fine(const Problem& problem, const ImproveFill& improve, int& hole_width) {
  const Problem coarse = coarsened(problem);
  hole_width *= 2;
  if (is_coarsest(coarse)) {
    return filled_from_coarse(problem, coarse.data());
  }
  Image image = coarse_to_fine(coarse, improve, hole_width);
  improve(coarse, image);
  return filled_from_coarse(problem, image);
}

}  // namespace

int hole_width_of(const Problem& problem) {
  int width = 2;
  for (Problem coarse = coarsened(problem); !is_coarsest(coarse); coarse = coarsened(coarse)) {
    width *= 2;
  }
  return width;
}

Fill fill_holes(const Problem& problem, Image& u, double energy, Monitor& monitor,
                const ImproveFill& improve) {
  int hole_width = 1;
  Image filled = coarse_to_fine(problem, improve, hole_width);
  ++monitor.counts().energies;
  const double after = problem.energy(filled, monitor.threads());
  if (!(after < energy)) return {energy, 0, hole_width};
  u = std::move(filled);
  monitor.note("the start was replaced by a fill from coarser grids (replace_start: off keeps it)");
  return {after, energy - after, hole_width};
}

Model filling_model(Model model) {
  model.tv = TvTerm::smooth;
  model.epsilon = std::max(model.epsilon, first_epsilon_for(/*denoising=*/false));
  return model;
}

}  // namespace elastica
