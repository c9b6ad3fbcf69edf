#include <elastica/problem.hpp>

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include <elastica/error.hpp>
#include <elastica/simd.hpp>

#include "problems/model_fields.hpp"
#include "tests/problems/samples.hpp"
#include "tests/problems/simd_targets.hpp"

namespace elastica {
namespace {

using namespace samples;

TEST(Energy, EqualsThePlainFormulaOnEveryTargetAndSize) {
  on_every_target([] {
    std::uint64_t seed = 0;
    for (const int rows : {1, 2, 3, 7, 65, 130}) {
      for (const int cols : {1, 2, 3, 7, 8, 9, 17}) {
        for (const Model& model : models()) {
          const Problem problem = random_problem(rows, cols, model, ++seed / 7);
          const Image u = uniform_image(rows, cols, seed + 1000);
          const double energy = problem.energy(u);
          ASSERT_NEAR(energy, plain_energy(problem, u), 1e-14 * energy) << rows << "×" << cols;
          Image gradient;
          ASSERT_EQ(problem.gradient(u, gradient), energy);
        }
      }
    }
  });
}

// Roots are estimated from a part of their argument's bits, so every exponent matters.
TEST(Energy, IsAsAccurateOnAnyScale) {
  on_every_target([] {
    for (int exponent = -400; exponent <= 400; exponent += 7) {
      const double scale = std::ldexp(1.3, exponent);
      Image u = uniform_image(5, 9, exponent + 400);
      for (double& value : u.values()) value *= scale;
      const Problem problem(u, {.b = 1, .epsilon = 1e-3 * scale * scale});
      const auto truth = static_cast<double>(plain_energy(problem, u));
      EXPECT_NEAR(problem.energy(u), truth, 2e-15 * truth) << exponent;
    }
  });
}

TEST(Energy, OfAFlatImageIsItsFidelityPlusRootEpsilon) {
  const Problem problem(Image(5, 9, 0.25), {.a = 0.5, .b = 3, .epsilon = 0.04});
  EXPECT_NEAR(problem.energy(Image(5, 9, 0.75)), 45 * (0.25 + 0.5 * 0.2), 1e-13);
}

TEST(Energy, TargetsCanBeChosen) {
  std::set<std::string> names;
  on_every_target([&] { names.insert(simd_target()); });
  EXPECT_EQ(names.size(), hwy::SupportedAndGeneratedTargets().size());
}

TEST(Gradient, EqualsFiniteDifferences) {
  std::uint64_t seed = 0;
  for (const auto& [rows, cols] : {std::pair{1, 1}, {1, 5}, {6, 1}, {2, 2}, {5, 9}, {66, 2}}) {
    for (const Model& model : models()) {
      if (model.tv == TvTerm::exact) continue;
      const Problem problem = random_problem(rows, cols, model, ++seed / 3);
      const Image u = uniform_image(rows, cols, seed + 1000);
      Image expected = u;
      for (std::size_t i = 0; i < u.size(); ++i) expected[i] = central_difference(problem, u, i);
      // The gradient rounds off the L1 term's kink.
      const double allowed = model.fidelity == Fidelity::l1 ? 1e-5 : 1e-6;
      on_every_target([&] {
        Image gradient;
        problem.gradient(u, gradient);
        EXPECT_LT(max_difference(gradient, expected), allowed) << "seed " << seed;
      });
    }
  }
}

TEST(Gradient, TakesTheChosenTerms) {
  const Problem problem = random_problem(4, 6, models()[0], 1);
  const Image u = uniform_image(4, 6, 9);
  for (int chosen = 0; chosen < 8; ++chosen) {
    const Terms terms{(chosen & 1) != 0, (chosen & 2) != 0, (chosen & 4) != 0};
    Image gradient;
    EXPECT_NEAR(problem.gradient(u, gradient, 1, terms), plain_energy(problem, u, terms), 1e-13);
    EXPECT_NEAR(gradient[8], central_difference(problem, u, 8, terms), 1e-7);
  }
}

TEST(WithAnOperator, EnergyAndGradientAreThePlainFormulas) {
  std::uint64_t seed = 0;
  for (const Shape shape : {Shape{1, 1}, {3, 5}, {6, 2}}) {
    for (const Model& model : models()) {
      const Problem problem = operator_problem(shape, model, ++seed / 2);
      ASSERT_EQ(problem.shape(), shape);
      const Image u = uniform_image(shape.rows, shape.cols, seed + 1000);
      on_every_target([&] {
        Image gradient;
        EXPECT_NEAR(problem.gradient(u, gradient), plain_energy(problem, u), 1e-12);
        EXPECT_NEAR(problem.energy(u), plain_energy(problem, u), 1e-12);
        for (std::size_t i = 0; i < u.size() && model.tv == TvTerm::smooth; ++i) {
          EXPECT_NEAR(gradient[i], central_difference(problem, u, i), 1e-5) << seed;
        }
      });
    }
  }
}

TEST(WithAnOperator, VaryingAProblemKeepsItOrRefuses) {
  const Problem problem = operator_problem({3, 4}, models()[0], 1);
  const Problem varied = problem.with_model(models()[3]);
  const Problem rebuilt = operator_problem({3, 4}, models()[3], 1);
  const Image u = uniform_image(3, 4, 2);
  EXPECT_EQ(varied.energy(u), rebuilt.energy(u));
  EXPECT_EQ(problem.with_data(problem.data(), problem.missing()).energy(u), problem.energy(u));
  EXPECT_THROW(problem.with_data(Image(3, 4), {}), InputError);
  EXPECT_THROW(problem.with_model({.a = -1}), InputError);
}

TEST(DataTerm, ProxIsTheMinimiserByBruteForce) {
  for (const Model& model : {models()[0], models()[3]}) {
    const Problem problem = random_problem(3, 7, model, 1);
    const Image y = uniform_image(3, 7, 5);
    Image z = y;
    problem.data_term().prox(0.2, z.data());
    for (std::size_t i = 0; i < y.size(); ++i) {
      const auto cost = [&](double value) {
        Image moved = z;
        moved[i] = value;
        return (value - y[i]) * (value - y[i]) / 2 + 0.2 * plain_data_term(problem, moved);
      };
      for (const double step : {-1e-6, 1e-6}) EXPECT_GT(cost(z[i] + step), cost(z[i]));
    }
  }
}

TEST(ModelFields, NameEveryMemberOfTheModel) {
  Model model;
  for (const ModelField& field : model_fields()) {
    const FieldValue other =
        field.words.empty() ? FieldValue(0.75) : FieldValue(field.words.back());
    set_field(model, field.name, other);
    EXPECT_EQ(field.get(model), other);
  }
  // With one more member, this line does not compile: add it to `model_fields`, and here.
  const auto [a, b, epsilon, fidelity, tv, spacing] = model;
  EXPECT_EQ(std::tuple(a, b, epsilon, fidelity, tv, spacing),
            std::tuple(0.75, 0.75, 0.75, Fidelity::l1, TvTerm::exact, 0.75));
}

TEST(Gradient, IsBitIdenticalOnAnyThreadCount) {
  const Problem problem = random_problem(300, 21, models()[0], 1);
  const Image u = uniform_image(300, 21, 2);
  Image serial;
  const double energy = problem.gradient(u, serial);
  for (const int threads : {2, 3, 7}) {
    Image gradient;
    EXPECT_EQ(problem.gradient(u, gradient, threads), energy);
    EXPECT_EQ(gradient, serial);
  }
}

TEST(Gradient, DependsOnThe5x5WindowForElasticaAnd7PixelsForTv) {
  for (const double b : {0.0, 0.1}) {
    const Problem problem = random_problem(9, 9, {.a = 0.1, .b = b, .epsilon = 1e-2}, 2);
    Image u = uniform_image(9, 9, 3);
    Image before;
    Image after;
    problem.gradient(u, before);
    u(4, 4) += 0.1;
    problem.gradient(u, after);
    for (int dy = -4; dy <= 4; ++dy) {
      for (int dx = -4; dx <= 4; ++dx) {
        const bool near = std::max(std::abs(dy), std::abs(dx)) <= problem.dependency_radius();
        const bool coupled = near && (b > 0 || dy * dx != 1);
        EXPECT_EQ(before(4 + dy, 4 + dx) != after(4 + dy, 4 + dx), coupled) << dy << " " << dx;
      }
    }
    EXPECT_EQ(problem.dependency_radius(), b > 0 ? 2 : 1);
  }
}

TEST(Square, HasItsMinimumAtBlack) {
  for (const int level : {5, 7}) {
    const Problem problem = square_problem(level, {.a = 1.0 / 16, .epsilon = 0.1});
    EXPECT_NEAR(problem.energy(problem.data()), std::sqrt(0.1) / 16, 1e-16);
    EXPECT_EQ(std::ranges::count(problem.missing().values(), 1), 1 << (2 * level - 2));
  }
}

TEST(Square, LipschitzBoundIsTheSecondDerivativeWhereFlat) {
  const Problem problem = square_problem(3, {.a = 1.0 / 16, .epsilon = 0.1});
  Image u = problem.data();
  u(1, 1) = 1e-7;
  Image gradient;
  problem.gradient(u, gradient);
  EXPECT_NEAR(gradient(1, 1) / 1e-7, problem.coordinate_lipschitz(), 1e-8);
}

TEST(Problem, IgnoresDataUnderTheMaskAndStartsFillOnlyHoles) {
  Image data(2, 2, 0.5);
  Mask missing(2, 2);
  missing(0, 1) = 255;
  data(0, 1) = std::numeric_limits<double>::quiet_NaN();
  const Problem problem(data, {}, missing);
  const Image start = start_from(problem, Image(2, 2, 0.9));
  EXPECT_EQ(start(0, 1), 0.9);
  EXPECT_EQ(problem.energy(start), 0);
  EXPECT_LT(random_start(problem, 1, 0.01)(0, 1), 0.01);
}

TEST(Problem, RefusesBadInput) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const Image data(2, 3);
  for (const Model& model : {Model{.a = -1}, {.b = nan}, {.epsilon = 0}, {.spacing = -1}}) {
    EXPECT_THROW(Problem(data, model), InputError);
  }
  EXPECT_THROW(Problem(Image(), {}), InputError);
  EXPECT_THROW(Problem(Image(1, 1, nan), {}), InputError);
  EXPECT_THROW(Problem(data, {}, Mask(3, 2)), InputError);
  EXPECT_THROW(Problem(data, {}).energy(Image(3, 2)), InputError);
}

}  // namespace
}  // namespace elastica
