#include "imaging/metadata/xml.hpp"

#include <algorithm>

namespace elastica {
namespace {

constexpr std::string_view xml_spaces = " \t\r\n";

class XmlSplitter {
 public:
  explicit XmlSplitter(std::string_view text) : text_(text) {}

  std::vector<XmlPart> split() {
    while (move_to(text_.find('<', at_))) {
      const std::string_view rest = text_.substr(at_);
      if (rest.starts_with("<!--")) {
        move_past("-->");
      } else if (rest.starts_with("<![CDATA[")) {
        move_past("]]>");
      } else if (rest.starts_with("<?") || rest.starts_with("<!")) {
        move_past(">");
      } else if (rest.starts_with("</")) {
        const std::size_t value_end = at_;
        move_past(">");
        close(value_end);
      } else {
        read_start_tag();
      }
    }
    return std::move(parts_);
  }

 private:
  /// Returns whether any text is left.
  bool move_to(std::size_t position) {
    at_ = std::min(position, text_.size());
    return at_ < text_.size();
  }

  void move_past(std::string_view end) {
    if (move_to(text_.find(end, at_))) at_ += end.size();
  }

  std::string_view since(std::size_t start) const { return text_.substr(start, at_ - start); }

  std::string_view read_name() {
    const std::size_t start = at_;
    move_to(text_.find_first_of(" \t\r\n=/>", at_));
    return since(start);
  }

  void read_start_tag() {
    const std::string_view whole = text_.substr(at_++);
    parts_.push_back({read_name(), whole, {}, open_});
    open_ = static_cast<int>(parts_.size()) - 1;
    while (move_to(text_.find_first_not_of(xml_spaces, at_)) && text_[at_] != '>') {
      read_attribute();
    }
    const bool is_empty = text_[at_ - 1] == '/';
    move_past(">");
    parts_[open_].value = text_.substr(at_);
    if (is_empty) close(at_);
  }

  void read_attribute() {
    const std::size_t start = at_;
    const std::string_view name = read_name();
    if (name.empty()) ++at_;
    if (name.empty() || !move_to(text_.find_first_not_of("= \t\r\n", at_))) return;
    const std::string_view quote = text_.substr(at_, 1);
    if (quote != "\"" && quote != "'") return;
    const std::size_t value_start = ++at_;
    move_to(text_.find(quote, at_));
    const std::string_view value = since(value_start);
    move_past(quote);
    parts_.push_back({name, since(start), value, open_, true});
  }

  void close(std::size_t value_end) {
    if (open_ < 0) return;
    XmlPart& element = parts_[open_];
    element.whole.remove_suffix(text_.size() - at_);
    element.value.remove_suffix(text_.size() - value_end);
    open_ = element.parent;
  }

  std::string_view text_;
  std::size_t at_ = 0;
  int open_ = -1;
  std::vector<XmlPart> parts_;
};

}  // namespace

std::vector<XmlPart> split_xml(std::string_view text) { return XmlSplitter(text).split(); }

std::string without_parts(std::string_view text, std::span<const std::string_view> parts) {
  std::string kept;
  std::size_t at = 0;
  for (const std::string_view part : parts) {
    const auto start = static_cast<std::size_t>(part.data() - text.data());
    if (start < at) continue;
    kept += text.substr(at, start - at);
    at = start + part.size();
  }
  return kept.append(text.substr(at));
}

}  // namespace elastica
