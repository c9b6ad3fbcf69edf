#include "experiments/plan/case_spec.hpp"

#include <algorithm>
#include <climits>
#include <utility>

#include <fmt/format.h>

#include <elastica/block_means.hpp>
#include <elastica/degrade.hpp>
#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "experiments/hash.hpp"
#include "experiments/plan/fit.hpp"
#include "imaging/files.hpp"
#include "imaging/resize.hpp"
#include "problems/shape_check.hpp"

namespace elastica::experiments {
namespace {

constexpr double square_start_amplitude = 0.01;

/// A result must never be stored under the hash of bytes that it did not come from.
void require_unchanged(const InputFile& file) {
  if (hash_of(MappedFile(file.path).bytes()) == file.hash) return;
  throw InputError(fmt::format("{} changed during the run; run again", file.path.string()));
}

/// Reads a case's files, each brought to the case's size.
class CaseFiles {
 public:
  explicit CaseFiles(const CaseSpec& spec) : spec_(spec) {}

  Image image(const InputFile& file) { return prepare(file, read_image(file.path), 1); }

  /// One that already has the case's size fits pictures of any size.
  Mask mask(const InputFile& file) {
    Mask missing = read_mask(file.path);
    if (missing.shape() != spec_.size) return prepare(file, std::move(missing), 1);
    require_unchanged(file);
    return missing;
  }

  /// A file of the unknown's size, which is finer than `image` where that is the data of a zoom.
  Image unknown(const InputFile& file) {
    return prepare(file, read_image(file.path),
                   spec_.has_noise() ? 1 : spec_.zoom_factor.value_or(1));
  }

 private:
  template <class T>
  Grid<T> prepare(const InputFile& file, Grid<T> grid, int factor) {
    require_unchanged(file);
    if (!first_size_) first_size_ = grid.shape();
    const auto [rows, cols] = *first_size_;
    if (grid.shape() != Size{factor * rows, factor * cols}) {
      throw InputError(fmt::format(
          "{} is {}x{}, but the problem's image{} is {}x{}", file.path.string(), grid.cols(),
          grid.rows(), factor > 1 ? ", once zoomed," : "", factor * cols, factor * rows));
    }
    if (!spec_.size) return grid;
    return middle_of(spec_.resize ? scale_to_cover(grid, *spec_.size, factor) : grid, *spec_.size,
                     factor);
  }

  const CaseSpec& spec_;
  std::optional<Size> first_size_;
};

Image with_noise(Image image, const CaseSpec& spec) {
  const std::uint64_t seed = derive_seed(spec.seed, "noise");
  if (spec.gaussian_sigma) return add_gaussian_noise(std::move(image), *spec.gaussian_sigma, seed);
  if (spec.impulse_fraction)
    return add_impulse_noise(std::move(image), *spec.impulse_fraction, seed);
  return image;
}

Image make_start(const CaseSpec& spec, const Problem& problem, const Image& original) {
  if (spec.start == Start::black) return start_from(problem, Image(problem.rows(), problem.cols()));
  if (spec.start == Start::original) return start_from(problem, original);
  if (spec.start == Start::data) return data_as_image(problem);
  return random_start(problem, derive_seed(spec.seed, "start"),
                      spec.level ? square_start_amplitude : 1);
}

CaseData load_square(const CaseSpec& spec, int level) {
  CaseFiles files(spec);
  Problem problem = square_problem(level, spec.model);
  Image start =
      spec.start_file ? files.image(*spec.start_file) : make_start(spec, problem, problem.data());
  require_shape(problem.shape(), start, "the start");
  return {std::move(problem), std::move(start), std::nullopt};
}

CaseData load_pictures(const CaseSpec& spec, const InputFile& image_file) {
  CaseFiles files(spec);
  const Image image = files.image(image_file);
  std::optional<Image> truth;
  if (spec.has_noise() || spec.loss) truth = image;
  if (spec.truth) truth = files.image(*spec.truth);
  Mask missing;
  if (spec.mask) missing = files.mask(*spec.mask);
  if (spec.loss)
    missing = random_loss(image.rows(), image.cols(), *spec.loss, derive_seed(spec.seed, "loss"));

  Problem problem(with_noise(image, spec), spec.model, std::move(missing));
  Image start = spec.start_file ? files.image(*spec.start_file)
                                : make_start(spec, problem, truth ? *truth : image);
  return {std::move(problem), std::move(start), std::move(truth)};
}

Image kernel_of(const BlurSpec& blur) {
  if (blur.shape == "gaussian") return gaussian_kernel(blur.size);
  if (blur.shape == "disc") return disc_kernel(blur.size);
  if (!blur.file) return motion_kernel(blur.size, blur.angle);
  require_unchanged(*blur.file);
  return read_kernel(blur.file->path);
}

/// K must fit the crop, so a case with an operator is cropped first. It keeps whole blocks.
CaseData load_with_operator(const CaseSpec& spec, const InputFile& image_file) {
  CaseFiles files(spec);
  const Image image = files.image(image_file);
  const Image kernel = spec.blur ? kernel_of(*spec.blur) : Image();
  const int factor = spec.zoom_factor.value_or(1);
  const int image_factor = spec.has_noise() ? factor : 1;
  const Size whole{image.rows() / image_factor, image.cols() / image_factor};
  if (whole.size() == 0) {
    throw InputError(fmt::format("factor is {}, but the image is only {}x{}; give a smaller one",
                                 factor, image.cols(), image.rows()));
  }
  const int side =
      std::max({spec.crop ? *spec.crop / factor : INT_MAX, kernel.rows(), kernel.cols(), 1});
  const Size kept{std::min(side, whole.rows), std::min(side, whole.cols)};
  const auto part = [&](const Image& grid, int by) {
    return crop(grid, (whole.rows - kept.rows) / 2 * by, (whole.cols - kept.cols) / 2 * by,
                kept.rows * by, kept.cols * by);
  };

  std::shared_ptr<const Operator> forward;
  if (spec.blur) forward = std::make_shared<Blur>(kernel, kept, spec.blur->boundary);
  if (!forward) forward = std::make_shared<BlockMeans>(factor, kept);
  Image data = part(image, image_factor);
  std::optional<Image> truth;
  if (spec.has_noise()) {
    require_finite(data, "the image");
    truth = std::exchange(data, Image(kept.rows, kept.cols));
    forward->apply(truth->data(), data.data(), 1);
  }
  if (spec.truth) truth = part(files.unknown(*spec.truth), factor);

  Problem problem(with_noise(std::move(data), spec), spec.model, {}, std::move(forward));
  Image start = spec.start_file
                    ? part(files.unknown(*spec.start_file), factor)
                    : make_start(spec, problem, truth ? *truth : data_as_image(problem));
  return {std::move(problem), std::move(start), std::move(truth)};
}

CaseData cropped(const CaseData& whole, int side) {
  const Problem& problem = whole.problem;
  const auto middle = [side](const auto& grid) { return centre_crop(grid, side, side); };
  return {problem.with_data(middle(problem.data()), middle(problem.missing())), middle(whole.start),
          whole.truth ? std::optional(middle(*whole.truth)) : std::nullopt};
}

}  // namespace

Start start_named(const std::string& name) {
  const std::vector<std::string> names = start_names();
  return static_cast<Start>(std::find(names.begin(), names.end(), name) - names.begin());
}

std::string CaseSpec::key() const {
  const auto content = [](const std::optional<InputFile>& file) { return file ? file->hash : "-"; };
  const bool seeded = has_noise() || loss || start == Start::random;
  std::string text;
  for (const auto& [name, value] : fields_of(model)) {
    text += name + "=" + std::visit([](const auto& v) { return fmt::to_string(v); }, value) + " ";
  }
  if (zoom_factor) text += fmt::format("factor={} ", *zoom_factor);
  if (blur) {
    text += fmt::format("kernel={},{},{},{} boundary={} ", content(blur->file), blur->shape,
                        blur->size, blur->angle, static_cast<int>(blur->boundary));
  }
  return fmt::format(
      "{}level={} image={} truth={} mask={} start={},{} "
      "size={}x{} resize={} sigma={} impulse={} loss={} seed={} crop={}",
      text, level.value_or(0), content(image), content(truth), content(mask),
      static_cast<int>(start), content(start_file), size.value_or(Size{}).cols,
      size.value_or(Size{}).rows, resize, gaussian_sigma.value_or(-1),
      impulse_fraction.value_or(-1), loss.value_or(-1), seeded ? seed : 0, crop.value_or(0));
}

CaseData load_case(const CaseSpec& spec) {
  CaseData data = spec.has_operator() ? load_with_operator(spec, *spec.image)
                  : spec.image        ? load_pictures(spec, *spec.image)
                                      : load_square(spec, spec.level.value_or(0));
  require_finite(data.start, "the start");
  if (data.truth) require_finite(*data.truth, "the truth");
  if (spec.crop && !spec.has_operator()) return cropped(data, *spec.crop);
  return data;
}

}  // namespace elastica::experiments
