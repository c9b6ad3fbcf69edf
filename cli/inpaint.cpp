#include <elastica/image_io.hpp>

#include "cli/restore_files.hpp"

namespace elastica::cli {

Exit inpaint_command(const Arguments& arguments) {
  const Help help{.usage =
                      "elastica inpaint IN MASK OUT [options]\n"
                      "       elastica inpaint IN... MASK --out-dir DIR [options]",
                  .description =
                      "Fills the holes in a PNG, JPEG, TIFF or .npy picture, and leaves its other "
                      "pixels as they\n"
                      "are. The holes are where MASK is not black or, if MASK is a transparent "
                      "layer, its strokes.",
                  .examples =
                      "  elastica inpaint scratched.png scratches.png mended.png\n"
                      "  elastica inpaint photo.jpg keep.png mended.png --invert-mask\n"
                      "  elastica inpaint frames/*.png dust.png --out-dir mended"};
  RestoreOptions options;
  std::string out_dir;
  bool invert = false;
  po::options_description description;
  description.add_options()("invert-mask", po::bool_switch(&invert),
                            "the mask marks the pixels to keep");
  add_restore_options(description, options, out_dir);

  auto files = parse_arguments(arguments, help, description);
  if (!files) return Exit::done;
  check_options(options);
  if (files->size() < (out_dir.empty() ? 3U : 2U)) refuse_usage(help, "too few files");
  const auto mask_file = files->end() - (out_dir.empty() ? 2 : 1);
  Mask missing = read_mask(*mask_file);
  files->erase(mask_file);
  if (invert) {
    for (auto& hole : missing.values()) hole = !hole;
  }
  return restore_files(pair_files(*files, out_dir, help), options, [&](Picture& picture) {
    return inpaint(std::move(picture.channels), missing, options);
  });
}

}  // namespace elastica::cli
