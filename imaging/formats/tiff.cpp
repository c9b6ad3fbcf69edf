#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "imaging/formats/codecs.hpp"
#include "imaging/formats/number_type.hpp"
#include "imaging/formats/tiff_file.hpp"

namespace elastica {
namespace {

NumberType tiff_number_type(const TiffFile& file) {
  const int bits = file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  const int bytes = bits % 8 == 0 ? bits / 8 : 0;
  switch (file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT)) {
    case SAMPLEFORMAT_UINT:
    case SAMPLEFORMAT_VOID:
      return {'u', bytes};
    case SAMPLEFORMAT_INT:
      return {'i', bytes};
    case SAMPLEFORMAT_IEEEFP:
      return {'f', bytes};
    default:
      return {'?', bytes};
  }
}

/// What the first sample after the colours is, or -1 if there is none.
int first_extra_sample(const TiffFile& file) {
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  TIFFGetFieldDefaulted(file.handle(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
  return count > 0 ? kinds[0] : -1;
}

/// Reads grey or RGB samples as they are stored: in strips or tiles, interleaved or in planes.
void read_tiff_blocks(const TiffFile& file, NumberType type, Raster& raster) {
  TIFF* tiff = file.handle();
  const bool tiled = TIFFIsTiled(tiff);
  const bool planar = file.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  const std::int64_t width = tiled ? file.field<std::uint32_t>(TIFFTAG_TILEWIDTH) : raster.cols;
  const std::int64_t height =
      tiled ? file.field<std::uint32_t>(TIFFTAG_TILELENGTH)
            : std::min<std::int64_t>(file.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), raster.rows);
  check_size(height, width);
  const std::int64_t stride = planar ? 1 : file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  const int together = planar ? 1 : raster.channels;
  const tmsize_t size = width * height * stride * type.bytes;
  const auto block = std::make_unique_for_overwrite<unsigned char[]>(size);
  const std::size_t step = raster.sample_bytes();

  const auto read_block = [&](std::int64_t top, std::int64_t left, int plane) {
    const std::int64_t rows = std::min(height, raster.rows - top);
    const std::int64_t cols = std::min(width, raster.cols - left);
    const tmsize_t got =
        tiled ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, left, top, 0, plane), block.get(),
                                    size)
              : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, plane), block.get(), size);
    file.require(got >= size / height * rows);
    for (std::int64_t r = 0; r < rows; ++r) {
      unsigned char* row = raster.row(static_cast<int>(top + r));
      for (std::int64_t c = 0; c < cols; ++c) {
        for (int k = 0; k < together; ++k) {
          type.convert(&block[((r * width + c) * stride + k) * type.bytes],
                       row + ((left + c) * raster.channels + plane + k) * step);
        }
      }
    }
  };
  for (int plane = 0; plane < raster.channels; plane += together) {
    for (std::int64_t top = 0; top < raster.rows; top += height) {
      for (std::int64_t left = 0; left < raster.cols; left += width) read_block(top, left, plane);
    }
  }
}

/// Has libtiff render the other kinds at 8 bits: bilevel, palette, YCbCr, CMYK and so on.
void render_tiff(const TiffFile& file, Raster& raster) {
  const std::size_t count = static_cast<std::size_t>(raster.rows) * raster.cols;
  const auto pixels = std::make_unique_for_overwrite<std::uint32_t[]>(count);
  // Asking for the file's own orientation leaves the pixels as they are stored.
  file.require(TIFFReadRGBAImageOriented(file.handle(), raster.cols, raster.rows, pixels.get(),
                                         raster.orientation, 1));
  unsigned char* target = raster.samples.get();
  for (const std::uint32_t pixel : std::span(pixels.get(), count)) {
    *target++ = TIFFGetR(pixel);
    if (!raster.is_colour()) continue;
    *target++ = TIFFGetG(pixel);
    *target++ = TIFFGetB(pixel);
  }
}

}  // namespace

Raster decode_tiff(std::string_view bytes, Decode extent) {
  const TiffFile file(bytes);
  Raster raster;
  raster.set_size(file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                  file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH));
  raster.orientation = file.field<std::uint16_t>(TIFFTAG_ORIENTATION);

  const int photometric = file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  const bool grey = photometric == PHOTOMETRIC_MINISBLACK || photometric == PHOTOMETRIC_MINISWHITE;
  const NumberType type = tiff_number_type(file);
  const bool plain = type.is_known() && (grey || photometric == PHOTOMETRIC_RGB);
  raster.channels = grey ? 1 : 3;
  if (plain) {
    const int extra = file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL) - raster.channels;
    if (extra < 0 || extra > 1) {
      throw InputError("the TIFF's samples are not grey or RGB, with or without alpha");
    }
    raster.channels += extra;
    raster.depth = type.depth();
    raster.inverted = photometric == PHOTOMETRIC_MINISWHITE;
    raster.premultiplied = extra == 1 && first_extra_sample(file) == EXTRASAMPLE_ASSOCALPHA;
  }
  std::uint32_t icc_size = 0;
  const void* icc = nullptr;
  if (photometric != PHOTOMETRIC_SEPARATED &&
      TIFFGetField(file.handle(), TIFFTAG_ICCPROFILE, &icc_size, &icc)) {
    raster.profile.icc = as_text(icc, icc_size);
  }
  if (extent == Decode::header) return raster;

  raster.allocate();
  if (plain) {
    read_tiff_blocks(file, type, raster);
  } else {
    render_tiff(file, raster);
  }
  // A preview is harmless to drop; the other pages of a stack are not.
  if (TIFFReadDirectory(file.handle()) &&
      !(file.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK))) {
    throw InputError("the TIFF has several pages; save each as a file of its own");
  }
  return raster;
}

std::string encode_tiff(const Raster& raster) {
  TiffFile file;
  TIFF* tiff = file.handle();
  const auto set = [&](ttag_t tag, auto... values) {
    file.require(TIFFSetField(tiff, tag, values...));
  };
  const char kind = number_type(raster.depth).kind;
  set(TIFFTAG_IMAGELENGTH, raster.rows);
  set(TIFFTAG_IMAGEWIDTH, raster.cols);
  set(TIFFTAG_SAMPLESPERPIXEL, raster.channels);
  set(TIFFTAG_BITSPERSAMPLE, bits_per_sample(raster.depth));
  set(TIFFTAG_SAMPLEFORMAT, kind == 'f'   ? SAMPLEFORMAT_IEEEFP
                            : kind == 'i' ? SAMPLEFORMAT_INT
                                          : SAMPLEFORMAT_UINT);
  set(TIFFTAG_PHOTOMETRIC, raster.is_colour() ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
  set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  set(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
  set(TIFFTAG_ROWSPERSTRIP, TIFFDefaultStripSize(tiff, 0));
  const std::uint16_t alpha = EXTRASAMPLE_UNASSALPHA;
  if (raster.has_alpha()) set(TIFFTAG_EXTRASAMPLES, 1, &alpha);
  const std::string& icc = raster.profile.icc;
  if (!icc.empty()) set(TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(icc.size()), icc.data());
  for (int r = 0; r < raster.rows; ++r) {
    file.require(TIFFWriteScanline(tiff, raster.row(r), r, 0) == 1);
  }
  return file.finish();
}

}  // namespace elastica
