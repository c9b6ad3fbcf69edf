#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <elastica/restore_pictures.hpp>

#include "cli/arguments.hpp"

// What the commands that restore pictures share.

namespace elastica::cli {

/// An option whose variable stays empty unless it is given.
po::typed_value<double>* optional_number(std::optional<double>& variable);

/// Throws InputError for a deviation that was plainly given in levels of 255.
void check_sigma_scale(std::optional<double> sigma, const Picture& picture);

struct FileOptions {
  std::string out_dir;
  std::optional<double> no_data;  ///< As the file stores it.
};

void add_no_data_option(po::options_description& description, std::optional<double>& no_data);

void add_restore_options(po::options_description& description, RestoreOptions& options,
                         FileOptions& file_options);

/// All slices, with `no_data`, if given, in place of the file's own value.
std::vector<Picture> read_marked_stack(const std::filesystem::path& path,
                                       std::optional<double> no_data);

struct FilePair {
  std::filesystem::path input;
  std::filesystem::path output;
};

/// `files` is an input and its output or, with a folder, any number of inputs. Makes the folder.
std::vector<FilePair> pair_files(const std::vector<std::string>& files, const std::string& out_dir,
                                 const Help& help);

/// What is to be done to the slices of one file.
struct Treatment {
  std::function<StackRestoration(std::span<Picture>)> apply;
  bool makes_opaque = false;
};

using ChooseTreatment = std::function<Treatment(const FilePair&, std::span<const Picture>)>;

/// Reads, restores and writes each file, prints what was chosen, and goes on past a failure.
/// Sets the progress callback in `options`, which the treatment is to pass on.
Exit restore_files(const std::vector<FilePair>& pairs, std::optional<double> no_data,
                   RestoreOptions& options, const ChooseTreatment& choose);

}  // namespace elastica::cli
