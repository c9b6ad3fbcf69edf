#include "cli/restore_files.hpp"

namespace elastica::cli {

Exit zoom_command(const Arguments& arguments) {
  const Help help{
      .usage =
          "elastica zoom IN OUT --factor N [options]\n"
          "       elastica zoom IN... --out-dir DIR --factor N [options]",
      .description =
          "Enlarges the picture IN without blurred or jagged edges, and writes the result to OUT.\n"
          "Each pixel becomes a block of N x N pixels with the same mean. The file's resolution "
          "and\n"
          "map coordinates, if it has any, are adjusted to match.\n"
          "IN is a PNG, JPEG, TIFF, WebP, BMP, PNM or .npy file. It may hold a stack of several "
          "pictures.",
      .examples =
          "  elastica zoom small.png large.png --factor 2\n"
          "  elastica zoom tiles/*.tif --out-dir large --factor 4"};
  RestoreOptions options;
  FileOptions file_options;
  int factor = 0;
  po::options_description description;
  description.add_options()("factor", po::value(&factor)->value_name("N"),
                            "multiply the width and the height by this whole number");
  add_restore_options(description, options, file_options);

  const auto files = parse_arguments(arguments, help, description);
  if (!files) return Exit::done;
  if (factor < 1) refuse_usage(help, "give --factor a whole number, 1 or more");
  check_options(options);
  const auto choose = [&](const FilePair&, std::span<const Picture> /*stack*/) {
    return Treatment{
        [&](std::span<Picture> slices) { return zoom_pictures(slices, factor, options); }};
  };
  return restore_files(pair_files(*files, file_options.out_dir, help), file_options.no_data,
                       options, choose);
}

}  // namespace elastica::cli
