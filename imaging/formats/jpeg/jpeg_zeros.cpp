#include "imaging/formats/jpeg/jpeg_zeros.hpp"

#include <algorithm>
#include <array>

namespace elastica {
namespace {

constexpr int jpeg_huffman_tables = 0xC4;
constexpr int jpeg_quantisers = 0xDB;
constexpr int jpeg_lossless_frame = 0xC3;
constexpr int jpeg_lossy_frames[] = {0xC0, 0xC1, 0xC2, 0xC9, 0xCA};

/// libjpeg would multiply by it.
bool has_zeroed_quantiser(std::span<const JpegSegment> segments) {
  constexpr std::size_t run = 8;  // No step may be 0, but some encoders let a few be.
  std::array<bool, 16> zeroed{};
  std::array<bool, 16> used{};
  for (const JpegSegment& segment : segments) {
    std::string_view rest = segment.content;
    while (segment.marker == jpeg_quantisers && !rest.empty()) {
      const int kind = as_bytes(rest)[0];
      const std::string_view steps = rest.substr(1, kind >> 4 == 0 ? 64 : 128);
      zeroed[kind & 15] |= steps.find(std::string(run, '\0')) != std::string_view::npos;
      rest.remove_prefix(1 + steps.size());
    }
    if (std::ranges::count(jpeg_lossy_frames, segment.marker) == 0) continue;
    for (std::size_t at = 8; at < rest.size(); at += 3) used[rest[at] & 15] = true;
  }
  for (std::size_t k = 0; k < used.size(); ++k) {
    if (used[k] && zeroed[k]) return true;
  }
  return false;
}

/// For each AC table, whether the code that is all zeros stands for a coefficient.
void note_zero_codes(std::string_view tables, std::array<bool, 16>& codes_a_value) {
  while (tables.size() > 17) {
    std::size_t symbols = 0;
    for (const unsigned char count : tables.substr(1, 16)) symbols += count;
    if (tables[0] >> 4 == 1) codes_a_value[tables[0] & 15] = (tables[17] & 15) != 0;
    tables.remove_prefix(std::min(17 + symbols, tables.size()));
  }
}

/// Those just before a marker are left out: they may be padding, which libjpeg tells by skipping
/// it.
int count_zero_runs(std::string_view scan, std::size_t shortest) {
  const std::string zeros(shortest, '\0');
  int runs = 0;
  for (auto at = scan.find(zeros); at != std::string_view::npos; at = scan.find(zeros, at)) {
    at = scan.find_first_not_of('\0', at);
    if (at == std::string_view::npos) break;
    if (scan[at] != '\xFF' || scan.substr(at + 1).starts_with('\0')) ++runs;
  }
  return runs;
}

JpegZeros judge_scan(const JpegSegment& segment, const std::array<bool, 16>& codes_a_value) {
  const std::string_view header = segment.content;
  if (header.size() < 6) return JpegZeros::ordinary;
  const unsigned char* band = as_bytes(header) + header.size() - 3;
  const bool has_dc = band[0] == 0;
  const bool refines = band[2] >> 4 != 0;
  bool are_values = false;
  for (std::size_t at = 2; band[1] > 0 && at < header.size() - 3; at += 2) {
    are_values |= codes_a_value[header[at] & 15];
  }
  if (has_dc && !are_values) return JpegZeros::ordinary;  // They code a flat stretch.

  constexpr std::size_t whole_block = 32;  // Bytes for 64 coefficients of 4 bits.
  constexpr std::size_t raw_bits = 256;    // A scan that refines sends up to 1000 bits uncoded.
  const int runs = count_zero_runs(segment.scan, refines ? raw_bits : whole_block);
  if (runs == 0) return JpegZeros::ordinary;
  // In a wide band they are blocks with dozens of equal coefficients. Only a pattern computed for
  // the purpose has those, and it would fill the scan, or come again in the next row of blocks.
  constexpr int wide_band = 32;
  const bool is_alone = runs == 1 && segment.scan.find_first_not_of('\0') < whole_block;
  const bool is_hole = are_values && !refines && band[1] - band[0] >= wide_band && is_alone;
  return is_hole ? JpegZeros::hole : JpegZeros::suspect;
}

}  // namespace

JpegZeros judge_jpeg_zeros(std::span<const JpegSegment> segments) {
  if (has_zeroed_quantiser(segments)) return JpegZeros::hole;
  std::array<bool, 16> codes_a_value{true};  // The standard tables, which may be left out.
  JpegZeros worst = JpegZeros::ordinary;
  for (const JpegSegment& segment : segments) {
    const bool is_arithmetic = segment.marker >= 0xC9 && segment.marker <= 0xCF;
    if (is_arithmetic || segment.marker == jpeg_lossless_frame) break;
    if (segment.marker == jpeg_huffman_tables) note_zero_codes(segment.content, codes_a_value);
    if (segment.marker == jpeg_scan) worst = std::max(worst, judge_scan(segment, codes_a_value));
  }
  return worst;
}

}  // namespace elastica
