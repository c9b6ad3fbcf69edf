#include "cli/restore_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>
#include <new>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "cli/interrupt.hpp"
#include "cli/progress_bar.hpp"
#include "imaging/naming_file.hpp"
#include "imaging/text.hpp"

namespace elastica::cli {
namespace {

std::string describe_stack(const StackRestoration& result, std::size_t slices) {
  std::string text = slices > 1 ? fmt::format("{} slices; ", slices) : "";
  if (result.kept_fraction < 1) text += describe(result.choices) + "; ";
  if (result.kept_fraction == 0) return text.substr(0, text.size() - 2);
  return text +
         fmt::format("{:.3g} % transparent or no data, unchanged", 100 * result.kept_fraction);
}

/// Spares the user a long wait for a result that could not be written.
void check_output(const FilePair& pair, std::span<Picture> stack, bool becomes_opaque) {
  std::error_code absent;
  if (equivalent(pair.input, pair.output, absent)) check_replaceable(pair.input, stack);
  std::vector<Image> alphas(becomes_opaque ? stack.size() : 0);
  const auto swap_alphas = [&] {
    for (std::size_t k = 0; k < alphas.size(); ++k) std::swap(alphas[k], stack[k].alpha);
  };
  swap_alphas();
  check_writable(pair.output, stack);
  swap_alphas();
}

void restore_file(const FilePair& pair, std::optional<double> no_data,
                  const ChooseTreatment& choose, ProgressBar& bar) {
  std::vector<Picture> stack = read_marked_stack(pair.input, no_data);
  const Treatment treatment = naming_file(pair.input, [&] { return choose(pair, stack); });
  check_output(pair, stack, treatment.makes_opaque);
  const StackRestoration result = naming_file(pair.input, [&] { return treatment.apply(stack); });
  const WriteReport report = write_stack(pair.output, stack);
  if (report.depth < stack.front().depth) {
    bar.print(fmt::format(
        "{}: rounded to fewer bits{}; write .tif or .npy to keep the full precision",
        pair.output.string(), report.depth < Depth::float32 ? " and clipped to 0..1" : ""));
  }
  if (!report.dropped.empty()) {
    bar.print(fmt::format("{}: dropped {}", pair.output.string(), fmt::join(report.dropped, ", ")));
  }
  bar.clear();
  fmt::print("{} -> {}: {}\n", pair.input.string(), pair.output.string(),
             describe_stack(result, stack.size()));
  std::fflush(stdout);
}

}  // namespace

po::typed_value<double>* optional_number(std::optional<double>& variable) {
  return po::value<double>()->value_name("X")->notifier([&](double value) { variable = value; });
}

void check_sigma_scale(std::optional<double> sigma, const Picture& picture) {
  if (picture.depth >= Depth::float32 || !sigma || *sigma <= 1) return;
  throw InputError(fmt::format("--sigma counts white as 1: for {} levels of 255, give {:.3g}",
                               *sigma, *sigma / 255));
}

void add_no_data_option(po::options_description& description, std::optional<double>& no_data) {
  const auto set = [&no_data](const std::string& text) {
    no_data = parse_real(text);
    if (!no_data) throw InputError(fmt::format("--nodata is '{}'; give a number or nan", text));
  };
  description.add_options()("nodata", po::value<std::string>()->value_name("X")->notifier(set),
                            "pixels with this stored value hold no data (default: the value in a "
                            "TIFF's GDAL tag); NaN always means no data");
}

std::vector<Picture> read_marked_stack(const std::filesystem::path& path,
                                       std::optional<double> no_data) {
  std::vector<Picture> stack = read_stack(path);
  for (Picture& picture : stack) {
    // NaN marks no data in any case, so it leaves the file's own value in force.
    if (no_data && std::isnan(*no_data) && picture.no_data) continue;
    if (!no_data || set_no_data(picture, *no_data) || std::isnan(*no_data)) continue;
    throw InputError(
        fmt::format("{}: its integers cannot be {}; give --nodata as it is stored, such as 255 for "
                    "white in 8 bits",
                    path.string(), *no_data));
  }
  return stack;
}

void add_restore_options(po::options_description& description, RestoreOptions& options,
                         FileOptions& file_options) {
  add_no_data_option(description, file_options.no_data);
  auto add = description.add_options();
  add("strength", po::value(&options.strength)->value_name("X"),
      "above 1 smooths more, and below 1 less (default: 1); it multiplies the automatic weights a "
      "and b");
  add(",a", optional_number(options.a),
      "weight on the length of the picture's level lines (default: automatic)");
  add(",b", optional_number(options.b),
      "weight on their squared curvature (default: automatic); with 0, the model is total "
      "variation");
  add("epsilon", optional_number(options.epsilon),
      "a small number above 0 that smooths the gradient's norm, as sqrt(|gradient|^2 + X) "
      "(default: automatic)");
  add("solver", po::value(&options.solver)->value_name("NAME"),
      "the solver to use (default: auto); 'elastica solvers' lists them");
  add("out-dir", po::value(&file_options.out_dir)->value_name("DIR"),
      "restore several pictures, and write each to DIR under its own name");
  add_threads_option(description, options.threads);
}

std::vector<FilePair> pair_files(const std::vector<std::string>& files, const std::string& out_dir,
                                 const Help& help) {
  if (out_dir.empty()) {
    if (files.size() < 2) refuse_usage(help, "too few files; name the input and the output");
    if (files.size() > 2)
      refuse_usage(help, "too many files; to restore several pictures, give --out-dir");
    return {{files[0], files[1]}};
  }
  if (files.empty()) refuse_usage(help, "too few files; name at least one input");
  std::vector<FilePair> pairs;
  std::map<std::filesystem::path, std::string> sources;
  for (const std::string& input : files) {
    const auto output = out_dir / std::filesystem::path(input).filename();
    std::error_code error;
    if (equivalent(input, output, error)) {
      throw InputError(fmt::format("{} would be overwritten; give another --out-dir", input));
    }
    const auto [earlier, is_new] = sources.emplace(output, input);
    if (earlier->second != input) {
      throw InputError(fmt::format("{} and {} would both be written to {}; rename one",
                                   earlier->second, input, output.string()));
    }
    if (is_new) pairs.push_back({input, output});
  }
  std::error_code error;
  std::filesystem::create_directories(out_dir, error);
  if (error) throw InputError(fmt::format("cannot make {}: {}", out_dir, error.message()));
  return pairs;
}

Exit restore_files(const std::vector<FilePair>& pairs, std::optional<double> no_data,
                   RestoreOptions& options, const ChooseTreatment& choose) {
  ProgressBar bar;
  Exit status = Exit::done;
  std::size_t done = 0;
  std::size_t failures = 0;
  options.progress = [&](double fraction) {
    bar.update((static_cast<double>(done) + fraction) / static_cast<double>(pairs.size()),
               pairs[done].input.filename().string());
    return !interrupted();
  };
  const auto fail = [&](std::string_view message, Exit kind) {
    bar.print(fmt::format("elastica: {}", message));
    status = std::max(status, kind);
    ++failures;
  };
  for (; done < pairs.size(); ++done) {
    if (interrupted()) return Exit::interrupted;
    try {
      restore_file(pairs[done], no_data, choose, bar);
    } catch (const Cancelled&) {
      return Exit::interrupted;
    } catch (const InputError& error) {
      fail(error.what(), Exit::bad_input);
    } catch (const std::runtime_error& error) {
      fail(error.what(), Exit::failed);
    } catch (const std::bad_alloc&) {
      fail(fmt::format(
               "{}: out of memory, and nothing was written; crop or split it, or allow more memory",
               pairs[done].input.string()),
           Exit::failed);
    }
  }
  if (pairs.size() > 1 && failures > 0) {
    bar.print(fmt::format("elastica: {} of {} pictures failed", failures, pairs.size()));
  }
  return status;
}

}  // namespace elastica::cli
