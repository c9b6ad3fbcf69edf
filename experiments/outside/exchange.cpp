#include "experiments/outside/exchange.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <system_error>
#include <utility>

#include <nlohmann/json.hpp>

#include <elastica/block_means.hpp>
#include <elastica/blur.hpp>
#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "experiments/outside/protocol.hpp"
#include "problems/model_fields.hpp"

namespace elastica::outside {
namespace {

[[noreturn]] void cannot_write(const std::filesystem::path& path) {
  throw std::system_error(errno, std::generic_category(), "cannot write " + path.string());
}

/// Held open at both ends, so that it neither blocks on opening nor raises SIGPIPE.
Descriptor open_named_pipe(const std::filesystem::path& path) {
  if (mkfifo(path.c_str(), S_IRUSR | S_IWUSR) != 0) cannot_write(path);
  Descriptor pipe(open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC));
  if (pipe.number() < 0) cannot_write(path);
  return pipe;
}

/// The 128 bytes that NumPy itself writes. The protocol promises that length.
std::string array_header(const Image& values) {
  const std::string dictionary = fmt::format(
      "{{'descr': '{}f8', 'fortran_order': False, 'shape': ({}, {}), }}",
      std::endian::native == std::endian::little ? '<' : '>', values.rows(), values.cols());
  return std::string("\x93NUMPY\x01\x00\x76\x00", 10) + fmt::format("{:117}\n", dictionary);
}

/// Not `write_file`: nothing here outlives the run, and a sync at each iteration is slow. So is
/// emptying the file first, which ext4 answers with a flush.
void overwrite(const std::filesystem::path& path, std::string_view head, std::string_view body) {
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR));
  if (file.number() < 0) cannot_write(path);
  for (std::string_view rest : {head, body}) {
    while (!rest.empty()) {
      const ssize_t count = write(file.number(), rest.data(), rest.size());
      if (count < 0) cannot_write(path);
      rest.remove_prefix(count);
    }
  }
  if (ftruncate(file.number(), head.size() + body.size()) != 0) cannot_write(path);
}

Image read_any_float_array(const std::filesystem::path& path) {
  try {
    Picture picture = read_picture(path);
    const bool floats = picture.depth == Depth::float32 || picture.depth == Depth::float64;
    if (floats && picture.channels.size() == 1 && picture.alpha.empty()) {
      return std::move(picture.channels.front());
    }
  } catch (const InputError& error) {
    std::string cause = error.what();
    if (cause.starts_with(path.string())) cause.erase(0, path.parent_path().string().size() + 1);
    throw SolverFault("wrote an array that cannot be read: " + output_tail(cause));
  }
  throw SolverFault(
      fmt::format("wrote a {} that is not a 2-D array of floats", path.filename().string()));
}

nlohmann::ordered_json describe_operator(const Problem& problem) {
  nlohmann::ordered_json fields = {
      {"type", "other"},
      {"data_rows", problem.data().rows()},
      {"data_cols", problem.data().cols()},
      {"squared_norm", problem.data_curvature() / DataTerm::l2_curvature}};
  if (const auto* blur = dynamic_cast<const Blur*>(problem.forward())) {
    fields["type"] = "blur";
    fields["boundary"] = blur->boundary() == Boundary::periodic ? "periodic" : "reflect";
    fields["kernel_rows"] = blur->kernel().rows();
    fields["kernel_cols"] = blur->kernel().cols();
  } else if (const auto* means = dynamic_cast<const BlockMeans*>(problem.forward())) {
    fields["type"] = "zoom";
    fields["factor"] = means->factor();
  }
  return fields;
}

}  // namespace

Exchange::Exchange() {
  std::string name = absolute(std::filesystem::temp_directory_path()) / "elastica-solver-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) cannot_write(name);
  folder_ = name;
  try {
    requests_ = open_named_pipe(folder_ / "requests");
    answers_ = open_named_pipe(folder_ / "answers");
  } catch (...) {
    remove_all(folder_);
    throw;
  }
}

Exchange::~Exchange() {
  std::error_code ignored;
  remove_all(folder_, ignored);
}

void Exchange::pose(const Problem& problem, const Image& start, const Parameters& keys,
                    int threads) const {
  nlohmann::ordered_json fields = {{"rows", problem.rows()}, {"cols", problem.cols()}};
  for (const ModelField& field : model_fields()) {
    std::visit([&](const auto& value) { fields[field.name] = value; }, field.get(problem.model()));
  }
  fields["smooth"] = problem.smooth();
  if (problem.forward() != nullptr) fields["operator"] = describe_operator(problem);
  fields["threads"] = threads;
  fields["keys"] = nlohmann::ordered_json::object();
  for (const auto& [key, value] : keys) {
    auto& field = fields["keys"][key];
    std::visit([&field](const auto& given) { field = given; }, value);
    const double* amount = std::get_if<double>(&value);
    if (amount != nullptr && *amount == std::floor(*amount) && std::abs(*amount) <= 0x1p53) {
      field = std::llround(*amount);
    }
  }
  overwrite(folder_ / "problem.json", fields.dump(1), "\n");

  Image mask(problem.data().rows(), problem.data().cols());
  std::ranges::transform(problem.missing().values(), mask.data(),
                         [](std::uint8_t missing) { return missing != 0 ? 1.0 : 0.0; });
  write_array("mask.npy", mask);
  write_array("data.npy", problem.data());
  write_array("u.npy", start);
  write_array("x.npy", start);
  if (problem.forward() != nullptr) write_array("y.npy", problem.data());
  if (const auto* blur = dynamic_cast<const Blur*>(problem.forward()))
    write_array("kernel.npy", blur->kernel());
}

void Exchange::write_array(const char* name, const Image& values) const {
  overwrite(folder_ / name, array_header(values),
            {reinterpret_cast<const char*>(values.data()), values.values().size_bytes()});
}

Image Exchange::read_array(const char* name, Shape shape) const {
  Image values(shape.rows, shape.cols);
  const std::string expected = array_header(values);
  std::string header(expected.size(), '\0');
  std::ifstream file(folder_ / name, std::ios::binary);
  if (file.read(header.data(), header.size()) && header == expected) {
    if (file.read(reinterpret_cast<char*>(values.data()), values.values().size_bytes()) &&
        file.peek() == std::ifstream::traits_type::eof()) {
      return values;
    }
    throw SolverFault(fmt::format("wrote a {} that does not hold the {} values of its shape", name,
                                  shape.size()));
  }
  values = read_any_float_array(folder_ / name);
  if (values.shape() != shape) {
    throw SolverFault(fmt::format("wrote a {} of shape ({}, {}), and the problem's is ({}, {})",
                                  name, values.rows(), values.cols(), shape.rows, shape.cols));
  }
  return values;
}

std::optional<std::string> Exchange::take_line() {
  std::array<char, 1024> bytes;
  while (received_.find('\n') == std::string::npos) {
    if (received_.size() > bytes.size()) return std::exchange(received_, {});
    const ssize_t count = read(requests_.number(), bytes.data(), bytes.size());
    if (count <= 0) return std::nullopt;
    received_.append(bytes.data(), count);
  }
  std::string line = received_.substr(0, received_.find('\n'));
  received_.erase(0, line.size() + 1);
  return line;
}

void Exchange::answer(std::string_view line) const {
  const std::string text = fmt::format("{}\n", line);
  if (write(answers_.number(), text.data(), text.size()) < 0) {
    throw SolverFault("does not read the answers to its lines");
  }
}

}  // namespace elastica::outside
