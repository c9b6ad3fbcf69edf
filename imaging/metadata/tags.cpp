#include "imaging/metadata/tags.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace elastica {
namespace {

struct Subdirectory {
  int pointer;
  int group;
};

constexpr Subdirectory subdirectories[] = {
    {TIFFTAG_EXIFIFD, exif_group},
    {TIFFTAG_GPSIFD, gps_group},
    {exif_group + TIFFTAG_INTEROPERABILITYIFD, interoperability_group}};

int group_of(int number) { return number & ~0xFFFF; }

/// 0 for an unknown type.
std::size_t tag_type_size(std::uint64_t type) {
  constexpr std::size_t sizes[] = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};
  return type < std::size(sizes) ? sizes[type] : 0;
}

}  // namespace

std::size_t Tag::count() const { return value.size() / tag_type_size(type); }

bool Tag::is_integer() const {
  constexpr int types[] = {TIFF_BYTE,   TIFF_SHORT, TIFF_LONG,   TIFF_LONG8, TIFF_SBYTE,
                           TIFF_SSHORT, TIFF_SLONG, TIFF_SLONG8, TIFF_IFD,   TIFF_IFD8};
  return std::ranges::count(types, type) > 0 && !value.empty();
}

std::uint64_t Tag::integer(std::size_t index) const {
  if (!is_integer() || index >= count()) return 0;
  const std::size_t size = tag_type_size(type);
  return load_unsigned(std::string_view(value).substr(index * size, size), ByteOrder::little);
}

double Tag::real() const {
  if (value.empty()) return 0;
  const CheckedBytes parts{value, "TIFF"};
  if (type == TIFF_DOUBLE) return std::bit_cast<double>(parts.number(0, 8));
  if (type == TIFF_FLOAT)
    return std::bit_cast<float>(static_cast<std::uint32_t>(parts.number(0, 4)));
  if (type != TIFF_RATIONAL) return static_cast<double>(integer());
  const auto denominator = static_cast<double>(parts.number(4, 4));
  return denominator > 0 ? static_cast<double>(parts.number(0, 4)) / denominator : 0;
}

std::string Tag::bytes_in(ByteOrder order) const {
  std::string bytes = value;
  const bool fraction = type == TIFF_RATIONAL || type == TIFF_SRATIONAL;
  const std::size_t size = fraction ? 4 : tag_type_size(type);
  if (order == ByteOrder::little || size == 1) return bytes;
  for (std::size_t i = 0; i < bytes.size(); i += size) std::reverse(&bytes[i], &bytes[i] + size);
  return bytes;
}

Tag integer_tag(int type, std::span<const std::uint64_t> values) {
  Tag tag{type, ""};
  for (const std::uint64_t value : values) {
    tag.value += unsigned_bytes(value, tag_type_size(type), ByteOrder::little);
  }
  return tag;
}

Tag integer_tag(int type, std::uint64_t value) { return integer_tag(type, std::span(&value, 1)); }

Tag fraction_tag(double value) {
  constexpr double most = 0xFFFFFFFF;
  std::uint64_t denominator = 1'000'000;
  while (denominator > 1 && value * static_cast<double>(denominator) > most) denominator /= 10;
  const std::uint64_t numerator =
      std::llround(std::min(value * static_cast<double>(denominator), most));
  const std::uint64_t common = std::gcd(numerator, denominator);
  const std::uint64_t parts[] = {numerator / common, denominator / common};
  return {TIFF_RATIONAL, integer_tag(TIFF_LONG, parts).value};
}

Tag text_tag(std::string_view text) { return {TIFF_ASCII, std::string(text) + '\0'}; }

std::uint64_t integer_or(const Tags& tags, int number, std::uint64_t fallback) {
  const auto found = tags.find(number);
  return found != tags.end() && found->second.is_integer() ? found->second.integer() : fallback;
}

std::string text_of(const Tags& tags, int number) {
  const auto found = tags.find(number);
  if (found == tags.end()) return "";
  return found->second.value.substr(0, found->second.value.find('\0'));
}

TagReader::TagReader(std::string_view bytes, std::string_view format)
    : bytes_{bytes, format, bytes.starts_with("MM") ? ByteOrder::big : ByteOrder::little},
      budget_((std::uint64_t{1} << 26) + 8 * bytes.size()) {
  const std::uint64_t version = bytes_.number(2, 2);
  if (version != TIFF_VERSION_CLASSIC && version != TIFF_VERSION_BIG) {
    bytes_.fail("it has no header");
  }
  flavour_ = {bytes_.order, version == TIFF_VERSION_BIG};
  first_ = bytes_.number(flavour_.offset_size(), flavour_.offset_size());
}

Directory TagReader::read(std::uint64_t position) {
  Directory directory;
  directory.position = position;
  directory.link = read_group(position, 0, directory);
  if (bytes_.format == "TIFF" || bytes_.has(directory.link, flavour_.offset_size())) {
    directory.next = bytes_.number(directory.link, flavour_.offset_size());
  }
  for (const auto [pointer, group] : subdirectories) {
    const std::uint64_t start = integer_or(directory.tags, pointer, 0);
    directory.tags.erase(pointer);
    try {
      if (start != 0) read_group(start, group, directory);
    } catch (const InputError&) {
      directory.lost_tags = true;  // Programs that copy tags often leave these pointers dangling.
    }
  }
  return directory;
}

std::uint64_t TagReader::read_group(std::uint64_t position, int group, Directory& directory) {
  const bool strict = bytes_.format == "TIFF" && group == 0;
  const std::size_t wide = flavour_.offset_size();
  const std::size_t count_size = flavour_.big_tiff ? 8 : 2;
  const std::size_t entry_size = 4 + 2 * wide;
  const std::uint64_t entries = bytes_.number(position, count_size);
  position += count_size;
  for (std::uint64_t k = 0; k < entries; ++k, position += entry_size) {
    const auto number = static_cast<int>(bytes_.number(position, 2));
    const auto type = static_cast<int>(bytes_.number(position + 2, 2));
    const std::uint64_t count = bytes_.number(position + 4, wide);
    const std::uint64_t size =
        std::min<std::uint64_t>(count, bytes_.all.size()) * tag_type_size(type);
    const std::uint64_t field = position + 4 + wide;
    const std::uint64_t start = size <= wide ? field : bytes_.number(field, wide);
    if (size + entry_size > budget_) bytes_.fail("its tags are far larger than the file");
    budget_ -= entry_size;
    // Readers must skip a type that they do not know, but a standard tag may decide the pixels.
    constexpr int first_private_tag = 32768;
    if (strict && type == 0 && number < first_private_tag) {
      bytes_.fail("a directory has a blank entry");
    }
    if (tag_type_size(type) == 0 || (!strict && !bytes_.has(start, size))) {
      directory.lost_tags = true;
      continue;
    }
    Tag tag{type, std::string(bytes_.at(start, size)), start};
    budget_ -= size;
    tag.value = tag.bytes_in(flavour_.order);
    const auto [place, is_new] = directory.tags.emplace(group + number, tag);
    if (!is_new && group == 0 && type == TIFF_ASCII && place->second.type == TIFF_ASCII) {
      directory.tags.emplace(repeated_group + number, std::move(tag));
    }
  }
  return position;
}

TagWriter::TagWriter(TiffFlavour flavour) : flavour_(flavour), link_(flavour.offset_size()) {
  bytes = flavour.order == ByteOrder::big ? "MM" : "II";
  bytes += flavour.big_tiff ? number(TIFF_VERSION_BIG, 2) + number(8, 2) + number(0, 2)
                            : number(TIFF_VERSION_CLASSIC, 2);
  bytes += number(0, flavour.offset_size());
}

void TagWriter::add(const Tags& tags) {
  const std::size_t wide = flavour_.offset_size();
  const std::uint64_t position = add_group(tags, 0);
  bytes.replace(link_, wide, number(position, wide));
  link_ = bytes.size() - wide;
}

std::uint64_t TagWriter::add_group(const Tags& tags, int group) {
  const std::size_t wide = flavour_.offset_size();
  std::multimap<int, Tag> own;
  for (const auto& [key, tag] : tags) {
    const int home = group_of(key) == repeated_group ? 0 : group_of(key);
    if (home == group) own.emplace(key & 0xFFFF, tag);
  }
  for (const auto [pointer, child] : subdirectories) {
    const std::uint64_t start = group_of(pointer) == group ? add_group(tags, child) : 0;
    if (start == 0) continue;
    own.emplace(pointer & 0xFFFF, integer_tag(flavour_.big_tiff ? TIFF_LONG8 : TIFF_LONG, start));
  }
  if (own.empty() && group != 0) return 0;

  const auto align = [&] { bytes.resize(bytes.size() + bytes.size() % 2); };
  std::string entries = number(own.size(), flavour_.big_tiff ? 8 : 2);
  for (const auto& [key, tag] : own) {
    std::string field = tag.bytes_in(flavour_.order);
    if (field.size() > wide) {
      align();
      bytes += field;
      field = number(bytes.size() - field.size(), wide);
    }
    field.resize(wide);
    entries += number(key, 2) + number(tag.type, 2) + number(tag.count(), wide) + field;
  }
  align();
  const std::uint64_t position = bytes.size();
  bytes += entries + number(0, wide);
  return position;
}

std::string TagWriter::number(std::uint64_t value, std::size_t size) const {
  return unsigned_bytes(value, size, flavour_.order);
}

}  // namespace elastica
