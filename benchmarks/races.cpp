// auto against dg-auto and the best of the others, on the problems of the paper's Tables 1 to 4,
// and on deblurring and zooming.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <elastica/block_means.hpp>
#include <elastica/blur.hpp>
#include <elastica/degrade.hpp>

#include "benchmarks/cases.hpp"
#include "benchmarks/contest.hpp"
#include "benchmarks/suite.hpp"

namespace elastica::bench {
namespace {

enum class Start { data, random, black, original };

struct Race {
  std::string name;
  Model model;
  Start start = Start::data;  ///< Any other means inpainting.
  double gap = 1e-4;
  std::function<std::shared_ptr<const Operator>(int side)> forward = nullptr;
  double sigma = 0;  ///< Of the noise on an operator's data.

  Course course(const std::string& picture, int side) const {
    if (forward) {
      const Problem problem =
          measured_through(forward(side), photograph(picture, side), sigma, model);
      return {problem, data_as_image(problem), gap};
    }
    if (start == Start::data) {
      const Image truth = photograph(picture, side);
      const Image noisy = model.fidelity == Fidelity::l1 ? add_impulse_noise(truth, 0.25, 1)
                                                         : add_gaussian_noise(truth, 0.1, 1);
      return {{noisy, model}, noisy, gap};
    }
    const Image truth = photograph(picture, side / 2);
    const Problem problem(truth, model, random_loss(truth.rows(), truth.cols(), 0.95, 1));
    if (start == Start::random) return {problem, random_start(problem, 1), gap};
    return {problem, start == Start::black ? problem.data() : truth, gap};
  }
};

std::vector<Entrant> candidates(const Race& race) {
  const double middle_tau = race.forward                ? 0.02 / (race.model.a + race.model.b)
                            : race.start == Start::data ? 0.1
                                                        : 0.1 / race.model.b;
  std::vector<Entrant> all;
  for (const char* continuation : {"on", "off"}) {
    const auto add = [&](const char* solver, Parameters parameters) {
      parameters["continuation"] = continuation;
      all.push_back({solver, parameters});
    };
    for (const double momentum : {0.8, 0.7, 0.9, 0.5, 0.95, 0.98}) {
      add("heavy-ball", {{"momentum", momentum}});
      add("ipiano", {{"momentum", momentum}, {"split", race.forward ? "paper" : "prox"}});
    }
    for (const double memory : {1, 2, 4, 8}) add("lbfgs", {{"memory", memory}});
    for (const double factor : {1.0, 0.5, 2.0, 0.25, 4.0}) {
      add("dg", {{"tau", factor * middle_tau}, {"ordering", "colour"}, {"root_tolerance", 0.3}});
    }
  }
  return all;
}

std::string shown(double value) { return std::isinf(value) ? "∞" : fmt::format("{:.1f}", value); }

/// One entrant's time over auto's, on each photograph. Where neither arrives, they draw.
class Leads {
 public:
  void add(double theirs, double ours) { ratios_.push_back(theirs == ours ? 1 : theirs / ours); }
  double median() const { return low_median(ratios_); }

  /// On how many photographs auto was the faster.
  double count() const {
    return static_cast<double>(std::ranges::count_if(ratios_, [](double r) { return r > 1; }));
  }

  std::string cell() const { return fmt::format("{} ({:.0f})", shown(median()), count()); }

 private:
  std::vector<double> ratios_;
};

/// Returns a row of the closing table. The JSON output gets the same figures, as counters.
std::string run_race(const Race& race, benchmark::State& state) {
  std::vector<Course> practice;
  practice.reserve(tuning_photographs.size());
  for (const char* picture : tuning_photographs) practice.push_back(race.course(picture, 96));
  std::vector<Entrant> entrants = tuned(practice, candidates(race));
  entrants.insert(entrants.begin(), {{"auto"}, {"dg-auto"}});

  std::vector<double> own_times;
  std::vector<Leads> leads(entrants.size());
  for (const char* picture : judging_photographs) {
    const std::vector<double> times = time_entrants(race.course(picture, 256), entrants);
    own_times.push_back(times[0]);
    for (std::size_t i = 1; i < times.size(); ++i) leads[i].add(times[i], times[0]);
  }
  const auto best = std::ranges::min_element(leads.begin() + 2, leads.end(), {}, &Leads::median);
  const std::string& rival = entrants[best - leads.begin()].solver;
  const auto arrivals = std::ranges::count_if(own_times, [](double t) { return std::isfinite(t); });
  state.counters = {{"auto_ms", 1e3 * low_median(own_times)},
                    {"arrivals", static_cast<double>(arrivals)},
                    {"dg_auto_ratio", leads[1].median()},
                    {"rival_ratio", best->median()},
                    {"wins", best->count()}};
  state.SetLabel(rival);
  return fmt::format("| {} | {} ({}) | {} | {} | {} |\n", race.name,
                     shown(1e3 * low_median(own_times)), arrivals, leads[1].cell(), best->cell(),
                     std::isinf(best->median()) ? "" : "`" + rival + "`");
}

std::vector<Race> all_races() {
  std::vector<Race> races;
  const auto add_rows = [&](const char* name, Model model, int rows) {
    for (int row = 1; row <= rows; ++row) {
      model.epsilon = std::pow(10.0, -row);
      races.push_back({fmt::format("{}, ε = 1e-{}", name, row), model});
    }
  };
  add_rows("L2", standard_model, 8);
  races.push_back({"L2, a = 0.1, b = 0.2", {.a = 0.1, .b = 0.2}});
  add_rows("L2, exact TV", {.a = 0.13, .b = 0.02, .tv = TvTerm::exact}, 7);
  add_rows("L1, exact TV", {.a = 0.4, .b = 0.2, .fidelity = Fidelity::l1, .tv = TvTerm::exact}, 7);
  const Model filling{.a = 1e-6, .b = 1e-5};
  for (const auto& [name, start] : {std::pair{"random", Start::random},
                                    {"black", Start::black},
                                    {"original", Start::original}}) {
    // Local minima lie further apart than 1e-4 here, so the wider gap says more about speed.
    for (const int digits : {4, 2}) {
      races.push_back({fmt::format("95 % lost, {} start, gap 1e-{}", name, digits), filling, start,
                       std::pow(10.0, -digits)});
    }
  }
  const auto blur = [](const Image& kernel) {
    return [kernel](int side) { return std::make_shared<Blur>(kernel, Shape{side, side}); };
  };
  const auto means = [](int factor) {
    return [factor](int side) {
      return std::make_shared<BlockMeans>(factor, Shape{side / factor, side / factor});
    };
  };
  const auto add = [&](const char* name, const Model& model, const auto& forward, double sigma) {
    races.push_back({.name = name, .model = model, .forward = forward, .sigma = sigma});
  };
  // The weights are near the best for PSNR.
  add("deblur, shake of 19, σ = 0.01", {1.7e-3, 2.5e-4, 1e-4}, blur(shake_kernel(19, 1)), 0.01);
  add("deblur, shake of 27, σ = 0.03", {5.5e-3, 2.7e-3, 1e-4}, blur(shake_kernel(27, 2)), 0.03);
  add("deblur, Gaussian of 2, σ = 0.01", {1e-3, 2e-4, 1e-4}, blur(gaussian_kernel(2)), 0.01);
  add("zoom by 2", {2.5e-4, 7.5e-4, 1e-3}, means(2), 0);
  add("zoom by 4", {6e-5, 1.8e-4, 1e-3}, means(4), 0);
  return races;
}

}  // namespace

void register_races(std::map<int, std::string>& table) {
  int row = 0;
  for (const Race& race : all_races()) {
    const auto run = [race, row = ++row, &table](benchmark::State& state) {
      table[0] =
          "| problem | `auto` (ms) | `dg-auto` | best other | which |\n|---|--:|--:|--:|---|\n";
      while (state.KeepRunning()) table[row] = run_race(race, state);
    };
    benchmark::RegisterBenchmark(("race/" + race.name).c_str(), run)->Iterations(1);
  }
}

}  // namespace elastica::bench
