#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <elastica/picture.hpp>
#include <elastica/restore.hpp>

#include "cli/arguments.hpp"

// What `denoise` and `inpaint` share.

namespace elastica::cli {

/// An option whose variable stays empty unless it is given.
po::typed_value<double>* optional_number(std::optional<double>& variable);

void add_restore_options(po::options_description& description, RestoreOptions& options,
                         std::string& out_dir);

struct FilePair {
  std::filesystem::path input;
  std::filesystem::path output;
};

/// `files` is an input and its output or, with a folder, any number of inputs. Makes the folder.
std::vector<FilePair> pair_files(const std::vector<std::string>& files, const std::string& out_dir,
                                 const Help& help);

/// Gets a picture, whose channels it may take.
using RestorePicture = std::function<Restoration(Picture&)>;

/// Reads, restores and writes each file, prints what was chosen, and goes on past a failure.
/// Sets the progress callback in `options`, which `restore` is to pass on.
Exit restore_files(const std::vector<FilePair>& pairs, RestoreOptions& options,
                   const RestorePicture& restore);

}  // namespace elastica::cli
