#include <algorithm>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "cli/restore_files.hpp"
#include "imaging/files.hpp"

namespace elastica::cli {
namespace {

/// Whether the mask is the picture's own file, or a layer with the same transparency. Read as
/// strokes, it would mark all that there is to fill from.
bool is_own_mask(const std::filesystem::path& input, const std::filesystem::path& mask_file,
                 const Picture& picture, const Mask& holes) {
  if (MappedFile(input).bytes() == MappedFile(mask_file).bytes()) return true;
  return picture.alpha.same_shape(holes) &&
         std::ranges::equal(picture.alpha.values(), holes.values(),
                            [](double alpha, bool hole) { return (alpha != 0) == hole; }) &&
         std::ranges::count(picture.alpha.values(), 0.0) > 0;
}

bool is_black_and_white(const Picture& picture) {
  return std::ranges::all_of(picture.channels, [](const Image& channel) {
    return std::ranges::all_of(channel.values(), [](double x) { return x == 0 || x == 1; });
  });
}

bool looks_like_mask_of(const std::filesystem::path& file, const Picture& picture) {
  try {
    const Picture other = read_picture(file);
    const auto [darkest, brightest] = std::ranges::minmax(other.channels[0].values());
    return other.channels[0].same_shape(picture.channels[0]) && darkest < brightest &&
           is_black_and_white(other) && !is_black_and_white(picture);
  } catch (const InputError&) {
    return false;
  }
}

/// Two files may be three with one forgotten, and the second would then be overwritten.
void check_no_file_is_forgotten(const std::filesystem::path& output, const Picture& picture,
                                bool gaps) {
  if (!gaps) {
    throw InputError(
        "too few files: no mask was given, and no pixel is transparent or marked as no data. Mark "
        "the holes with a mask (inpaint IN MASK OUT) or with --nodata");
  }
  if (looks_like_mask_of(output, picture)) {
    throw InputError(output.string() +
                     " looks like its mask and would be overwritten; add the output's name, or "
                     "--no-mask if it is the output");
  }
}

}  // namespace

Exit inpaint_command(const Arguments& arguments) {
  const Help help{
      .usage =
          "elastica inpaint IN [MASK] OUT [options]\n"
          "       elastica inpaint IN... MASK --out-dir DIR [options]\n"
          "       elastica inpaint IN... --no-mask --out-dir DIR [options]",
      .description =
          "Fills the holes in the picture IN, and writes the result to OUT. Other pixels stay as "
          "they are.\n"
          "IN is a PNG, JPEG, TIFF, WebP, BMP, PNM or .npy file. It may hold a stack of several "
          "pictures.\n"
          "\n"
          "MASK is a picture of the same size that marks the holes. Paint them on black, or on a\n"
          "transparent layer. Without a mask, the command fills the pixels of IN that are "
          "transparent or\n"
          "hold no data, and the result is opaque.",
      .examples =
          "  elastica inpaint scratched.png scratches.png mended.png\n"
          "  elastica inpaint erased.png mended.png\n"
          "  elastica inpaint terrain.tif whole.tif --nodata -9999\n"
          "  elastica inpaint photo.jpg keep.png mended.png --invert-mask\n"
          "  elastica inpaint frames/*.png dust.png --out-dir mended"};
  RestoreOptions options;
  FileOptions file_options;
  bool invert = false;
  bool no_mask = false;
  po::options_description description;
  auto add = description.add_options();
  add("invert-mask", po::bool_switch(&invert), "the mask marks the pixels to keep, not the holes");
  add("no-mask", po::bool_switch(&no_mask),
      "take none of the files as a mask; fill the pixels that are transparent or hold no data");
  add_restore_options(description, options, file_options);

  auto files = parse_arguments(arguments, help, description);
  if (!files) return Exit::done;
  check_options(options);
  const std::size_t outputs = file_options.out_dir.empty() ? 1 : 0;
  std::string mask_file;
  std::vector<Mask> masks;
  if (!no_mask && files->size() >= 2 + outputs) {
    const auto place = files->end() - 1 - static_cast<std::ptrdiff_t>(outputs);
    mask_file = *place;
    files->erase(place);
    masks = read_masks(mask_file);
  }
  if (invert && masks.empty()) refuse_usage(help, "too few files: --invert-mask needs a mask");
  if (invert) {
    for (Mask& mask : masks) {
      for (auto& hole : mask.values()) hole = !hole;
    }
  }

  const Treatment by_mask{
      [&](std::span<Picture> stack) { return inpaint_pictures(stack, masks, options); }};
  const Treatment by_gaps{[&](std::span<Picture> stack) { return fill_gaps(stack, options); },
                          true};
  const auto choose = [&](const FilePair& pair,
                          std::span<const Picture> stack) -> const Treatment& {
    if (no_mask) return by_gaps;
    const bool gaps = std::ranges::any_of(stack, has_gaps);
    if (masks.empty()) {
      check_no_file_is_forgotten(pair.output, stack.front(), gaps);
      return by_gaps;
    }
    return gaps && is_own_mask(pair.input, mask_file, stack.front(), masks.front()) ? by_gaps
                                                                                    : by_mask;
  };
  return restore_files(pair_files(*files, file_options.out_dir, help), file_options.no_data,
                       options, choose);
}

}  // namespace elastica::cli
