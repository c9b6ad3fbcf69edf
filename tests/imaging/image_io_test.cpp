// Files from other programs, of every kind, are tested in tests/restoration/test_formats.py.

#include <gmock/gmock.h>

#include <elastica/degrade.hpp>
#include <elastica/image_io.hpp>
#include <elastica/metrics.hpp>

#include "imaging/files.hpp"
#include "imaging/formats/raster.hpp"
#include "imaging/random.hpp"
#include "tests/imaging/refusal.hpp"
#include "tests/imaging/scratch_folder.hpp"

namespace elastica {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// Random values that the depth holds exactly. Two or four planes have alpha.
Picture random_picture(int planes, Depth depth) {
  const int bits = depth == Depth::int16 ? 15 : std::min(bits_per_sample(depth), 16);
  const int white = (1 << bits) - (depth < Depth::float32 ? 1 : 0);
  Random random(planes);
  Picture picture{.channels = std::vector<Image>(planes, Image(9, 13)), .depth = depth};
  for (Image& plane : picture.channels) {
    for (double& value : plane.values()) {
      value = static_cast<double>(random.below(white + 1)) / white;
    }
  }
  if (planes % 2 == 0) {
    picture.alpha = picture.channels.back();
    picture.channels.pop_back();
  }
  return picture;
}

void expect_round_trip(const std::string& name, int planes, Depth depth) {
  SCOPED_TRACE(testing::Message() << name << ", " << planes << " x " << bits_per_sample(depth));
  const ScratchFolder folder;
  const Picture picture = random_picture(planes, depth);
  EXPECT_EQ(write_picture(folder / name, picture), depth);
  rename(folder / name, folder / "misnamed.jpg");
  const Picture back = read_picture(folder / "misnamed.jpg");
  EXPECT_EQ(back.channels, picture.channels);
  EXPECT_EQ(back.alpha, picture.alpha);
  EXPECT_EQ(back.depth, depth);
  const ImageHeader header = read_header(folder / "misnamed.jpg");
  EXPECT_EQ(std::tuple(header.rows, header.cols, header.colour), std::tuple(9, 13, planes > 2));
}

TEST(ImageIo, LosslessFormatsKeepEveryDepthAndChannel) {
  using enum Depth;
  for (const Depth depth : {uint1, uint2, uint4}) expect_round_trip("a.png", 1, depth);
  for (int planes = 1; planes <= 4; ++planes) {
    for (const Depth depth : {uint8, uint16}) expect_round_trip("a.PNG", planes, depth);
    for (const Depth depth : {uint8, uint16, int16, float32, float64}) {
      expect_round_trip("a.Tiff", planes, depth);
      expect_round_trip("a.npy", planes, depth);
    }
  }
}

TEST(ImageIo, JpegIsClose) {
  const ScratchFolder folder;
  const Picture picture = random_picture(3, Depth::uint16);
  EXPECT_EQ(write_picture(folder / "a.JPEG", picture), Depth::uint8);
  EXPECT_GT(psnr(read_picture(folder / "a.JPEG").channels, picture.channels), 30);
}

TEST(ImageIo, AnImageIsExactAsNpyAndClippedAsPng) {
  const ScratchFolder folder;
  const Image image = add_gaussian_noise(Image(5, 7), 1, 1);
  write_image(folder / "a.npy", image);
  write_image(folder / "a.png", image);
  EXPECT_EQ(read_image(folder / "a.npy"), image);
  const Image rounded = read_image(folder / "a.png");
  for (std::size_t i = 0; i < image.size(); ++i) {
    EXPECT_NEAR(rounded[i], std::clamp(image[i], 0.0, 1.0), 0.5 / 255);
  }
}

TEST(ImageIo, ColourIsReadAsLuma) {
  const ScratchFolder folder;
  write_picture(folder / "a.npy", {{Image(1, 1, 1.0), Image(1, 1, 0.5), Image(1, 1, 0.25)}});
  EXPECT_NEAR(read_image(folder / "a.npy")[0], 0.299 + 0.587 / 2 + 0.114 / 4, 1e-15);
}

TEST(ImageIo, AFileCutAnywhereIsRefusedOrLosesNoPixel) {
  const ScratchFolder folder;
  for (const std::string name : {"a.png", "a.jpg", "a.tif", "a.npy"}) {
    write_picture(folder / name, random_picture(3, Depth::uint8));
    const Picture whole = read_picture(folder / name);
    for (auto size = file_size(folder / name); size-- > 0;) {
      resize_file(folder / name, size);
      try {
        ASSERT_EQ(read_picture(folder / name).channels, whole.channels) << name << " at " << size;
      } catch (const InputError& error) {
        ASSERT_THAT(error.what(), HasSubstr(size > 8 ? "truncated" : name));
      }
    }
  }
}

TEST(ImageIo, SizesPastTheLimitAreRefusedWithoutOverflow) {
  EXPECT_NO_THROW(check_size(10'000, 10'000));
  EXPECT_THAT(refusal_of([] { check_size(10'000, 10'001); }), HasSubstr("100 megapixels"));
  EXPECT_THROW(check_size(1LL << 32, 1LL << 32), InputError);
  EXPECT_THROW(check_size(0, 5), InputError);
}

TEST(ImageIo, BadOutputNamesAreRefused) {
  const ScratchFolder folder;
  const auto writing = [&](const char* name) {
    return refusal_of([&] { write_picture(folder / name, random_picture(4, Depth::uint8)); });
  };
  EXPECT_THAT(writing("a.gif"), AllOf(HasSubstr("a.gif"), HasSubstr(".png")));
  EXPECT_THAT(writing("a.jpg"), HasSubstr("transparency"));
  EXPECT_THAT(writing("absent/a.png"), HasSubstr("no folder"));
  EXPECT_EQ(folder.file_count(), 0);
}

}  // namespace
}  // namespace elastica
