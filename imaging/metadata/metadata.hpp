#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <elastica/picture.hpp>

#include "imaging/formats/samples/sample_type.hpp"
#include "imaging/metadata/tags.hpp"

// A reader puts here all that it finds beside the pixels. A writer takes out of a copy what its
// format can hold, and `name_leftovers` names the rest, so nothing is dropped without a word.

namespace elastica {

struct Resolution {
  double x = 1;  ///< Pixels in a unit.
  double y = 1;
  int unit = RESUNIT_NONE;  ///< As in TIFF. With none, only the pixels' shape is known.

  /// Empty unless both are above zero.
  static std::optional<Resolution> of(double x, double y, int unit);
  static std::optional<Resolution> per_metre(double x, double y);
  static std::optional<Resolution> in(const Tags& tags);

  /// Per metre, if there is a unit. Empty if whole numbers under 2³¹ would not do.
  std::optional<std::pair<std::uint32_t, std::uint32_t>> whole_per_metre() const;

  bool operator==(const Resolution&) const = default;
};

/// A PNG chunk, or a JPEG segment with its marker's name ("APP5") as the kind.
struct Chunk {
  std::string kind;
  std::string content;
};

struct Text {
  std::string keyword;  ///< As PNG's: "Title", "Comment" and so on.
  std::string value;    ///< UTF-8, if its encoding is known.
  Chunk original = {};  ///< If it came from a PNG.

  /// For formats that have only comments.
  std::string as_comment() const { return keyword == "Comment" ? value : keyword + ": " + value; }
};

enum class Lab { none, cie, icc };

/// How a TIFF arranges its samples.
struct TiffLayout {
  TiffFlavour flavour;
  bool compressed = true;
  bool planar = false;
  int tile_rows = 0;  ///< 0 for strips.
  int tile_cols = 0;
  int slices = 1;       ///< In the directory that this slice begins.
  bool volume = false;  ///< The slices are counted by ImageDepth, not by the description.
  int alpha_place = 0;  ///< The bands before it.
  bool premultiplied = false;
  bool alpha_is_page = false;  ///< A 1-bit mask, in a directory of its own.
  Lab lab = Lab::none;
  bool lookup_table = false;  ///< A palette that only tints grey values for display.
};

struct Metadata {
  std::string_view format;  ///< Of the file that was read, as the codec table names it.
  std::string file_name;    ///< Of that file, without its folder.
  std::size_t stack_size = 1;
  SampleType stored;
  TiffLayout layout;

  std::string exif;  ///< A whole block, so that the offsets inside a maker's note stay true.
  Tags tags;         ///< A TIFF's, less those that describe the samples.
  std::string xmp;
  std::string photoshop;  ///< Image resources, with the IPTC record.
  std::vector<Text> texts;
  std::optional<Resolution> resolution;
  std::vector<Chunk> png_chunks;
  std::vector<Chunk> jpeg_segments;

  std::vector<std::string> skipped;  ///< What no writer keeps, by name.
  std::vector<std::string> unread;   ///< The same, for what is more than metadata.

  /// Notes what follows the end of the picture, such as a phone's film, as unread.
  void note_trailer(std::string_view trailer) {
    if (!is_padding(trailer)) unread.emplace_back("the data after the picture");
  }
};

/// The type that the picture's file had, unless its depth has been changed since.
SampleType stored_type(const Picture& picture);

/// Corrects the XMP and the resolution of a picture that has been turned.
void note_turned_upright(Metadata& metadata, ColourProfile& profile, bool sideways);

/// Appends the names that are not in `names` yet.
void name_leftovers(const Metadata& metadata, const ColourProfile& profile,
                    std::vector<std::string>& names);

inline constexpr int geotiff_tags[] = {33550, 33920, 33922, 34264, 34735, 34736, 34737, 50844};
inline constexpr int gdal_no_data_tag = 42113;

}  // namespace elastica
