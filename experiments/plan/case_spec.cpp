#include "experiments/plan/case_spec.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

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

/// Reads a case's files, each brought to the case's size.
class CaseFiles {
 public:
  explicit CaseFiles(const CaseSpec& spec) : spec_(spec) {}

  Image image(const InputFile& file) { return prepare(file, read_image(file.path)); }
  Mask mask(const InputFile& file) { return prepare(file, read_mask(file.path)); }

 private:
  template <class T>
  Grid<T> prepare(const InputFile& file, Grid<T> grid) {
    // A result must never be stored under the hash of bytes that it did not come from.
    if (hash_of(MappedFile(file.path).bytes()) != file.hash) {
      throw InputError(fmt::format("{} changed during the run; run again", file.path.string()));
    }
    const Size size = {grid.rows(), grid.cols()};
    if (!first_size_) first_size_ = size;
    if (size != *first_size_) {
      throw InputError(fmt::format("{} is {}x{}, but the problem's image is {}x{}",
                                   file.path.string(), size.cols, size.rows, first_size_->cols,
                                   first_size_->rows));
    }
    if (!spec_.size) return grid;
    return middle_of(spec_.resize ? scale_to_cover(grid, *spec_.size) : grid, *spec_.size);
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

Image make_start(const CaseSpec& spec, const Problem& problem, const Image& original,
                 CaseFiles& files) {
  if (spec.start_file) return files.image(*spec.start_file);
  if (spec.start == Start::black) return start_from(problem, Image(problem.rows(), problem.cols()));
  if (spec.start == Start::original) return start_from(problem, original);
  if (spec.start == Start::data) return problem.data();
  return random_start(problem, derive_seed(spec.seed, "start"),
                      spec.level ? square_start_amplitude : 1);
}

CaseData load_square(const CaseSpec& spec, int level) {
  CaseFiles files(spec);
  Problem problem = square_problem(level, spec.model);
  Image start = make_start(spec, problem, problem.data(), files);
  require_shape(problem.shape(), start, "the start");
  return {std::move(problem), std::move(start), std::nullopt};
}

CaseData load_pictures(const CaseSpec& spec, const InputFile& image_file) {
  CaseFiles files(spec);
  const Image image = files.image(image_file);
  std::optional<Image> truth;
  if (spec.gaussian_sigma || spec.impulse_fraction || spec.loss) truth = image;
  if (spec.truth) truth = files.image(*spec.truth);
  Mask missing;
  if (spec.mask) missing = files.mask(*spec.mask);
  if (spec.loss)
    missing = random_loss(image.rows(), image.cols(), *spec.loss, derive_seed(spec.seed, "loss"));

  Problem problem(with_noise(image, spec), spec.model, std::move(missing));
  Image start = make_start(spec, problem, truth ? *truth : image, files);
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
  const bool seeded = gaussian_sigma || impulse_fraction || loss || start == Start::random;
  std::string text;
  for (const auto& [name, value] : fields_of(model)) {
    text += name + "=" + std::visit([](const auto& v) { return fmt::to_string(v); }, value) + " ";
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
  CaseData data =
      spec.image ? load_pictures(spec, *spec.image) : load_square(spec, spec.level.value_or(0));
  require_finite(data.start, "the start");
  if (data.truth) require_finite(*data.truth, "the truth");
  if (spec.crop) return cropped(data, *spec.crop);
  return data;
}

}  // namespace elastica::experiments
