#include <gmock/gmock.h>

#include <memory>
#include <string>

#include <elastica/solver_table.hpp>

#include "solvers/continuation/continuation.hpp"

namespace elastica {
namespace {

using testing::HasSubstr;
using testing::Not;

/// A bright bar on grey, with a gap.
Problem broken_bar(int gap) {
  Image bar(24, 40, 0.4);
  Mask missing(24, 40);
  for (int r = 0; r < bar.rows(); ++r) {
    for (int c = 0; c < bar.cols(); ++c) {
      if (r >= 9 && r < 15) bar(r, c) = 0.9;
      missing(r, c) = r >= 4 && r < 20 && c >= 12 && c < 12 + gap ? 1 : 0;
    }
  }
  return {bar, {.a = 0.01, .b = 0.01, .epsilon = 1e-3}, missing};
}

class ReplaceStart : public testing::TestWithParam<std::string> {
 protected:
  static Summary run(const Problem& problem, const Image& start, const char* replace) {
    Parameters keys{{"replace_start", replace}};
    if (!GetParam().ends_with("auto")) keys["continuation"] = "on";
    return solve(problem, *make_solver(GetParam(), keys), start, {.stop = {.max_iterations = 3}});
  }
};

TEST_P(ReplaceStart, TheMessageSaysWhenTheStartIsLost) {
  const Problem problem = broken_bar(14);
  const Summary first = run(problem, random_start(problem, 1), "on");
  EXPECT_THAT(first.message, HasSubstr("used its 3 iterations; the start was replaced"));
  EXPECT_TRUE(first.image == run(problem, random_start(problem, 2), "on").image);
}

TEST_P(ReplaceStart, OffKeepsTheStart) {
  const Problem problem = broken_bar(14);
  const Summary first = run(problem, random_start(problem, 1), "off");
  EXPECT_THAT(first.message, Not(HasSubstr("replaced")));
  EXPECT_LT(first.energy, problem.energy(random_start(problem, 1)));
  EXPECT_FALSE(first.image == run(problem, random_start(problem, 2), "off").image);
}

TEST_P(ReplaceStart, AStartThatBeatsTheFillGivesTheSameRunEitherWay) {
  for (const int gap : {1, 3, 14}) {
    const Problem problem = broken_bar(gap);
    const Image start = solve(problem, *make_solver("auto"), problem.data(), {{60}}).image;
    const Summary on = run(problem, start, "on");
    EXPECT_THAT(on.message, Not(HasSubstr("replaced"))) << gap;
    EXPECT_TRUE(on.image == run(problem, start, "off").image) << gap;
  }
}

TEST(ReplaceStartOnFailure, TheStartStaysAndTheMessageIsTheFailures) {
  struct Failing final : Solver {
    void minimise(const Problem& /*problem*/, Image& /*u*/, Monitor& monitor) const override {
      monitor.stop(Status::failed, "no licence");
    }
  };
  const auto make = [](const Parameters&) { return std::make_unique<Failing>(); };
  const auto solver =
      make_solver(with_continuation({"mine", "", {}, make}), {{"continuation", "on"}});
  const Problem problem = broken_bar(14);
  const Summary summary = solve(problem, *solver, problem.data());
  EXPECT_EQ(summary.message, "no licence");
  EXPECT_TRUE(summary.image == problem.data());
}

INSTANTIATE_TEST_SUITE_P(Solvers, ReplaceStart,
                         testing::Values("auto", "dg-auto", "lbfgs", "halm"));

}  // namespace
}  // namespace elastica
