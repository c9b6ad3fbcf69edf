#include "imaging/random.hpp"

namespace elastica {

std::uint64_t Random::below(std::uint64_t count) {
  const std::uint64_t biased = -count % count;  // 2^64 mod count
  std::uint64_t draw = engine_();
  while (draw < biased) draw = engine_();
  return draw % count;
}

}  // namespace elastica
