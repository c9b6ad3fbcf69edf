#include "solvers/rivals/parts/tv_prox.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "solvers/rivals/parts/row_pipeline.hpp"
#include "solvers/rivals/parts/vector_ops.hpp"
#include "tests/problems/simd_targets.hpp"
#include "tests/solvers/rival_cases.hpp"

namespace elastica {
namespace {

/// The prox of α (TV + fidelity) by plain projected ascent on its dual: slow, and another
/// algorithm.
class SlowProx {
 public:
  SlowProx(const Problem& problem, bool with_fidelity, double alpha, const Image& y)
      : problem_(problem), with_fidelity_(with_fidelity), alpha_(alpha), y_(y) {}

  Image minimiser() const {
    const double radius = alpha_ * problem_.model().a;
    Image px(y_.rows(), y_.cols());
    Image py = px;
    Image z = y_;
    for (int iteration = 0; iteration < 3000; ++iteration) {
      Image shifted = y_;
      for (int r = 0; r < z.rows(); ++r) {
        for (int c = 0; c < z.cols(); ++c) {
          const int left = std::max(c - 1, 0);
          const int up = std::max(r - 1, 0);
          px(r, c) += (z(r, c) - z(r, left)) / 4.5;
          py(r, c) += (z(r, c) - z(up, c)) / 4.5;
          const double excess = std::max(1.0, std::hypot(px(r, c), py(r, c)) / radius);
          shifted(r, left) += px(r, c) /= excess;
          shifted(up, c) += py(r, c) /= excess;
          shifted(r, c) -= px(r, c) + py(r, c);
        }
      }
      z = with_fidelity_ ? fidelity_step(shifted) : shifted;
    }
    return z;
  }

  Image fidelity_step(Image z) const {
    for (std::size_t i = 0; i < z.size(); ++i) {
      if (!problem_.missing().empty() && problem_.missing()[i]) continue;
      const double g = problem_.data()[i];
      if (problem_.model().fidelity == Fidelity::l2) {
        z[i] = (z[i] + 2 * alpha_ * g) / (1 + 2 * alpha_);
      } else {
        z[i] = g + std::copysign(std::max(std::abs(z[i] - g) - alpha_, 0.0), z[i] - g);
      }
    }
    return z;
  }

  double objective(const Image& z) const {
    return squared_distance(z, y_) / 2 + alpha_ * problem_.energy(z, 1, {with_fidelity_});
  }

 private:
  const Problem& problem_;
  bool with_fidelity_;
  double alpha_;
  const Image& y_;
};

Problem exact_tv_problem(int rows, int cols, Fidelity fidelity, bool holes) {
  return noisy_problem(rows, cols, {.a = 0.2, .fidelity = fidelity, .tv = TvTerm::exact}, holes);
}

// Two plateaus of widths 5 and 8 move towards each other by α a / width, and stay flat.
TEST(TvProx, ShrinksAnEdgeByTheClosedForm) {
  for (const bool across : {false, true}) {
    Image y(across ? 13 : 3, across ? 3 : 13);
    Image expected = y;
    for (int r = 0; r < y.rows(); ++r) {
      for (int c = 0; c < y.cols(); ++c) {
        const bool low = (across ? r : c) < 5;
        y(r, c) = low ? 0.1 : 0.9;
        expected(r, c) = low ? 0.1 + 0.6 / 5 : 0.9 - 0.6 / 8;
      }
    }
    TvProx prox(Problem(y, {.a = 0.2, .tv = TvTerm::exact}), false, 1);
    prox.apply(3, {.gap = 1e-12, .max_iterations = 100'000}, y);
    EXPECT_LT(std::sqrt(squared_distance(y, expected)), 1e-5);
  }
}

TEST(TvProx, MatchesTheSlowProxOnEveryTargetAndItsGapBoundsTheError) {
  const std::vector<std::pair<int, int>> sizes{{1, 1}, {1, 9}, {7, 1}, {2, 2}, {3, 8}, {4, 17}};
  for (const auto& [rows, cols] : sizes) {
    for (const int kind : {0, 1, 2, 3, 4}) {
      const bool with_fidelity = kind > 0;
      const Problem problem =
          exact_tv_problem(rows, cols, kind % 2 ? Fidelity::l1 : Fidelity::l2, kind > 2);
      const Image y = uniform_image(rows, cols, 7);
      const SlowProx slow(problem, with_fidelity, 0.3, y);
      const Image expected = slow.minimiser();

      SCOPED_TRACE(testing::Message() << rows << 'x' << cols << " kind " << kind);
      on_every_target([&] {
        TvProx prox(problem, with_fidelity, 1);
        Image rough = y;
        const double gap = prox.apply(0.3, {.max_iterations = 1}, rough).gap;
        EXPECT_LE(slow.objective(rough) - slow.objective(expected), gap + 1e-14);

        Image fine = y;
        EXPECT_LE(prox.apply(0.3, {.gap = 1e-8, .max_iterations = 100'000}, fine).gap, 1e-8);
        EXPECT_LE(squared_distance(fine, expected) / 2, 1e-8);

        Image pointwise = y;
        problem.data_term().prox(0.3 * problem.model().scale(), pointwise.data());
        EXPECT_LT(squared_distance(pointwise, slow.fidelity_step(y)), 1e-28);
      });
    }
  }
}

TEST(TvProx, AWarmDualSavesIterations) {
  TvProx prox(exact_tv_problem(24, 24, Fidelity::l2, false), false, 1);
  const ProxStop stop{.gap = 1e-4, .max_iterations = 100'000};
  Image first = uniform_image(24, 24, 3);
  Image second = first;
  const int cold = prox.apply(1, stop, first).iterations;
  EXPECT_LT(prox.apply(1, stop, second).iterations, cold / 2);
}

TEST(TvProx, StopsAfterOneRoundWhenInterrupted) {
  TvProx prox(exact_tv_problem(8, 8, Fidelity::l2, false), false, 1);
  Image y = uniform_image(8, 8, 3);
  const ProxStop stop{.max_iterations = 1000, .interrupted = [] { return true; }};
  EXPECT_EQ(prox.apply(1, stop, y).iterations, TvProx::round_length);
}

TEST(RowPipeline, RunsEachStageOnceAfterItsNeighboursAndBeforeTheyAreOverwritten) {
  for (const int threads : {1, 2, 3}) {
    for (const int rows : {1, 2, 7, 8, 9, 16, 17, 24, 31}) {
      std::vector<int> done(rows);
      std::vector<int> faults(rows);
      run_row_pipeline(4, rows, threads, [&](int stage, int row) {
        faults[row] += done[row] != stage;
        // Only the first stage runs beside another thread's rows, and it needs nothing of them.
        const int seen = std::clamp(stage % 2 == 1 ? row - 1 : row + 1, 0, rows - 1);
        faults[row] += stage > 0 && done[seen] != stage && done[seen] != stage + 1;
        ++done[row];
      });
      EXPECT_EQ(done, std::vector<int>(rows, 4));
      EXPECT_EQ(faults, std::vector<int>(rows, 0));
    }
  }
}

}  // namespace
}  // namespace elastica
