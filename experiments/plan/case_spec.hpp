#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include <elastica/blur.hpp>
#include <elastica/problem.hpp>

#include "experiments/config/grammar.hpp"
#include "problems/model_fields.hpp"

namespace elastica::experiments {

struct InputFile {
  std::filesystem::path path;
  std::string hash;  ///< Of its bytes.
};

enum class Start { data, random, black, original, file };

/// `name` is one of `start_names`.
Start start_named(const std::string& name);

struct BlurSpec {
  std::optional<InputFile> file;
  std::string shape;  ///< "gaussian", "disc" or "motion", if there is no file.
  double size = 0;    ///< Its sigma, radius or length.
  double angle = 0;
  Boundary boundary = Boundary::reflect;
};

/// All that decides a problem, its data and its start. Light to copy: it holds no pixels.
struct CaseSpec {
  Model model;
  std::optional<int> level;  ///< Of the square, which has no image.
  std::optional<InputFile> image;
  std::optional<InputFile> truth;
  std::optional<InputFile> mask;
  std::optional<InputFile> start_file;
  std::optional<Size> size;
  bool resize = false;
  std::optional<double> gaussian_sigma;
  std::optional<double> impulse_fraction;
  std::optional<double> loss;
  Start start = Start::data;
  std::uint64_t seed = 1;
  std::optional<int> crop;  ///< The side of the middle part to keep, after noise and loss.
  std::optional<BlurSpec> blur;
  std::optional<int> zoom_factor;

  bool has_operator() const { return blur || zoom_factor; }
  bool has_noise() const { return gaussian_sigma || impulse_fraction; }

  /// Equal for two cases only if they are the same. Files count by content, not by name.
  std::string key() const;
};

struct CaseData {
  Problem problem;
  Image start;
  std::optional<Image> truth;
};

/// Reads the files and makes the data. Throws InputError.
CaseData load_case(const CaseSpec& spec);

}  // namespace elastica::experiments
