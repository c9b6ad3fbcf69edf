#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

#include <elastica/custom_energy.hpp>
#include <elastica/error.hpp>
#include <elastica/solver_table.hpp>

#include "solvers/custom/arguments.hpp"
#include "solvers/custom/site_schedule.hpp"
#include "tests/solvers/rival_cases.hpp"

namespace elastica {
namespace {

using testing::HasSubstr;
using testing::Optional;
using testing::ThrowsMessage;

constexpr Ordering every_ordering[]{Ordering::natural, Ordering::red_black, Ordering::random,
                                    Ordering::block, Ordering::colour};

std::vector<double> uniform_values(GridShape shape) {
  const Image image = uniform_image(shape.slices * shape.rows, shape.cols, 5);
  return {image.values().begin(), image.values().end()};
}

/// V = Σ u²/2 + Σ φ(u_i − u_j) over all pairs within `reach`, corners included. φ is not convex.
struct PairEnergy {
  GridShape shape;
  int reach;

  static double phi(double jump) { return std::log1p(20 * jump * jump) / 50; }

  double pairs(const Neighbourhood& u) const {
    double sum = 0;
    const int depth = shape.slices > 1 ? reach : 0;
    for (int z = -depth; z <= depth; ++z) {
      for (int y = -reach; y <= reach; ++y) {
        for (int x = -reach; x <= reach; ++x) {
          if (u.contains(y, x, z)) sum += phi(u(0, 0) - u(y, x, z));
        }
      }
    }
    return sum;
  }

  GridEnergy on_grid() const {
    return {shape, reach, [*this](const Neighbourhood& u, double step) {
              return step * (u(0, 0) + step / 2) + pairs(u.moved(step)) - pairs(u);
            }};
  }

  double operator()(std::span<const double> u) const {
    double sum = 0;
    for (std::size_t i = 0; i < u.size(); ++i) {
      sum += u[i] * u[i] / 2;
      for (std::size_t j = 0; j < i; ++j) {
        const Site p = site_at(i, shape);
        const Site q = site_at(j, shape);
        const int distance =
            std::max({abs(p.row - q.row), abs(p.col - q.col), abs(p.slice - q.slice)});
        if (distance <= reach) sum += phi(u[i] - u[j]);
      }
    }
    return sum;
  }
};

// For V = Σ (u − 1)², the step solves β/τ + 2 (u − 1) + β = 0.
TEST(CustomEnergy, TakesTheClosedFormStepOnAQuadratic) {
  const GridEnergy grid{{1, 2}, 0, [](const Neighbourhood& u, double step) {
                          return step * (2 * (u(0, 0) - 1) + step);
                        }};
  const VectorEnergy vector = [](std::span<const double> u) {
    return (u[0] - 1) * (u[0] - 1) + (u[1] - 1) * (u[1] - 1);
  };
  const DescentOptions options{.tau = 0.25, .root_tolerance = 1e-9, .max_sweeps = 1};
  for (const Descent& result :
       {minimise(grid, {0, 6}, options), minimise(vector, {0, 6}, options)}) {
    EXPECT_NEAR(result.values[0], 0.4, 1e-8);
    EXPECT_NEAR(result.values[1], 4, 1e-8);
    EXPECT_EQ(result.status, Status::max_iterations);
  }
}

TEST(CustomEnergy, SweepsAsTheBuiltInSolverDoesOnTheSameEnergy) {
  const Problem problem = noisy_problem(5, 12, {.a = 0.1, .epsilon = 1e-2});
  const auto local = [&](const Neighbourhood& u) {
    double sum = std::pow(u(0, 0) - problem.data()[u.index()], 2);
    for (const auto& [y, x] : {Pixel{0, 0}, Pixel{0, 1}, Pixel{1, 0}}) {
      if (!u.contains(y, x)) continue;
      sum += 0.1 * std::hypot(u(y, x) - u(y, x - 1), u(y, x) - u(y - 1, x), 0.1);
    }
    return sum;
  };
  const GridEnergy energy{{5, 12}, 1, [&](const Neighbourhood& u, double step) {
                            return local(u.moved(step)) - local(u);
                          }};
  const std::vector<double> start(problem.data().values().begin(), problem.data().values().end());
  for (const std::string ordering : {"natural", "red-black", "random", "block"}) {
    const auto dg = make_solver("dg", {{"tau", 0.3}, {"ordering", ordering}, {"blocks", 3.0}});
    const Image expected =
        solve(problem, *dg, problem.data(), {.stop = {.max_iterations = 1}}).image;
    const Descent result = minimise(
        energy, start, {.tau = 0.3, .order = {ordering_named(ordering), 3}, .max_sweeps = 1});
    for (std::size_t i = 0; i < start.size(); ++i) {
      EXPECT_NEAR(result.values[i], expected[i], 1e-5) << ordering;
    }
  }
}

TEST(CustomEnergy, DissipatesTheSquaredStepOverTauForAnyTau) {
  const PairEnergy whole{{3, 4, 2}, 1};
  const std::vector<double> start = uniform_values(whole.shape);
  for (const double tau : {1e-6, 1e-2, 1.0, 1e3, 1e6}) {
    double before = 0;
    DescentOptions options{.tau = tau, .root_tolerance = 1e-12, .max_sweeps = 2};
    options.callback = [&](const SweepReport& report, std::span<const double> values) {
      const double decrease = before - whole(values);
      EXPECT_GT(decrease, 0);
      EXPECT_NEAR(report.decrease, decrease, 1e-12);
      EXPECT_NEAR(report.squared_step / tau, decrease, 1e-4 * decrease) << tau;
      before -= decrease;
      return true;
    };
    before = whole(start);
    minimise(whole.on_grid(), start, options);
    for (const bool random_directions : {false, true}) {
      before = whole(start);
      options.random_directions = random_directions;
      minimise(whole, start, options);
    }
  }
}

// The oracle updates one site at a time, by hiding all others from the solver.
TEST(CustomEnergy, EqualsOneSiteAtATimeOnAnyNumberOfThreads) {
  for (const PairEnergy& whole : {PairEnergy{{13, 14}, 1}, {{7, 9}, 2}, {{6, 6, 5}, 1}}) {
    const GridEnergy energy = whole.on_grid();
    for (const Ordering ordering : every_ordering) {
      DescentOptions options{.order = {ordering, 3}, .max_sweeps = 1};
      std::vector<double> expected = uniform_values(whole.shape);
      for (const std::size_t index : site_order(options.order, whole.shape, whole.reach)) {
        const Neighbourhood around(expected, whole.shape, site_at(index, whole.shape), whole.reach);
        const GridEnergy one{{1, 1}, 0, [&](const Neighbourhood& /*u*/, double step) {
                               return energy.difference(around, step);
                             }};
        expected[index] = minimise(one, {expected[index]}, options).values[0];
      }
      const Descent serial = minimise(energy, uniform_values(whole.shape), options);
      EXPECT_EQ(serial.values, expected);
      options.threads = 3;
      const Descent threaded = minimise(energy, uniform_values(whole.shape), options);
      EXPECT_EQ(threaded.values, expected);
      EXPECT_EQ(threaded.decrease, serial.decrease);
    }
  }
}

TEST(CustomEnergy, OrdersVisitEachSiteOnceAndColoursAreLevels) {
  const GridShape shape{6, 7, 4};
  std::vector<std::uint32_t> all(shape.size());
  std::iota(all.begin(), all.end(), 0);
  for (const Ordering ordering : every_ordering) {
    EXPECT_THAT(site_order({ordering}, shape, 2), testing::WhenSorted(all));
  }
  EXPECT_EQ(site_levels(site_order({Ordering::colour}, shape, 2), shape, 2).starts.size(), 27 + 1);
}

TEST(CustomEnergy, PassesOnTheSameExceptionFromAnyThread) {
  const GridEnergy energy{{20, 20}, 0, [](const Neighbourhood& u, double /*step*/) {
                            if (u.site().col > 10)
                              throw std::range_error(std::to_string(u.index()));
                            return 0.0;
                          }};
  for (const int threads : {1, 2, 7}) {
    EXPECT_THAT([&] { minimise(energy, std::vector<double>(400), {.threads = threads}); },
                ThrowsMessage<std::range_error>(testing::StrEq("11")));
  }
}

TEST(CustomEnergy, KeepsOutOfForbiddenValuesAndStaysAtAKink) {
  for (const double forbidden : {std::numeric_limits<double>::infinity(), std::nan("")}) {
    const Descent result = minimise(
        [&](std::span<const double> u) { return u[0] < 2 ? forbidden : u[0] + std::abs(u[1]); },
        {5, 0}, {.tau = 100});
    EXPECT_GE(result.values[0], 2);
    EXPECT_NEAR(result.values[0], 2, 1e-6);
    EXPECT_EQ(result.values[1], 0);
    EXPECT_EQ(result.status, Status::converged);
  }
}

TEST(CustomEnergy, SaysWhyItStopped) {
  const VectorEnergy unbounded = [](std::span<const double> u) { return -std::exp(u[0] * u[0]); };
  EXPECT_EQ(minimise(unbounded, {1}).status, Status::failed);
  const Descent cancelled =
      minimise([](std::span<const double> u) { return u[0]; }, {1},
               {.callback = [](const SweepReport& report, auto) { return report.sweep < 3; }});
  EXPECT_EQ(cancelled.status, Status::cancelled);
  EXPECT_EQ(cancelled.sweeps, 3);
}

TEST(CustomEnergy, FindsARadiusThatIsTooSmall) {
  GridEnergy energy = PairEnergy{{5, 6, 4}, 3}.on_grid();
  const std::vector<double> values = uniform_values(energy.shape);
  EXPECT_EQ(check_radius(energy, values), std::nullopt);
  energy.radius = 1;
  EXPECT_THAT(check_radius(energy, values),
              Optional(HasSubstr("its radius is 1; declare a radius of at least 3")));
  EXPECT_THAT([&] { minimise(energy, values, {.threads = 2}); },
              ThrowsMessage<InputError>(HasSubstr("its radius is 1")));

  energy.difference = [](const Neighbourhood& u, double step) {
    return u.site() == Site{4, 2, 1} && step < -0.5 ? u(0, 0, 2) : 0;
  };
  EXPECT_THAT(check_radius(energy, values), Optional(HasSubstr("row 4, column 2, slice 1")));
}

TEST(CustomEnergy, FindsTermsThatWereLeftOut) {
  const PairEnergy whole{{5, 4}, 2};
  const std::vector<double> values = uniform_values(whole.shape);
  EXPECT_EQ(check_difference(whole.on_grid(), whole, values), std::nullopt);
  EXPECT_THAT(check_difference(PairEnergy{whole.shape, 1}.on_grid(), whole, values),
              Optional(HasSubstr("every term")));
}

TEST(CustomEnergy, NamesABadArgument) {
  const GridEnergy good = PairEnergy{{1, 2}, 1}.on_grid();
  const auto refused = [](const GridEnergy& energy, const std::vector<double>& start,
                          const DescentOptions& options, const char* words) {
    EXPECT_THAT([&] { minimise(energy, start, options); },
                ThrowsMessage<InputError>(HasSubstr(words)));
  };
  refused(good, {1, 2, 3}, {}, "needs 2 values, not 3");
  refused(good, {1, std::nan("")}, {}, "index 1");
  refused(good, {1, 2}, {.tau = 0}, "tau");
  refused(good, {1, 2}, {.threads = 0}, "threads");
  refused({good.shape, -1, good.difference}, {1, 2}, {}, "radius");
  refused({good.shape, 1, nullptr}, {1, 2}, {}, "difference");
  refused({{1 << 20, 1 << 20, 1 << 24}, 1, good.difference}, {}, {}, "2^30");
}

}  // namespace
}  // namespace elastica
