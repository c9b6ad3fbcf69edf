#include "tests/fuzz/parsers.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <vector>

#include <nlohmann/json.hpp>

#include <elastica/error.hpp>

#include "experiments/config/config.hpp"
#include "experiments/config/document.hpp"
#include "experiments/output/csv.hpp"
#include "experiments/outside/protocol.hpp"
#include "imaging/formats/codecs.hpp"
#include "imaging/metadata/exif.hpp"

namespace elastica::fuzz {
namespace {

void require(bool promise, const char* otherwise) {
  if (!promise) throw std::logic_error(otherwise);
}

/// Empty if the work ends with a refusal.
template <class Refusal = InputError, class Work>
auto unless_refused(const Work& work) -> std::optional<decltype(work())> {
  try {
    return work();
  } catch (const Refusal& refusal) {
    require(*refusal.what() != '\0', "a refusal gives no reason");
    return std::nullopt;
  }
}

/// Else nearly every change to a PNG would get no further than its checksum.
std::string with_png_checksums(std::string bytes) {
  if (!bytes.starts_with("\x89PNG")) return bytes;
  for (std::size_t chunk = 8; chunk + 12 <= bytes.size();) {
    std::size_t length = 0;
    for (int i = 0; i < 4; ++i) length = length << 8 | static_cast<std::uint8_t>(bytes[chunk + i]);
    if (length > bytes.size() - chunk - 12) break;
    const std::uint32_t sum = libdeflate_crc32(0, &bytes[chunk + 4], length + 4);
    for (int i = 0; i < 4; ++i) bytes[chunk + length + 11 - i] = static_cast<char>(sum >> 8 * i);
    chunk += length + 12;
  }
  return bytes;
}

/// Whatever is written of a stack, with its metadata, must open again at the same size.
void write_and_read_back(const std::vector<Picture>& stack) {
  for (const char* extension : {".tif", ".png", ".jpg", ".npy"}) {
    const auto written = unless_refused([&] { return encode_pictures(extension, stack); });
    if (!written) continue;
    const std::vector<Picture> again = decode_pictures(written->bytes);
    require(std::ranges::equal(stack, again,
                               [](const Picture& a, const Picture& b) {
                                 return a.rows() == b.rows() && a.cols() == b.cols();
                               }),
            "a picture was written at another size");
  }
}

bool picture(std::string_view bytes) {
  constexpr std::int64_t most_samples = 1 << 12;
  const std::string file = with_png_checksums(std::string(bytes));
  const std::vector<char> exact(file.begin(), file.end());  // No spare byte hides an overrun.
  const auto stack = unless_refused([&] {
    return decode_pictures({exact.data(), exact.size()}, most_samples);
  });
  if (stack) write_and_read_back(*stack);
  return stack.has_value();
}

bool exif(std::string_view bytes) {
  Raster raster;
  adopt_exif(raster, bytes);
  Metadata copy = raster.metadata;
  take_tags(copy);

  const std::string kept = take_exif(raster.metadata);
  Raster upright;
  adopt_exif(upright, kept);
  require(upright.orientation == 1, "the picture would be turned twice");
  return !kept.empty();
}

bool csv(std::string_view bytes) {
  using namespace experiments;
  const auto table = unless_refused([&] { return from_csv(bytes); });
  if (!table) return false;
  for (std::size_t row = 0; row < table->rows.size(); ++row) {
    for (const std::string& column : table->columns) table->at(row, column);
  }
  const std::string written = to_csv(*table);
  require(from_csv(written).rows.size() <= table->rows.size(), "a cell broke out of its row");
  return true;
}

/// A config lists the folders that it names; those of the fuzzer stay inside one that is not there.
bool leaves_its_folder(const std::string& text) {
  return std::ranges::any_of(std::vector{"\"/", "=/", "..", "\\/", "\\u"},
                             [&](const char* way) { return text.find(way) != std::string::npos; });
}

/// The config as it is saved with the results must load to itself.
bool load(const std::string& text, const RunOptions& options) {
  using experiments::load_config;
  const std::filesystem::path file = "no-such-folder/fuzzed.json";
  const auto loaded = unless_refused([&] { return load_config({file, text}, options); });
  if (!loaded) return false;
  require(load_config({file, loaded->text}, {}).text == loaded->text, "a saved config differs");
  return true;
}

bool config(std::string_view bytes) {
  const auto document = unless_refused([&] { return experiments::parse_document(bytes); });
  if (!document) return false;
  const std::string text = document->dump();
  return !leaves_its_folder(text) &&
         load(text, {.profile = document->contains("profiles") ? "quick" : ""});
}

bool override_of_config(std::string_view bytes) {
  const std::string assignment(bytes);
  return !leaves_its_folder(assignment) && load(R"({
    "problem": {"type": "denoise", "image": "a.png", "a": [0.1, 0.2],
                "noise": {"type": "gaussian", "sigma": 0.1}},
    "solvers": [{"type": "dg", "tau": 0.1}, {"type": "lbfgs", "label": "second"}]})",
                                                {.overrides = {assignment}});
}

bool solver_line(std::string_view bytes) {
  using namespace outside;
  // The JSON library throws at text that is not UTF-8.
  require(!nlohmann::json(output_tail(bytes)).dump().empty(), "a solver's last output is not text");
  const auto request = unless_refused<SolverFault>([&] { return parse_request(bytes); });
  if (!request) return false;
  require(request->seconds.value_or(0) >= 0 && request->energies >= 0 && request->gradients >= 0,
          "a solver may report negative work");
  return true;
}

}  // namespace

const std::map<std::string, Parser>& parsers() {
  static const std::map<std::string, Parser> table = {{"picture", picture},
                                                      {"npy", picture},
                                                      {"tiff", picture},
                                                      {"exif", exif},
                                                      {"csv", csv},
                                                      {"config", config},
                                                      {"override", override_of_config},
                                                      {"solver-line", solver_line}};
  return table;
}

}  // namespace elastica::fuzz
