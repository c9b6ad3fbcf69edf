#include "experiments/config/config.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <elastica/error.hpp>

#include "experiments/config/document.hpp"
#include "experiments/config/grammar.hpp"
#include "experiments/config/overrides.hpp"
#include "experiments/config/words.hpp"
#include "imaging/files.hpp"

namespace elastica::experiments {
namespace {

namespace fs = std::filesystem;

void check_run_count(std::size_t runs) {
  if (runs <= max_runs) return;
  throw InputError(fmt::format(
      "the grid has more than the limit of {} runs; shorten its lists or split the config",
      max_runs));
}

Json as_list(const Json& value) { return value.is_array() ? value : Json::array({value}); }

Setting to_setting(const Json& value) {
  if (value.is_number()) return value.get<double>();
  if (value.is_string()) return value.get<std::string>();
  if (value.contains("same_as")) return SameAs{value["same_as"].get<std::string>()};
  return TuningRange{value["tune"][0].get<double>(), value["tune"][1].get<double>()};
}

/// Every point of the grid that `value` spans. Lists add points and keys multiply them.
std::vector<Settings> expand(const Json& value, const std::string& key = "") {
  std::vector<Settings> points;
  if (value.is_array()) {
    for (const Json& element : value) {
      for (Settings& point : expand(element, key)) points.push_back(std::move(point));
      check_run_count(points.size());
    }
    return points;
  }
  points.emplace_back();
  if (!value.is_object() || value.contains("tune") || value.contains("same_as")) {
    points.front().set(key, to_setting(value));
    return points;
  }
  for (const auto& [name, member] : value.items()) {
    const auto axis = expand(member, key.empty() ? name : fmt::format("{}.{}", key, name));
    check_run_count(points.size() * axis.size());
    std::vector<Settings> product;
    for (const Settings& point : points) {
      for (const Settings& step : axis) product.emplace_back(point).update(step);
    }
    points = std::move(product);
  }
  return points;
}

/// `images` with each folder replaced by the images in it.
Json list_images(const Json& images, const fs::path& base, const std::string& key) {
  static const std::vector<std::string> endings = {".png",  ".jpg", ".jpeg", ".tif", ".tiff",
                                                   ".webp", ".bmp", ".pbm",  ".pgm", ".ppm",
                                                   ".pnm",  ".pam", ".pfm",  ".npy"};
  Json files = Json::array();
  for (const Json& image : as_list(images)) {
    const fs::path written = image.get<std::string>();
    std::error_code unreadable;
    if (written.empty() || !fs::is_directory(base / written, unreadable)) {
      files.push_back(image);
      continue;
    }
    std::vector<std::string> found;
    for (const auto& entry : fs::directory_iterator(base / written, unreadable)) {
      const fs::path name = entry.path().filename();
      if (name.string().starts_with('.') || !find_word(name.extension().string(), endings))
        continue;
      found.push_back((written / name).string());
      check_run_count(files.size() + found.size());
    }
    if (found.empty()) {
      throw InputError(
          fmt::format("{}: the folder {} holds no PNG, JPEG, TIFF, WebP, BMP, PNM or .npy file",
                      key, (base / written).string()));
    }
    std::sort(found.begin(), found.end());
    for (const std::string& file : found) files.push_back(file);
  }
  return files;
}

/// Removes a key and returns its value, which is null if there was none.
Json take(Json& object, const char* key) {
  Json value = object.contains(key) ? object[key] : Json();
  object.erase(key);
  return value;
}

/// The top level's object with the problem's own keys over it, which leave the problem.
Json take_merged(Json& problem, const Json& config, const char* key) {
  Json merged = config.value(key, Json::object());
  if (problem.contains(key)) merged.update(take(problem, key));
  return merged;
}

std::vector<Settings> expand_solvers(const Json& solvers, const Json& config) {
  Json list = as_list(solvers);
  for (Json& solver : list) {
    if (config.contains("threads") && !solver.contains("threads"))
      solver["threads"] = config["threads"];
  }
  return expand(list);
}

ProblemGrid expand_problem(Json problem, const Json& config, const fs::path& folder,
                           const std::string& path) {
  ProblemGrid grid;
  grid.path = path;
  const Json solvers =
      problem.contains("solvers") ? take(problem, "solvers") : config.value("solvers", Json());
  if (solvers.is_null()) throw InputError(R"(solvers: missing; give a list like [{"type": ...}])");
  grid.solvers = expand_solvers(solvers, config);
  grid.stop = expand(take_merged(problem, config, "stop")).front();

  if (config.contains("reference") || problem.contains("reference")) {
    Json reference = take_merged(problem, config, "reference");
    if (reference.contains("solvers")) grid.reference_solvers = expand(take(reference, "solvers"));
    grid.reference = expand(reference).front();
  }
  Json tuning = take_merged(problem, config, "tuning");
  if (tuning.contains("solver")) grid.tuning_solver = expand(take(tuning, "solver")).front();
  if (tuning.contains("images"))
    list_images(take(tuning, "images"), folder, "tuning.images").get_to(grid.tuning_images);
  if (tuning.contains("target_psnr"))
    as_list(take(tuning, "target_psnr")).get_to(grid.tuning_psnrs);
  grid.tuning = expand(tuning).front();
  const Json timing =
      problem.contains("timing") ? take(problem, "timing") : config.value("timing", Json());
  if (timing == "shared") grid.timing = Timing::shared;
  if (timing == "off") grid.timing = Timing::off;

  if (problem.contains("image"))
    problem["image"] = list_images(problem["image"], folder, path + ".image");
  problem["seed"] = config.value("seed", Json(1));
  grid.cases = expand(problem);
  return grid;
}

void check_name(const std::string& name) {
  const auto unfit = [](unsigned char c) { return c < ' ' || c == '/' || c == '\\'; };
  constexpr std::size_t longest = 200;
  if (name.empty() || name.size() > longest || name.starts_with('.') ||
      std::any_of(name.begin(), name.end(), unfit)) {
    throw InputError(
        fmt::format("name: {:?} cannot name a folder; give 1 to {} characters, without a slash or "
                    "a leading dot",
                    name.substr(0, longest), longest));
  }
}

void read_words(const Json& object, const char* key, std::vector<std::string>& words) {
  if (object.contains(key)) words = as_list(object[key]).get<std::vector<std::string>>();
}

Json read_checked(const ConfigSource& source, const fs::path& folder, const RunOptions& options) {
  Json document =
      source.text ? parse_document(*source.text) : parse_document(MappedFile(source.file).bytes());
  const Rule grammar = config_grammar(options.solvers);
  if (!document.is_object()) return check_config(document, grammar);

  // An outside solver is added first, for overrides to name, and again if one replaced its list.
  std::set<std::string> added;
  const auto add_outside_solvers = [&] {
    for (const SolverEntry& entry : options.solvers) {
      if (!lists_solver(document, entry.name)) added.insert(entry.name);
      if (added.contains(entry.name)) add_solver(document, entry.name);
    }
  };
  add_outside_solvers();
  if (!options.profile.empty()) apply_profile(document, options.profile, grammar);
  add_outside_solvers();
  for (const std::string& text : options.overrides) apply_override(document, text, folder, grammar);
  add_outside_solvers();
  return check_config(document, grammar);
}

}  // namespace

std::string to_string(Timing timing) {
  return timing == Timing::alone ? "alone" : timing == Timing::shared ? "shared" : "off";
}

Config load_config(const ConfigSource& source, const RunOptions& options) {
  Config config;
  config.file = source.file;
  Json document = read_checked(source, config.folder(), options);
  config.name = document.value("name", source.file.stem().string());
  check_name(config.name);
  config.repetitions = document.value("repetitions", 1);
  config.repetition_seconds = document.value("repetition_seconds", config.repetition_seconds);
  read_words(document, "save", config.save);
  const std::string history = document.value("history", "");
  if (history == "sparse") config.history = HistoryDetail::sparse;
  if (history == "brief") config.history = HistoryDetail::brief;
  if (history == "none") config.history = HistoryDetail::none;
  if (document.contains("table")) {
    Pivot& pivot = config.table.emplace();
    read_words(document["table"], "rows", pivot.rows);
    read_words(document["table"], "columns", pivot.columns);
    read_words(document["table"], "values", pivot.values);
  }

  std::size_t runs = 0;
  const bool several = document["problem"].is_array();
  for (const Json& problem : as_list(document["problem"])) {
    const std::string path =
        several ? fmt::format("problem[{}]", config.problems.size()) : "problem";
    const ProblemGrid& grid =
        config.problems.emplace_back(expand_problem(problem, document, config.folder(), path));
    runs += grid.cases.size() * std::max(grid.solvers.size(), grid.reference_solvers.size());
    check_run_count(runs);
  }

  document["version"] = 1;
  document["name"] = config.name;
  document.erase("profiles");
  config.text = print_document(document);
  return config;
}

}  // namespace elastica::experiments
