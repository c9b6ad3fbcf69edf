// Usage: elastica_auto_cost KIND tuning|judging
//
// What fit.py minimises. Prints auto's own constants for that kind of problem as a line of JSON.
// Then, for each such line on standard input, prints their cost: the geometric mean, over problems
// and gaps, of the passes needed to reach the gap. Passes are counted, not timed, so it repeats.
#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include <elastica/block_means.hpp>
#include <elastica/blur.hpp>
#include <elastica/degrade.hpp>
#include <elastica/solver_table.hpp>

#include "benchmarks/cases.hpp"
#include "imaging/resize.hpp"
#include "solvers/auto/auto.hpp"

namespace elastica {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PassConstants, plain_passes, plain_weight, first_epsilon,
                                   epsilon_fall, epsilon_passes, step, damping, hole_damping,
                                   braking, bend_weight, bend_change, stiff_epsilon, penalty,
                                   penalty_passes, l1_stiffness)

namespace bench {
namespace {

constexpr int side = 96;
constexpr double most_passes = 1500;  // Several times what any of the problems needs.

/// The weights are times from `make bench`, over that of a pass.
double in_passes(const Counts& counts) {
  return static_cast<double>(counts.gradients) + 0.7 * static_cast<double>(counts.energies) +
         4 * counts.local_energies;
}

struct Recipe {
  Model model;
  double loss = 0;  ///< The share of the pixels that is missing.
  std::shared_ptr<const Operator> forward = nullptr;
  double sigma = 0;  ///< Of the noise on an operator's data.
};

struct Kind {
  PassConstants AutoConstants::*constants;
  std::vector<double> gaps;
  std::vector<Recipe> recipes;
};

Kind kind_named(const std::string& name) {
  using enum Fidelity;
  using enum TvTerm;
  const std::vector gaps{1e-2, 1e-3, 1e-4};
  const auto blur = [](const Image& kernel) {
    return std::make_shared<Blur>(kernel, Shape{side, side});
  };
  const auto means = [](int by) {
    return std::make_shared<BlockMeans>(by, Shape{side / by, side / by});
  };
  const std::map<std::string, Kind> kinds{
      {"with_operator",
       {&AutoConstants::with_operator,
        {1e-3, 1e-4},
        {{{1.7e-3, 2.5e-4, 1e-4}, 0, blur(shake_kernel(15, 11)), 0.01},
         {{5.5e-3, 2.7e-3, 1e-4}, 0, blur(shake_kernel(21, 12)), 0.03},
         {{1.7e-3, 2.5e-4, 1e-6}, 0, blur(motion_kernel(9, 20)), 0.01},
         {{1e-3, 2e-4, 1e-3}, 0, blur(gaussian_kernel(1.5)), 0.01},
         {{2.5e-4, 7.5e-4, 1e-3}, 0, means(2)},
         {{1e-4, 3e-4, 1e-2}, 0, means(3)},
         {{6e-5, 1.8e-4, 1e-3}, 0, means(4)}}}},
      {"l2",
       {&AutoConstants::l2,
        gaps,
        {{{0.13, 0.02, 1e-2}},
         {{0.13, 0.02, 1e-4}},
         {{0.13, 0.02, 1e-6}},
         {{0.13, 0.02, 1e-8}},
         {{0.1, 0.2, 1e-4}},
         {{0.16, 0, 1e-5}},
         {{0.13, 0.02, 1e-4}, 0.5}}}},
      {"l2_exact_tv",
       {&AutoConstants::l2_exact_tv,
        gaps,
        {{{0.13, 0.02, 1e-1, l2, exact}},
         {{0.13, 0.02, 1e-3, l2, exact}},
         {{0.13, 0.02, 1e-5, l2, exact}},
         {{0.13, 0.02, 1e-7, l2, exact}},
         {{0.1, 0.2, 1e-3, l2, exact}},
         {{0.16, 0, 1e-4, l2, exact}}}}},
      {"l1",
       {&AutoConstants::l1,
        gaps,
        {{{0.4, 0.2, 1e-2, l1, exact}},
         {{0.4, 0.2, 1e-4, l1, exact}},
         {{0.4, 0.2, 1e-6, l1, exact}},
         {{0.55, 0.04, 1e-4, l1}},
         {{0.4, 0.2, 1e-2, l1}},
         {{0.4, 0.2, 1e-2, l1}, 0.3}}}},
      // Local minima lie too far apart here for the smallest gap to measure speed.
      {"inpainting",
       {&AutoConstants::inpainting,
        {1e-2, 3e-3},
        {{{1e-6, 1e-5, 1e-4}, 0.95},
         {{5e-5, 1e-4, 0.05}, 0.8},
         {{1e-3, 2e-4, 1e-4}, 0.8},
         {{1e-3, 1e-3, 1e-6}, 0.5},
         {{1e-3, 1e-3, 1e-3, l2, exact}, 0.8}}}}};
  return kinds.at(name);
}

/// Crops and reductions, so that both coarse and fine detail are among them.
std::vector<Image> pictures(bool tuning) {
  std::vector<Image> all;
  const auto add = [&](const char* name, std::initializer_list<int> reductions) {
    for (const int by : reductions)
      all.push_back(downscale(photograph(name, by * side), side, side));
  };
  if (tuning) {
    for (const char* name : tuning_photographs) add(name, {1, 2, 4});
  } else {
    for (const char* name : judging_photographs) add(name, {1, 2});
  }
  return all;
}

struct Trial {
  Problem problem;
  double lowest_energy;
};

Trial make_trial(const Recipe& recipe, Image image, std::uint64_t seed, bool noisy) {
  // Not from auto, or its own constants would be aiming at their own local minimum.
  const SolveOptions long_run{.stop = {.max_iterations = 1500, .tolerance = 1e-11}};
  if (recipe.forward) {
    const Problem problem = measured_through(recipe.forward, image, recipe.sigma, recipe.model);
    const auto solver = make_solver("lbfgs", {{"continuation", "on"}});
    return {problem, solve(problem, *solver, data_as_image(problem), long_run).energy};
  }
  if (noisy) {
    image = recipe.model.fidelity == Fidelity::l1 ? add_impulse_noise(image, 0.25, seed)
                                                  : add_gaussian_noise(image, 0.1, seed);
  }
  const Problem problem(
      image, recipe.model,
      recipe.loss > 0 ? random_loss(side, side, recipe.loss, seed + 1000) : Mask());
  return {problem, solve(problem, *make_solver("dg-auto"), problem.data(), long_run).energy};
}

/// The sum over the gaps. A miss costs `most_passes`, and more the further off it is.
double log_cost(const Trial& trial, const Solver& solver, const std::vector<double>& gaps) {
  const Summary run =
      solve(trial.problem, solver, data_as_image(trial.problem),
            {.stop = {.tolerance = 0, .target_energy = (1 + gaps.back()) * trial.lowest_energy},
             .history = History::energies,
             .callback = [](const Record& at, const Image&) {
               return in_passes(at.counts) < most_passes;
             }});
  const auto gap_at = [&](double energy) { return energy / trial.lowest_energy - 1; };
  double sum = 0;
  for (const double gap : gaps) {
    const auto there = std::ranges::find_if(
        run.history, [&](const Record& at) { return gap_at(at.energy) <= gap; });
    sum += there != run.history.end()
               ? std::log(1 + in_passes(there->counts))
               : std::log(most_passes) + 0.2 * std::log(gap_at(run.energy) / gap);
  }
  return sum;
}

}  // namespace
}  // namespace bench
}  // namespace elastica

int main(int argc, char** argv) {
  using namespace elastica;
  using namespace elastica::bench;
  if (argc != 3) return 2;
  const Kind kind = kind_named(argv[1]);
  std::vector<Trial> trials;
  for (const Image& image : pictures(std::string(argv[2]) == "tuning")) {
    for (const Recipe& recipe : kind.recipes) {
      trials.push_back(
          make_trial(recipe, image, trials.size(), kind.constants != &AutoConstants::inpainting));
    }
  }
  AutoConstants constants = auto_constants;
  std::cout << nlohmann::json(constants.*kind.constants) << std::endl;
  for (std::string line; std::getline(std::cin, line);) {
    constants.*kind.constants = nlohmann::json::parse(line).get<PassConstants>();
    const auto solver = make_auto(constants);
    double sum = 0;
    for (const Trial& trial : trials) sum += log_cost(trial, *solver, kind.gaps);
    std::cout << std::exp(sum / static_cast<double>(trials.size() * kind.gaps.size())) << std::endl;
  }
}
