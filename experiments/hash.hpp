#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace elastica::experiments {

/// XXH128 as 32 hexadecimal digits, as `xxh128sum` prints it.
std::string hash_of(std::string_view bytes);

/// An independent seed for each purpose, so that adding one changes no other.
std::uint64_t derive_seed(std::uint64_t seed, std::string_view purpose);

}  // namespace elastica::experiments
