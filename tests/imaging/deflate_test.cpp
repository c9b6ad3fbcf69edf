#include "imaging/formats/deflate.hpp"

#include <gtest/gtest.h>

#include "imaging/random.hpp"

namespace elastica {
namespace {

template <class Draw>
std::string drawn_bytes(std::size_t size, Draw draw) {
  std::string bytes(size, '\0');
  for (char& byte : bytes) byte = static_cast<char>(draw());
  return bytes;
}

TEST(Deflate, ComesCloseToTheEntropyOfNoiseAndFindsRepeats) {
  Random random(2);
  const std::string noise = drawn_bytes(1'000'000, [&] { return random.below(16); });
  EXPECT_LT(deflated(noise).size(), 550'000);
  EXPECT_TRUE(inflated(deflated(noise)) == noise);

  std::string pattern;
  while (pattern.size() < noise.size()) pattern += noise.substr(0, 100);
  EXPECT_LT(deflated(pattern).size(), 20'000);
  EXPECT_TRUE(inflated(deflated(pattern)) == pattern);
}

}  // namespace
}  // namespace elastica
