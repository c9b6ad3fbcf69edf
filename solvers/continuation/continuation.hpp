#pragma once

// A solver first fills any holes from coarser grids (pyramid.hpp), and then works through easier
// energies. `auto`, `dg-auto` and the key `continuation` all do so, each with constants of its own.

#include <vector>

#include <elastica/solver_table.hpp>

namespace elastica {

/// ε is at unit spacing.
struct Continuation {
  double first_epsilon;
  double fall = 10;  ///< From stage k to the next, ε is divided by fall^(1/(1 + slowing·k)).
  double slowing = 0;
  int plain_stages = 0;  ///< The first stages take plain TV, which removes the worst noise cheaply,
  double plain_weight = 1;  ///< and add this share of b to a.
  bool falls_while_plain = false;
};

/// The first ε of whole stages, where the weights suit values of 0..1.
constexpr double first_epsilon_for(bool denoising) { return denoising ? 1e-4 : 1e-2; }

/// Whether the data shows every pixel. If not, the regulariser alone decides some of the image.
bool is_denoising(const Problem& problem);

/// The model of each stage before `model` itself, which is at unit spacing.
std::vector<Model> easier_models(const Model& model, const Continuation& continuation);

/// The key `replace_start`, which allows the fill, and whether it is on.
ParameterSpec replace_start_parameter();
bool replaces_start(const Parameters& parameters);

/// The solver with two more keys: `continuation`, which makes it do the same, and `replace_start`.
SolverEntry with_continuation(SolverEntry entry);

/// The same for a solver that has no ε: its continuation is the fill alone.
SolverEntry with_coarse_fill(SolverEntry entry);

}  // namespace elastica
