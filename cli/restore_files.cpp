#include "cli/restore_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <map>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "cli/interrupt.hpp"
#include "cli/progress_bar.hpp"

namespace elastica::cli {
namespace {

std::string describe_choices(const Restoration& result) {
  std::string found;
  if (!result.noise) {
    found = fmt::format("{:.3g} % missing", 100 * result.missing_fraction);
  } else if (*result.noise == Noise::impulse) {
    found = fmt::format("impulse noise on {:.3g} %", 100 * result.missing_fraction);
  } else {
    found = fmt::format("gaussian noise, sigma {:.3g}", result.sigma);
  }
  const Model& model = result.model;
  return fmt::format("{}; a = {:.3g}, b = {:.3g}, epsilon = {:.3g}", found, model.a, model.b,
                     model.epsilon);
}

void restore_file(const FilePair& pair, const RestorePicture& restore, ProgressBar& bar) {
  Picture picture = read_picture(pair.input);
  check_writable(pair.output, picture);
  Restoration result;
  try {
    result = restore(picture);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", pair.input.string(), error.what()));
  }
  picture.channels = std::move(result.channels);
  if (write_picture(pair.output, picture) < picture.depth) {
    bar.print(fmt::format("{}: rounded to fewer bits and clipped to 0..1; .tif or .npy keeps all",
                          pair.output.string()));
  }
  bar.clear();
  fmt::print("{} -> {}: {}\n", pair.input.string(), pair.output.string(), describe_choices(result));
  std::fflush(stdout);
}

}  // namespace

po::typed_value<double>* optional_number(std::optional<double>& variable) {
  return po::value<double>()->value_name("X")->notifier([&](double value) { variable = value; });
}

void add_restore_options(po::options_description& description, RestoreOptions& options,
                         std::string& out_dir) {
  auto add = description.add_options();
  add("strength", po::value(&options.strength)->value_name("X"),
      "multiplies the chosen a and b (default 1); more is smoother");
  add(",a", optional_number(options.a), "weight of the level lines' length");
  add(",b", optional_number(options.b), "weight of their squared curvature; 0 gives TV");
  add("epsilon", optional_number(options.epsilon), "smoothing of |grad u|, above 0");
  add("solver", po::value(&options.solver)->value_name("NAME"),
      "one of 'elastica solvers' (default dg-auto)");
  add("out-dir", po::value(&out_dir)->value_name("DIR"),
      "restore several pictures, each to its own name in DIR");
  add_threads_option(description, options.threads);
}

std::vector<FilePair> pair_files(const std::vector<std::string>& files, const std::string& out_dir,
                                 const Help& help) {
  if (out_dir.empty()) {
    if (files.size() < 2) refuse_usage(help, "too few files");
    if (files.size() > 2) refuse_usage(help, "too many files; for a batch, give --out-dir");
    return {{files[0], files[1]}};
  }
  if (files.empty()) refuse_usage(help, "too few files");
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

Exit restore_files(const std::vector<FilePair>& pairs, RestoreOptions& options,
                   const RestorePicture& restore) {
  ProgressBar bar;
  Exit status = Exit::done;
  std::size_t done = 0;
  std::size_t failures = 0;
  options.progress = [&](double fraction) {
    bar.update((static_cast<double>(done) + fraction) / static_cast<double>(pairs.size()),
               pairs[done].input.filename().string());
    return !interrupted();
  };
  const auto fail = [&](const std::exception& error, Exit kind) {
    bar.print(fmt::format("elastica: {}", error.what()));
    status = std::max(status, kind);
    ++failures;
  };
  for (; done < pairs.size(); ++done) {
    if (interrupted()) return Exit::interrupted;
    try {
      restore_file(pairs[done], restore, bar);
    } catch (const Cancelled&) {
      return Exit::interrupted;
    } catch (const InputError& error) {
      fail(error, Exit::bad_input);
    } catch (const std::runtime_error& error) {
      fail(error, Exit::failed);
    }
  }
  if (pairs.size() > 1 && failures > 0) {
    bar.print(fmt::format("elastica: {} of {} pictures failed", failures, pairs.size()));
  }
  return status;
}

}  // namespace elastica::cli
