#include <elastica/ordering.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include <elastica/error.hpp>
#include <elastica/image.hpp>

namespace elastica {
namespace {

using Pixels = std::vector<Pixel>;

TEST(Ordering, NaturalAndRedBlackGoDownColumns) {
  EXPECT_EQ(pixel_order({Ordering::natural}, 2, 2, 2), (Pixels{{0, 0}, {1, 0}, {0, 1}, {1, 1}}));
  EXPECT_EQ(pixel_order({Ordering::red_black}, 3, 2, 2),
            (Pixels{{0, 0}, {2, 0}, {1, 1}, {1, 0}, {0, 1}, {2, 1}}));
}

TEST(Ordering, BlockTakesSeparatorsOfTheRadiusFirst) {
  const auto columns = [](int radius) {
    std::vector<int> result;
    for (const Pixel pixel : pixel_order({Ordering::block, 2}, 1, 8, radius))
      result.push_back(pixel.col);
    return result;
  };
  EXPECT_EQ(columns(2), (std::vector{3, 4, 0, 1, 2, 5, 6, 7}));
  EXPECT_EQ(columns(1), (std::vector{3, 0, 1, 2, 4, 5, 6, 7}));
}

TEST(Ordering, VisitsEveryPixelOnce) {
  for (const std::string& name : ordering_names()) {
    for (const int cols : {1, 2, 5, 40}) {
      Grid<int> visits(7, cols);
      for (const Pixel pixel : pixel_order({ordering_named(name), 100}, 7, cols, 2)) {
        ++visits(pixel.row, pixel.col);
      }
      EXPECT_EQ(visits, Grid<int>(7, cols, 1)) << name;
    }
  }
  EXPECT_THROW(ordering_named("spiral"), InputError);
}

TEST(Ordering, RandomFollowsItsSeed) {
  const auto order = [](std::uint64_t seed) {
    return pixel_order({Ordering::random, 8, seed}, 6, 6, 2);
  };
  EXPECT_EQ(order(1), order(1));
  EXPECT_NE(order(1), order(2));
}

}  // namespace
}  // namespace elastica
