#include "experiments/output/manifest.hpp"

#include <algorithm>
#include <ctime>
#include <set>

#include <fmt/chrono.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <elastica/error.hpp>
#include <elastica/threads.hpp>

#include "experiments/config/document.hpp"
#include "experiments/provenance.hpp"
#include "imaging/files.hpp"

namespace elastica::experiments {
namespace {

namespace fs = std::filesystem;

constexpr int manifest_format = 1;

/// As the runs recorded it: those of a cluster were not made on the machine that collects them.
std::string recorded(const std::vector<CaseResult>& results, std::string Outcome::*field) {
  std::set<std::string> values;
  for (const CaseResult& result : results) {
    for (const RunResult& run : result.runs) values.insert(run.outcome().*field);
  }
  values.erase("");
  return fmt::format("{}", fmt::join(values, ", "));
}

/// Results may have moved along with their config, as in a clone, or by themselves.
fs::path locate_config(const fs::path& folder, const Json& json, const Manifest& manifest) {
  const fs::path as_typed = json.at("config_file").get<std::string>();
  const fs::path alongside =
      folder / json.at("config_folder").get<std::string>() / as_typed.filename();
  const auto is_alongside = [&](const auto& input) {
    return exists(alongside.parent_path() / input.first);
  };
  const bool found =
      std::all_of(manifest.input_hashes.begin(), manifest.input_hashes.end(), is_alongside);
  return found ? alongside : as_typed;
}

}  // namespace

void write_manifest(const fs::path& folder, const Plan& plan,
                    const std::vector<CaseResult>& results) {
  Json inputs = Json::array();
  for (const auto& [path, hash] : plan.input_hashes)
    inputs.push_back({{"path", path}, {"xxh128", hash}});
  Json outside = Json::array();
  for (const auto& [name, fingerprint] : plan.outside_fingerprints)
    outside.push_back({{"name", name}, {"fingerprint", fingerprint}});
  const BuildInfo build = build_info();
  const Json manifest = {
      {"format_version", manifest_format},
      {"name", plan.config.name},
      {"config", Json::parse(plan.config.text)},
      {"config_file", plan.config.file.string()},
      {"config_folder", fs::proximate(plan.config.folder(), folder).string()},
      {"profile", plan.profile},
      {"inputs", inputs},
      {"outside_solvers", outside},
      {"version", build.version},
      {"commit", build.commit},
      {"build", build.hash},
      {"compiler", build.compiler},
      {"flags", build.flags},
      {"cpu", recorded(results, &Outcome::cpu)},
      {"simd_target", recorded(results, &Outcome::simd_target)},
      {"machine", recorded(results, &Outcome::machine)},
      {"threads", plan.threads},
      {"cores", available_cores()},
      {"created", fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)))}};
  write_file(folder / manifest_file, print_document(manifest));
}

Manifest read_manifest(const fs::path& folder) {
  const fs::path path = folder / manifest_file;
  const MappedFile file(path);
  try {
    const Json json = parse_document(file.bytes());
    if (json.at("format_version") != manifest_format) {
      throw InputError(
          fmt::format("this release reads format {}; install a later elastica", manifest_format));
    }
    Manifest manifest;
    json.at("name").get_to(manifest.name);
    json.at("build").get_to(manifest.build);
    json.at("simd_target").get_to(manifest.simd_target);
    manifest.cpu = json.value("cpu", "");
    manifest.machine = json.value("machine", "");
    manifest.version = json.value("version", "");
    manifest.commit = json.value("commit", "");
    for (const Json& solver : json.value("outside_solvers", Json::array())) {
      solver.at("fingerprint")
          .get_to(manifest.outside_fingerprints[solver.at("name").get<std::string>()]);
    }
    for (const Json& input : json.at("inputs")) {
      input.at("xxh128").get_to(manifest.input_hashes[input.at("path").get<std::string>()]);
    }
    manifest.config = {locate_config(folder, json, manifest), json.at("config").dump()};
    return manifest;
  } catch (const std::exception& error) {
    throw InputError(
        fmt::format("{} is not a manifest of results: {}", path.string(), error.what()));
  }
}

}  // namespace elastica::experiments
