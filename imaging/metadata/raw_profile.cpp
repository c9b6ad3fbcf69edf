#include "imaging/metadata/raw_profile.hpp"

#include <fmt/format.h>

#include <charconv>
#include <sstream>

namespace elastica {

std::optional<RawProfile> parse_raw_profile(const Text& text) {
  if (!text.keyword.starts_with("Raw profile type ")) return std::nullopt;
  std::istringstream words(text.value);
  RawProfile profile;
  std::size_t size = 0;
  // The name has a line of its own, and may be several words.
  std::getline(words >> std::ws, profile.name) >> size;
  for (char digits[2]; words >> digits[0] >> digits[1];) {
    unsigned char byte = 0;
    if (std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2) return std::nullopt;
    profile.bytes += static_cast<char>(byte);
  }
  if (profile.bytes.size() != size) return std::nullopt;
  return profile;
}

std::string raw_profile_text(const RawProfile& profile) {
  constexpr std::size_t bytes_in_line = 36;
  std::string text = fmt::format("\n{}\n{:8}", profile.name, profile.bytes.size());
  for (std::size_t i = 0; i < profile.bytes.size(); ++i) {
    if (i % bytes_in_line == 0) text += '\n';
    text += fmt::format("{:02x}", as_bytes(profile.bytes)[i]);
  }
  return text + '\n';
}

}  // namespace elastica
