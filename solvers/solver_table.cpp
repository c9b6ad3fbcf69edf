#include <elastica/solver_table.hpp>

// One line a solver: the function that describes it, defined in the solver's own file.
// clang-format off
#define ELASTICA_SOLVERS(SOLVER) \
  SOLVER(auto_entry) \
  SOLVER(dg_entry) \
  SOLVER(dg_adapt_entry) \
  SOLVER(dg_parallel_entry) \
  SOLVER(dg_auto_entry) \
  SOLVER(ipiano_entry) \
  SOLVER(gradient_descent_entry) \
  SOLVER(heavy_ball_entry) \
  SOLVER(lbfgs_entry) \
  SOLVER(splitting_entry) \
  SOLVER(halm_entry) \
  /* end of the table */
// clang-format on

namespace elastica {

#define ELASTICA_DECLARE(entry) SolverEntry entry();
ELASTICA_SOLVERS(ELASTICA_DECLARE)

const std::vector<SolverEntry>& solver_table() {
#define ELASTICA_CALL(entry) entry(),
  static const std::vector<SolverEntry> table{ELASTICA_SOLVERS(ELASTICA_CALL)};
  return table;
}

}  // namespace elastica
