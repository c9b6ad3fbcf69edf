// tests/python/test_python_splitting.py compares the iterates with the method in dense matrices.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <elastica/solver_table.hpp>

#include "solvers/rivals/planes/diffusion.hpp"
#include "tests/problems/samples.hpp"
#include "tests/problems/simd_targets.hpp"

namespace elastica::planes {
namespace {

Summary split(const Problem& problem, int iterations, int threads = 1) {
  return solve(problem, *make_solver("splitting", {{"step_tolerance", 0.0}}), problem.data(),
               {.stop = {.max_iterations = iterations, .tolerance = 0}, .threads = threads});
}

Image minus_laplacian_times(const Image& x, double t) {
  Image f = x;
  for (int r = 0; r < x.rows(); ++r) {
    for (int c = 0; c < x.cols(); ++c) {
      for (const auto& [down, right] : {std::pair(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
        const double neighbour =
            x(std::clamp(r + down, 0, x.rows() - 1), std::clamp(c + right, 0, x.cols() - 1));
        f(r, c) -= t * (neighbour - x(r, c));
      }
    }
  }
  return f;
}

TEST(SplittingDiffusion, InvertsTheFivePointStencil) {
  on_every_target([] {
    for (const auto& [rows, cols] :
         {std::pair(1, 1), {1, 9}, {9, 1}, {2, 8}, {19, 67}, {34, 130}}) {
      const Image x = samples::uniform_image(rows, cols, 3);
      for (const double t : {0.0, 1e-300, 0.01, 10.0, 1e6}) {
        Plane values(minus_laplacian_times(x, t));
        Diffusion(rows, cols).solve(values, t, 2);
        Image solved(rows, cols);
        values.copy_to(solved);
        EXPECT_LT(samples::max_difference(solved, x), 1e-13 * (1 + t)) << rows << "x" << cols;
      }
    }
  });
}

// Exact TV moves each side of a step, of width w, in by a/(2w). A time step of τ rounds off the
// kink of |∇u|, which tilts each side by τ times the running sum of u − g: under τ a w/2 in all.
TEST(Splitting, TendsToTheClosedFormOfTvOnAStep) {
  on_every_target([] {
    Image step(5, 10);
    Image expected(5, 10);
    for (std::size_t i = 0; i < step.size(); ++i) {
      step[i] = i % 10 < 4 ? 0 : 1;
      expected[i] = i % 10 < 4 ? 0.4 / 8 : 1 - 0.4 / 12;
    }
    for (const double tau : {0.1, 0.01, 0.001}) {
      const auto solver = make_solver("splitting", {{"tau", tau}, {"step_tolerance", 1e-10}});
      const Summary summary =
          solve(Problem(step, {.a = 0.4}), *solver, step, {.stop = {.max_iterations = 20000}});
      EXPECT_EQ(summary.status, Status::converged);
      EXPECT_LT(samples::max_difference(summary.image, expected), tau * 0.4 * 6 / 2);
    }
  });
}

TEST(Splitting, IsNotStoppedByAPauseInV) {
  const Problem problem(samples::noisy_disc(16, 16), {.a = 0.1, .b = 0.2});
  const auto iterations = [&](double tolerance) {
    const StopRule stop{.tolerance = tolerance};
    return solve(problem, *make_solver("splitting"), problem.data(), {.stop = stop}).iterations;
  };
  EXPECT_EQ(iterations(1e-2), iterations(0));
}

TEST(Splitting, AgreesOnEveryTargetAndIsBitIdenticalOnAnyThreads) {
  const Problem problem(samples::noisy_disc(51, 139), {.a = 0.1, .b = 0.2});
  const Image serial = split(problem, 4).image;
  for (const int threads : {2, 3, 7}) EXPECT_TRUE(split(problem, 4, threads).image == serial);
  on_every_target(
      [&] { EXPECT_LT(samples::max_difference(split(problem, 4).image, serial), 1e-9); });
}

TEST(Splitting, HonoursTheSpacing) {
  const Image noisy = samples::noisy_disc(9, 12);
  const Image fine = split(Problem(noisy, {.a = 0.05, .b = 0.01, .spacing = 0.5}), 5).image;
  EXPECT_TRUE(fine == split(Problem(noisy, {.a = 0.1, .b = 0.08}), 5).image);
}

TEST(Splitting, StopsAtOnceOnAFlatImageOfAnyLevel) {
  for (const double level : {0.0, 0.5}) {
    const Problem flat(Image(3, 5, level), {.a = 0.1, .b = 0.1});
    const Summary summary =
        solve(flat, *make_solver("splitting"), flat.data(), {.stop = {.tolerance = 0}});
    EXPECT_EQ(summary.status, Status::converged);
    EXPECT_EQ(summary.iterations, 1);
    EXPECT_LT(samples::max_difference(summary.image, flat.data()), 1e-14);
  }
}

TEST(Splitting, SkipsWhatItWasNotMadeFor) {
  const Image noisy = samples::noisy_disc(4, 4);
  EXPECT_EQ(split(Problem(noisy, {.a = 1, .fidelity = Fidelity::l1}), 1).status, Status::skipped);
  EXPECT_EQ(split(Problem(noisy, {.a = 1}, Mask(4, 4, 1)), 1).status, Status::skipped);
  EXPECT_EQ(split(Problem(noisy, {.a = 1}, Mask(4, 4, 0)), 1).status, Status::max_iterations);
}

}  // namespace
}  // namespace elastica::planes
