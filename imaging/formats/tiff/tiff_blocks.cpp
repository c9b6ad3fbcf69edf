#include "imaging/formats/tiff/tiff_blocks.hpp"

#include <algorithm>
#include <vector>

#include "imaging/formats/deflate.hpp"
#include "imaging/formats/jpeg/jpeg_zeros.hpp"
#include "imaging/formats/tiff/tiff_file.hpp"

namespace elastica {
namespace {

/// The bytes of a sample that holds no data.
std::string blank_sample(const Raster& raster) {
  const SampleType type = raster.type.is_half() ? sample_type(Depth::float32) : raster.type;
  double value = raster.no_data.value_or(0);
  if (type.kind != 'f' && !type.holds(value)) value = 0;
  const Picture pixel{.channels = {Image(1, 1, value / type.white())}};
  return std::string(to_raster(pixel, type, -1).bytes());
}

class BlockReader {
 public:
  BlockReader(const CheckedBytes& file, const Directory& directory, const TiffGrid& grid)
      : file_(file),
        position_(directory.position),
        tags_(directory.tags),
        grid_(grid),
        compression_(integer_or(tags_, TIFFTAG_COMPRESSION, COMPRESSION_NONE)),
        offsets_(either(TIFFTAG_TILEOFFSETS, TIFFTAG_STRIPOFFSETS)),
        sizes_(either(TIFFTAG_TILEBYTECOUNTS, TIFFTAG_STRIPBYTECOUNTS)),
        tiff_(file.all, directory.position),
        block_(new unsigned char[grid.block_bytes()]) {
    ask_for_rgb(tiff_);
  }

  /// `shift` is added to the block's position. Returns null if the block was never written.
  const unsigned char* read(const TiffBlock& block, std::uint64_t shift) {
    if (block.index >= offsets_.count()) file_.fail("it lists too few strips or tiles");
    const std::size_t needed = grid_.bytes_of(block);
    const std::uint64_t offset = offsets_.integer(block.index);
    std::uint64_t size = sizes_.integer(block.index);
    if (offset == 0 && size == 0) return nullptr;

    const bool plain = compression_ == COMPRESSION_NONE;
    // Old programs leave out the size of a single strip, or get it wrong.
    if (plain && (size > needed || offsets_.count() == 1 || sizes_.value.empty())) size = needed;
    if (offsets_.count() == 1 && size == 0 && offset < file_.all.size()) {
      size = file_.all.size() - offset;
    }
    if (offset == 0 || size == 0) file_.fail("a strip or tile has no place in the file");
    const std::string_view stored = file_.at(offset + shift, size);
    if (compression_ == COMPRESSION_JPEG) check_jpeg(stored);
    copy_.assign(stored);
    if (compression_ == COMPRESSION_ADOBE_DEFLATE || compression_ == COMPRESSION_DEFLATE) {
      check_and_trim_deflated(needed);
    }
    try {
      decode(tiff_, block, {block_.get(), needed});
    } catch (const InputError&) {
      if (!decode_as_whole_strip(block)) throw;
      tiff_.forget_complaint();
    }
    return block_.get();
  }

 private:
  Tag either(int first, int second) const {
    return tags_.contains(first)    ? tags_.at(first)
           : tags_.contains(second) ? tags_.at(second)
                                    : Tag{};
  }

  std::uint32_t like_in_first_slice(const TiffBlock& block) const {
    return grid_.tiled ? TIFFComputeTile(tiff_.handle(), block.left, block.top, 0, block.plane)
                       : TIFFComputeStrip(tiff_.handle(), block.top, block.plane);
  }

  void ask_for_rgb(const TiffFile& tiff) const {
    if (compression_ == COMPRESSION_JPEG &&
        integer_or(tags_, TIFFTAG_PHOTOMETRIC, 0) == PHOTOMETRIC_YCBCR) {
      tiff.require(TIFFSetField(tiff.handle(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB) == 1);
    }
  }

  /// From `copy_`: libtiff does not know where further slices are, and distrusts long strips.
  void decode(const TiffFile& tiff, const TiffBlock& block, std::span<unsigned char> target) {
    tiff.require(TIFFReadFromUserBuffer(tiff.handle(), like_in_first_slice(block), copy_.data(),
                                        std::ssize(copy_), target.data(), std::ssize(target)) == 1);
  }

  /// The last strip may be coded with as many rows as the others. Some of libtiff's codecs take
  /// that only if they are told that the picture is so long.
  bool decode_as_whole_strip(const TiffBlock& block) {
    const std::uint64_t rows = integer_or(tags_, TIFFTAG_ROWSPERSTRIP, 0);
    const auto own_rows = static_cast<std::uint64_t>(block.rows);
    if (grid_.tiled || rows <= own_rows ||
        rows - own_rows > most_inflated_bytes / grid_.row_bytes()) {
      return false;
    }
    std::vector<unsigned char> whole(rows * grid_.row_bytes());
    try {
      const TiffFile longer(file_.all, position_);
      TIFFSetField(longer.handle(), TIFFTAG_IMAGELENGTH,
                   static_cast<std::uint32_t>(block.top + rows));
      ask_for_rgb(longer);
      decode(longer, block, whole);
    } catch (const InputError&) {
      return false;
    }
    std::copy_n(whole.data(), grid_.bytes_of(block), block_.get());
    return true;
  }

  void check_jpeg(std::string_view stored) const {
    const auto tables = tags_.find(TIFFTAG_JPEGTABLES);
    std::vector<JpegSegment> segments;
    if (tables != tags_.end()) segments = split_jpeg(tables->second.value);
    for (const JpegSegment& segment : split_jpeg(stored)) segments.push_back(segment);
    if (judge_jpeg_zeros(segments) == JpegZeros::hole) file_.fail("a stretch of it is all zeros");
  }

  /// Given a stream that holds more than is needed, libtiff never reaches the checksum, and may
  /// leave the last bytes unset. So it gets one that holds just enough.
  void check_and_trim_deflated(std::size_t needed) {
    const auto apply_fill_order = [&] {
      if (integer_or(tags_, TIFFTAG_FILLORDER, FILLORDER_MSB2LSB) != FILLORDER_LSB2MSB) return;
      TIFFReverseBits(reinterpret_cast<std::uint8_t*>(copy_.data()), std::ssize(copy_));
    };
    apply_fill_order();
    if (inflate_into(copy_, {block_.get(), needed}) != needed) {
      const std::optional<std::string> longer = inflated(copy_, needed);
      if (!longer || longer->size() < needed) {
        file_.fail("a strip or tile does not decompress to what was stored");
      }
      copy_ = deflated(std::string_view(*longer).substr(0, needed));
    }
    apply_fill_order();
  }

  const CheckedBytes& file_;
  std::uint64_t position_;
  const Tags& tags_;
  const TiffGrid& grid_;
  std::uint64_t compression_;
  Tag offsets_;
  Tag sizes_;
  TiffFile tiff_;
  std::unique_ptr<unsigned char[]> block_;
  std::string copy_;
};

}  // namespace

TiffGrid tiff_grid(const Tags& tags, const Raster& raster, const Decoding& decoding) {
  const auto size = [&](int number, std::int64_t fallback) {
    const std::uint64_t value = integer_or(tags, number, fallback);
    if (value == 0) throw InputError("damaged TIFF: its strips, tiles or slices have no size");
    return static_cast<std::int64_t>(std::min<std::uint64_t>(value, max_samples));
  };
  TiffGrid grid{.slices = size(TIFFTAG_IMAGEDEPTH, 1),
                .rows = raster.rows,
                .cols = raster.cols,
                .channels = raster.channels,
                .type = raster.type,
                .planar = integer_or(tags, TIFFTAG_PLANARCONFIG, 1) == PLANARCONFIG_SEPARATE,
                .tiled = tags.contains(TIFFTAG_TILEWIDTH)};
  grid.block_slices = grid.tiled ? size(TIFFTAG_TILEDEPTH, 1) : 1;
  grid.block_rows = grid.tiled ? size(TIFFTAG_TILELENGTH, 0)
                               : std::min(size(TIFFTAG_ROWSPERSTRIP, grid.rows), grid.rows);
  grid.block_cols = grid.tiled ? size(TIFFTAG_TILEWIDTH, 0) : grid.cols;
  Raster block;
  block.set_size(grid.block_rows, grid.block_cols);
  block.channels = grid.together();
  Decoding(decoding).admit(block, grid.block_slices);
  return grid;
}

void read_tiff_blocks(const CheckedBytes& file, const Directory& directory, const TiffGrid& grid,
                      std::span<Raster> slices) {
  BlockReader reader(file, directory, grid);
  const std::string blank = blank_sample(slices.front());
  std::uint64_t slice_bytes = 0;
  bool sparse = false;
  for (std::size_t first = 0; first < slices.size(); first += grid.slices) {
    for (Raster& raster : slices.subspan(first, grid.slices)) raster.allocate();
    grid.for_each_block([&](const TiffBlock& block) {
      const unsigned char* stored = reader.read(block, first * slice_bytes);
      sparse |= stored == nullptr;
      if (first == 0) slice_bytes += grid.bytes_of(block);
      const auto unpack = [&](std::size_t at, unsigned char* target, std::size_t count,
                              int stride) {
        if (stored) return unpack_samples(grid.type, stored + at, count, target, stride);
        for (std::size_t i = 0; i < count; ++i) {
          std::ranges::copy(blank, target + i * stride * blank.size());
        }
      };
      grid.for_each_row(block, &slices[first], unpack);
    });
  }
  // A writer that was interrupted leaves the same gaps, so the user is told.
  if (sparse) slices.front().metadata.skipped.emplace_back("unwritten tiles or strips (now blank)");
}

void render_tiff(const CheckedBytes& file, const Directory& directory, Raster& raster) {
  const TiffFile tiff(file.all, directory.position);
  std::vector<std::uint32_t> pixels(raster.pixels());
  // Asking for the file's own orientation leaves the pixels as they are stored.
  std::uint16_t orientation = ORIENTATION_TOPLEFT;
  TIFFGetField(tiff.handle(), TIFFTAG_ORIENTATION, &orientation);
  tiff.require(TIFFReadRGBAImageOriented(tiff.handle(), raster.cols, raster.rows, pixels.data(),
                                         orientation, 1) == 1);
  raster.allocate();
  unsigned char* target = raster.samples.get();
  for (const std::uint32_t pixel : pixels) {
    *target++ = TIFFGetR(pixel);
    if (!raster.is_colour()) continue;
    *target++ = TIFFGetG(pixel);
    *target++ = TIFFGetB(pixel);
  }
}

}  // namespace elastica
