#include "experiments/plan/inputs.hpp"

#include <new>
#include <stdexcept>

#include <fmt/format.h>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "experiments/hash.hpp"
#include "imaging/files.hpp"

namespace elastica::experiments {

InputFile InputChecker::file(const std::string& written, const std::string& key) {
  const std::filesystem::path path = plan_.config.folder() / written;
  if (!plan_.input_hashes.contains(written)) {
    try {
      if (read_header(path).colour && !key.ends_with(".mask"))
        plan_.notices.push_back(written +
                                " is in colour; experiments use only its brightness (luma)");
      plan_.input_hashes[written] = hash_of(MappedFile(path).bytes());
    } catch (const InputError& error) {
      const char* hint = key.ends_with(".start")
                             ? "a start is data, random, black, original or a file"
                         : key.ends_with(".kernel")
                             ? R"(a kernel is a file, or such as {"type": "gaussian", "sigma": 2})"
                             : "paths are relative to the config";
      std::error_code ignored;
      throw InputError(fmt::format("{}: {}{}", key, error.what(),
                                   exists(path, ignored) ? "" : fmt::format(" ({})", hint)));
    }
  }
  return {path, plan_.input_hashes[written]};
}

InputChecker::Facts InputChecker::try_loading(CaseSpec spec, const std::string& key) {
  // Weights and seeds cannot spoil the data.
  spec.model = {};
  spec.seed = 1;
  const std::string content = spec.key();
  if (const auto known = loaded_.find(content); known != loaded_.end()) return known->second;
  const std::string place =
      spec.image ? key + " with " + spec.image->path.filename().string() : key;
  try {
    if (spec.size) check_size(spec.size->rows, spec.size->cols);
    const CaseData data = load_case(spec);
    return loaded_[content] = {{data.problem.rows(), data.problem.cols()}, data.truth.has_value()};
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", place, error.what()));
  } catch (const std::bad_alloc&) {
    throw std::runtime_error(
        fmt::format("{}: {}: out of memory for the data alone; use a smaller size or more memory",
                    plan_.config.file.string(), place));
  }
}

}  // namespace elastica::experiments
