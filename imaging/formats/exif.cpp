#include <libexif/exif-data.h>

#include <memory>

#include "imaging/formats/codecs.hpp"

namespace elastica {

int exif_orientation(std::string_view exif) {
  const std::string block = std::string(exif_signature).append(exif);
  const std::unique_ptr<ExifData, void (*)(ExifData*)> data(
      exif_data_new_from_data(as_bytes(block), block.size()), exif_data_unref);
  if (!data) return 1;
  const ExifEntry* entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
  if (!entry || entry->format != EXIF_FORMAT_SHORT || entry->size < 2) return 1;
  return exif_get_short(entry->data, exif_data_get_byte_order(data.get()));
}

}  // namespace elastica
