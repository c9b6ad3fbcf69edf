#include "imaging/formats/samples/raster.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>

#include <elastica/image_io.hpp>

#include "imaging/formats/samples/colour_spaces.hpp"

namespace elastica {
namespace {

/// Calls `action` with a zero of the C++ type that holds such a sample.
template <class Action>
void with_sample(SampleType type, Action action) {
  const std::size_t size = type.bytes();
  if (type.kind == 'f') return size == 4 ? action(float{}) : action(double{});
  const bool is_signed = type.kind == 'i';
  if (size == 1) return is_signed ? action(std::int8_t{}) : action(std::uint8_t{});
  if (size == 2) return is_signed ? action(std::int16_t{}) : action(std::uint16_t{});
  if (size == 4) return is_signed ? action(std::int32_t{}) : action(std::uint32_t{});
  return is_signed ? action(std::int64_t{}) : action(std::uint64_t{});
}

template <class Sample>
Image upright_channel(const Raster& raster, int channel) {
  const int turn = raster.orientation;
  const bool sideways = raster.is_sideways();
  const bool reverse_rows = turn == 3 || turn == 4 || turn == 6 || turn == 7;
  const bool reverse_cols = turn == 2 || turn == 3 || turn == 7 || turn == 8;
  Image image = sideways ? Image(raster.cols, raster.rows) : Image(raster.rows, raster.cols);

  // The steps through the samples that go down and across the upright picture.
  const auto row_step = static_cast<std::ptrdiff_t>(raster.row_bytes());
  const auto col_step = static_cast<std::ptrdiff_t>(raster.channels * sizeof(Sample));
  std::ptrdiff_t down = reverse_rows ? -row_step : row_step;
  std::ptrdiff_t across = reverse_cols ? -col_step : col_step;
  if (sideways) std::swap(down, across);
  const unsigned char* corner = raster.row(reverse_rows ? raster.rows - 1 : 0) +
                                (reverse_cols ? row_step - col_step : 0) + channel * sizeof(Sample);

  const double white = raster.type.white();
  const int band = sideways ? 64 : image.cols();  // So that the rows being read stay in the cache.
  for (int left = 0; left < image.cols(); left += band) {
    const int right = std::min(left + band, image.cols());
    for (int y = 0; y < image.rows(); ++y) {
      double* target = image.row(y);
      for (int x = left; x < right; ++x) {
        Sample sample;
        std::memcpy(&sample, corner + y * down + x * across, sizeof sample);
        target[x] = static_cast<double>(sample) / white;
      }
    }
  }
  return image;
}

template <class Sample>
class Quantiser {
 public:
  explicit Quantiser(SampleType type)
      : white_(type.white()), least_(type.least()), greatest_(type.greatest()) {}

  Sample operator()(double value) const {
    if constexpr (std::is_floating_point_v<Sample>) {
      return static_cast<Sample>(value);
    } else {
      const double level = std::isnan(value) ? 0 : std::clamp(value * white_, least_, greatest_);
      if constexpr (sizeof(Sample) == 8) return static_cast<Sample>(std::round(level));
      return static_cast<Sample>(level + std::copysign(0.5, level));
    }
  }

  /// The neighbour of `sample` that is nearest to `value`.
  Sample beside(Sample sample, double value) const {
    const auto level = static_cast<double>(sample);
    if constexpr (std::is_floating_point_v<Sample>) {
      constexpr Sample far = std::numeric_limits<Sample>::infinity();
      return std::nextafter(sample, value > level ? far : -far);
    } else {
      const bool up = level == least_ || (level != greatest_ && value * white_ > level);
      return static_cast<Sample>(up ? sample + 1 : sample - 1);
    }
  }

 private:
  double white_;
  double least_;
  double greatest_;
};

template <class Sample>
void interleave(std::span<const Image* const> planes, const Picture& picture, Raster& raster) {
  const Quantiser<Sample> quantise(raster.type);
  const bool marked = picture.no_data && !std::isnan(*picture.no_data);
  const double no_data = picture.no_data.value_or(0);
  const Sample mark = quantise(no_data);
  if (picture.no_data) raster.no_data = marked ? static_cast<double>(mark) : no_data;

  const std::size_t step = planes.size() * sizeof(Sample);
  const int cols = raster.cols;
  for (int r = 0; r < raster.rows; ++r) {
    for (std::size_t k = 0; k < planes.size(); ++k) {
      // With one bit, the only other value is no neighbour.
      const bool guarded = marked && planes[k] != &picture.alpha && raster.type.bits > 1;
      const double* values = planes[k]->row(r);
      unsigned char* target = raster.row(r) + k * sizeof(Sample);
      for (int c = 0; c < cols; ++c) {
        Sample sample = quantise(values[c]);
        if (guarded && sample == mark && values[c] != no_data) {
          sample = quantise.beside(sample, values[c]);
        }
        std::memcpy(target + c * step, &sample, sizeof sample);
      }
    }
  }
}

}  // namespace

void Raster::set_size(std::int64_t row_count, std::int64_t col_count) {
  check_size(row_count, col_count);
  rows = static_cast<int>(row_count);
  cols = static_cast<int>(col_count);
}

void Raster::set_channels(int count) {
  channels = count;
  colours = count >= 3 ? 3 : 1;
  alpha = count > colours ? colours : -1;
}

void Raster::allocate() { samples.reset(new unsigned char[rows * row_bytes()]); }

Picture to_picture(Raster raster) {
  Picture picture{.channels = {},
                  .depth = raster.type.depth(),
                  .profile = std::move(raster.profile),
                  .white_is_zero = raster.white_is_zero};
  with_sample(raster.type, [&]<class Sample>(Sample) {
    for (int k = 0; k < raster.channels; ++k) {
      Image& plane = k == raster.alpha    ? picture.alpha
                     : k < raster.colours ? picture.channels.emplace_back()
                                          : picture.bands.emplace_back();
      plane = upright_channel<Sample>(raster, k);
    }
  });
  Metadata& metadata = raster.metadata;
  metadata.stored = raster.type.is_half() ? sample_type(Depth::float32) : raster.type;
  if (metadata.layout.premultiplied) divide_by_alpha(picture);
  if (metadata.layout.lab != Lab::none) lab_to_rgb(picture.channels, metadata);
  if (raster.colours == 4) inks_to_rgb(picture.channels);
  if (raster.orientation >= 2 && raster.orientation <= 8) {
    note_turned_upright(metadata, picture.profile, raster.is_sideways());
  }
  picture.metadata = std::make_shared<const Metadata>(std::move(metadata));
  if (raster.no_data) set_no_data(picture, *raster.no_data);
  return picture;
}

std::vector<Picture> to_pictures(std::vector<Raster> stack) {
  std::vector<Picture> pictures;
  pictures.reserve(stack.size());
  for (Raster& raster : stack) pictures.push_back(to_picture(std::move(raster)));
  return pictures;
}

Raster to_raster(const Picture& picture, SampleType type, int alpha) {
  std::vector<const Image*> planes;
  for (const auto* group : {&picture.channels, &picture.bands}) {
    for (const Image& plane : *group) planes.push_back(&plane);
  }
  if (alpha >= 0) planes.insert(planes.begin() + alpha, &picture.alpha);

  Raster raster;
  raster.set_size(picture.rows(), picture.cols());
  raster.channels = static_cast<int>(planes.size());
  raster.colours = static_cast<int>(picture.channels.size());
  raster.alpha = alpha;
  raster.type = type;
  raster.white_is_zero = picture.white_is_zero;
  raster.profile = picture.profile;
  if (picture.metadata) raster.metadata = *picture.metadata;
  raster.allocate();
  with_sample(type, [&]<class Sample>(Sample) { interleave<Sample>(planes, picture, raster); });
  return raster;
}

}  // namespace elastica
