#include "experiments/config/grammar.hpp"

#include <algorithm>
#include <utility>

#include <elastica/error.hpp>

#include "experiments/config/words.hpp"
#include "problems/model_fields.hpp"

namespace elastica::experiments {
namespace {

constexpr Range above_zero = {};
constexpr Range from_zero = {.includes_low = true};

constexpr Range whole_numbers(double low, double high) {
  return {.low = low, .high = high, .includes_low = true, .includes_high = true, .whole = true};
}

constexpr Range iteration_counts = whole_numbers(0, 1e9);
constexpr Range seeds = whole_numbers(0, 0x1p53 - 1);

Rule number_key(const char* name, const char* description, const Range& range) {
  return {.name = name, .description = description, .kind = Rule::Kind::number, .range = range};
}

Rule choice_key(const char* name, const char* description, std::vector<std::string> choices) {
  return {name, description, Rule::Kind::choice, {}, std::move(choices)};
}

Rule text_key(const char* name, const char* description) { return {name, description}; }

Rule object_key(std::string name, std::string description, std::vector<Rule> members) {
  return {std::move(name), std::move(description), Rule::Kind::object, {}, {}, std::move(members)};
}

Rule typed_key(const char* name, const char* description, std::vector<Rule> types) {
  for (Rule& type : types) {
    type.members.insert(type.members.begin(), choice_key("type", description, {type.name}));
    type.members.front().required = true;
  }
  return {name, description, Rule::Kind::typed, {}, {}, std::move(types)};
}

Rule required(Rule rule) {
  rule.required = true;
  return rule;
}

Rule listable(Rule rule) {
  rule.listable = true;
  return rule;
}

Rule tunable(Rule rule) {
  rule.listable = rule.tunable = true;
  return rule;
}

Rule label_key() { return text_key("label", "The name shown in tables and plots"); }

Rule threads_key() {
  return listable(number_key("threads", "The number of threads that each timed run uses",
                             whole_numbers(1, 1024)));
}

Rule field_key(const ModelField& field) {
  if (!field.words.empty())
    return {field.name, field.description, Rule::Kind::choice, {}, field.words};
  return {field.name, field.description, Rule::Kind::number, {.includes_low = field.may_be_zero}};
}

Rule tuned_at_key() {
  std::vector<Rule> keys;
  for (const ModelField& field : model_fields()) {
    if (field.in_configs && field.words.empty()) keys.push_back(field_key(field));
  }
  keys.push_back(choice_key("start", "The image that the solver starts from", start_names()));
  return object_key("tuned_at", "Tune this solver with these values in place of the problem's own",
                    keys);
}

enum class SolverUse { timed, reference, trial };

Rule solver_type(const SolverEntry& entry, SolverUse use) {
  std::vector<Rule> keys = {label_key()};
  if (use == SolverUse::timed) keys.insert(keys.end(), {threads_key(), tuned_at_key()});
  for (const ParameterSpec& spec : entry.parameters) {
    const bool numeric = spec.choices.empty();
    keys.push_back({.name = spec.name,
                    .description = spec.description,
                    .kind = numeric ? Rule::Kind::number : Rule::Kind::choice,
                    .range = spec.range,
                    .choices = spec.choices,
                    .default_value = spec.default_value,
                    .listable = use != SolverUse::trial,
                    .tunable = numeric && use == SolverUse::timed,
                    .borrowable = numeric && use == SolverUse::timed});
  }
  Rule type = object_key(entry.name, entry.description, std::move(keys));
  if (entry.any_keys) {
    type.other_keys.push_back({.name = "",
                               .description = "",
                               .kind = Rule::Kind::scalar,
                               .range = any_number,
                               .listable = use != SolverUse::trial,
                               .tunable = use == SolverUse::timed,
                               .borrowable = use == SolverUse::timed});
  }
  return type;
}

/// Users could give their own solvers these names before we did. Theirs then takes our place.
bool yields_its_name(const SolverEntry& built_in) { return built_in.name == "halm"; }

Rule solver_key(const char* name, const char* description, SolverUse use,
                const OutsideSolvers& outside) {
  std::vector<Rule> types;
  for (const SolverEntry& entry : solver_table()) {
    const auto replaces_it = [&](const SolverEntry& own) {
      return same_word(own.name, entry.name);
    };
    if (std::ranges::none_of(outside, replaces_it)) types.push_back(solver_type(entry, use));
  }
  for (const SolverEntry& entry : outside) types.push_back(solver_type(entry, use));
  Rule rule = typed_key(name, description, std::move(types));
  rule.listable = use != SolverUse::trial;
  rule.hint = " For a solver of your own, give its file with --solver.";
  return rule;
}

void check_solver_names(const OutsideSolvers& outside) {
  std::vector<std::string> names;
  for (const SolverEntry& entry : solver_table()) {
    if (!yields_its_name(entry)) names.push_back(entry.name);
  }
  for (const SolverEntry& entry : outside) {
    if (const auto taken = find_word(entry.name, names))
      throw InputError("there is already a solver \"" + *taken + "\"; rename yours");
    if (entry.name.empty() || !entry.make) throw InputError("a solver needs a name and a `make`");
    names.push_back(entry.name);
  }
}

Rule stop_key() {
  return object_key(
      "stop", "When to stop a run. It ends as soon as one of these rules is met",
      {number_key("max_iterations", "Stop after this many iterations", iteration_counts),
       number_key("tolerance",
                  "Stop when one iteration changes the energy by less than this fraction of the "
                  "starting energy",
                  from_zero),
       number_key("settle",
                  "Stop when the last quarter of the iterations lowered the energy by at most this "
                  "fraction",
                  from_zero),
       number_key("target",
                  "Stop when the gap is at most this. The gap is (energy - reference energy) / "
                  "reference energy",
                  from_zero),
       number_key("target_psnr",
                  "Stop at this PSNR, in dB. If target is also set, the run does not stop here; "
                  "the time at which it got here is recorded",
                  above_zero),
       number_key("max_seconds", "Stop after this many seconds in the solver", above_zero)});
}

Rule reference_key(const OutsideSolvers& outside) {
  return object_key(
      "reference",
      "How to find the reference energy, the lowest that any run reaches on a case. Long, untimed "
      "runs look for it first",
      {solver_key("solvers", "The solvers that make the long runs", SolverUse::reference, outside),
       number_key("max_iterations", "Stop a long run after this many iterations", iteration_counts),
       number_key("tolerance",
                  "Stop a long run when the last quarter of its iterations lowered the energy by "
                  "at most this fraction",
                  from_zero),
       number_key("energy",
                  "A known minimum. It becomes the reference energy, and no long runs are made",
                  from_zero),
       text_key("source", "A note on how the known minimum was found")});
}

Rule tuning_key(const OutsideSolvers& outside) {
  return object_key(
      "tuning",
      "How to search for the best value of a key that is given as {\"tune\": [low, high]}. Each "
      "value is tried in a short run, called a trial",
      {listable(text_key("images", "Files or folders to tune on, in place of the problem's image")),
       number_key("seed", "The random seed of the trials, in place of the case's seed", seeds),
       number_key("size", "Trials run on a square of at most this many pixels a side",
                  whole_numbers(1, max_side)),
       choice_key("fit", "How a picture is brought to that size", {"crop", "resize"}),
       number_key("target", "The gap that a solver's trials aim at", from_zero),
       listable(number_key("target_psnr", "The PSNR that a solver's trials aim at, for each image",
                           above_zero)),
       number_key("trials", "The most trials for each tuned key", whole_numbers(1, 1000)),
       number_key("max_iterations", "Stop a trial after this many iterations", iteration_counts),
       number_key("max_work",
                  "Stop a trial once it has cost as much as this many gradient evaluations",
                  above_zero),
       number_key("patience",
                  "Drop a trial early if it is this many times slower than the best so far",
                  {.low = 1, .includes_low = true}),
       choice_key("metric", "The measure of picture quality that a, b and epsilon are tuned for",
                  {"ssim", "psnr"}),
       solver_key("solver", "The solver used to tune a, b and epsilon", SolverUse::trial,
                  outside)});
}

/// The keys that a problem may set for itself, in place of the top level's.
std::vector<Rule> method_keys(const OutsideSolvers& outside) {
  return {solver_key("solvers", "The solvers to run", SolverUse::timed, outside), stop_key(),
          reference_key(outside), tuning_key(outside),
          choice_key("timing",
                     "alone times one run at a time. shared times runs side by side. off records "
                     "counts but no seconds",
                     {"alone", "shared", "off"})};
}

std::vector<Rule> operator+(std::vector<Rule> first, const std::vector<Rule>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<Rule> image_keys() {
  constexpr Range fractions = {.high = 1, .includes_low = true, .includes_high = true};
  const Rule sigma = required(listable(
      number_key("sigma", "The standard deviation of the noise, where white is 1", from_zero)));
  const Rule fraction = required(listable(
      number_key("fraction", "The fraction of pixels that the noise replaces", fractions)));
  return {required(listable(text_key("image", "An image file, or a folder of them"))),
          listable(text_key(
              "truth", "A clean picture to measure results against, if image is already damaged")),
          listable({"size",
                    "The size to bring the image to: a number such as 256 for a square, or "
                    "\"640x480\" for width and height",
                    Rule::Kind::size, whole_numbers(1, max_side)}),
          listable(choice_key(
              "fit",
              "How to reach size: crop takes the middle of the image, and resize scales it first",
              {"crop", "resize"})),
          listable(
              typed_key("noise", "The noise to add",
                        {object_key("gaussian", "Gaussian noise, not clipped to 0..1", {sigma}),
                         object_key("impulse", "Salt-and-pepper noise, which sets pixels to 0 or 1",
                                    {fraction})}))};
}

std::vector<Rule> blur_keys() {
  const auto pixels = [](const char* name, const char* description) {
    return required(listable(number_key(name, description, above_zero)));
  };
  Rule kernel = typed_key(
      "kernel", "The blur: a picture or .npy file, or a shape with its size",
      {object_key("gaussian", "A Gaussian blur, cut off at 4 sigma",
                  {pixels("sigma", "Standard deviation, in pixels")}),
       object_key("disc", "A lens out of focus",
                  {pixels("radius", "The radius of the blur, in pixels")}),
       object_key("motion", "Motion along a straight line",
                  {pixels("length", "The length of the motion, in pixels"),
                   listable(number_key("angle", "Degrees, anticlockwise from the horizontal",
                                       any_number))})});
  kernel.or_file = true;
  return {required(listable(kernel)),
          listable(choice_key("boundary",
                              "What lies outside the image: its mirror image (reflect), or its "
                              "opposite side (periodic)",
                              {"reflect", "periodic"}))};
}

Rule problem_key(const OutsideSolvers& outside) {
  std::vector<Rule> common = {label_key()};
  for (const ModelField& field : model_fields()) {
    if (!field.in_configs) continue;
    common.push_back(field.words.empty() ? tunable(field_key(field)) : listable(field_key(field)));
    common.back().required = field.name == "a";
  }
  common.push_back(listable(text_key(
      "start",
      "The image that solvers start from: data, random, black, original, or an image file")));
  common = common + method_keys(outside);
  const std::vector<Rule> holes = {
      listable(text_key("mask", "An image, non-zero where data is missing")),
      listable(number_key("loss", "The fraction of pixels removed at random",
                          {.high = 1, .includes_low = true}))};
  const std::vector<Rule> level = {required(
      listable(number_key("level", "The square has 2^level pixels a side", whole_numbers(2, 12))))};

  const std::vector<Rule> factor = {required(listable(number_key(
      "factor",
      "How many times to enlarge. Each pixel of the data is the mean of a block with this side",
      whole_numbers(1, max_side))))};

  Rule inpaint = object_key("inpaint", "Fill in missing pixels", image_keys() + holes + common);
  inpaint.exactly_one_of = {"mask", "loss"};
  return required(listable(typed_key(
      "problem", "The problems to solve",
      {object_key("denoise", "Remove noise", image_keys() + common), inpaint,
       object_key("deblur", "Undo a known blur", image_keys() + blur_keys() + common),
       object_key("zoom", "Enlarge from the means of blocks", image_keys() + factor + common),
       object_key("square", "Inpaint the middle of a black square", level + common)})));
}

std::vector<Rule> output_keys() {
  Rule save = listable(choice_key("save", "The files to write besides the standard tables",
                                  {"npy", "png", "inputs", "order", "lipschitz"}));
  save.may_be_empty = true;
  return {
      object_key("table", "Also write table.csv, a pivot table of runs.csv",
                 {listable(text_key("rows",
                                    "The columns of runs.csv whose values label the table's rows")),
                  listable(text_key(
                      "columns", "The columns of runs.csv whose values label the table's columns")),
                  listable(text_key(
                      "values", "The columns of runs.csv whose values fill the table's cells"))}),
      save,
      choice_key("history", "How much history.csv records of each run's iterations",
                 {"full", "sparse", "brief", "none"}),
      {"plot", "Settings for the plotting code", Rule::Kind::anything}};
}

}  // namespace

Rule config_grammar(const OutsideSolvers& outside) {
  check_solver_names(outside);
  const std::vector<Rule> head = {
      text_key("$schema", "The path of this schema, for editors. elastica ignores it"),
      number_key("version", "The version of the config format", whole_numbers(1, 1)),
      text_key("name", "The name of the folder that the results go to"),
      text_key("title", "A title for plots and reports"),
      text_key("description", "A description for plots and reports"),
      listable(number_key("seed", "The seed of all random numbers", seeds)),
      threads_key(),
      number_key("repetitions", "How many times to time each run. The median is reported",
                 whole_numbers(1, 1000)),
      number_key("repetition_seconds",
                 "Stop repeating a run once its repeats have taken this many seconds", above_zero),
      {"profiles", "Named sets of changes to this config. --profile NAME applies one",
       Rule::Kind::profiles},
      problem_key(outside)};
  return object_key("config", "An experiment for elastica run",
                    head + method_keys(outside) + output_keys());
}

std::vector<std::string> Rule::member_names() const {
  std::vector<std::string> names;
  names.reserve(members.size());
  for (const Rule& member : members) names.push_back(member.name);
  return names;
}

const Rule* Rule::find_member(const std::string& word) const {
  for (const Rule& member : members) {
    if (same_word(member.name, word)) return &member;
  }
  return nullptr;
}

std::vector<std::string> start_names() { return {"data", "random", "black", "original"}; }

const Rule& config_grammar() {
  static const Rule grammar = config_grammar({});
  return grammar;
}

}  // namespace elastica::experiments
