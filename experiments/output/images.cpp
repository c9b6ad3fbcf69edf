#include "experiments/output/images.hpp"

#include <algorithm>
#include <set>

#include <elastica/image_io.hpp>
#include <elastica/ordering.hpp>

#include "experiments/plan/fit.hpp"

namespace elastica::experiments {
namespace {

namespace fs = std::filesystem;

Image places_in_sweep(const Parameters& parameters, const Problem& problem) {
  OrderOptions options = {.ordering = ordering_named(word(parameters, "ordering"))};
  if (parameters.contains("blocks"))
    options.blocks = static_cast<int>(number(parameters, "blocks"));
  if (parameters.contains("seed"))
    options.seed = static_cast<std::uint64_t>(number(parameters, "seed"));
  Image places(problem.rows(), problem.cols());
  double place = 0;
  for (const Pixel pixel :
       pixel_order(options, problem.rows(), problem.cols(), problem.dependency_radius())) {
    places(pixel.row, pixel.col) = place++;
  }
  return places;
}

class ImageWriter {
 public:
  ImageWriter(const fs::path& folder, const Config& config, const Store& store)
      : folder_(folder), wanted_(config.save.begin(), config.save.end()), store_(store) {}

  void write_case(const CaseResult& result) {
    for (const RunResult& run : result.runs) write_iterate(run);
    if (!wanted_.contains("inputs") && !wanted_.contains("order")) return;
    const auto lacked_memory = [](const RunResult& run) { return run.outcome().out_of_memory; };
    if (std::all_of(result.runs.begin(), result.runs.end(), lacked_memory)) return;
    CaseSpec spec = result.spec;
    spec.model = {.b = spec.model.b > 0 ? 1.0
                                        : 0.0};  // Weights that failed a run do not matter here.
    const CaseData data = load_case(spec);
    if (wanted_.contains("inputs")) write_inputs(result.plan->id, data);
    for (const RunResult& run : result.runs) {
      if (!wanted_.contains("order") || run.solver.outside ||
          !run.solver.parameters.contains("ordering"))
        continue;
      write(run.plan->id + "-order.npy", places_in_sweep(run.solver.parameters, data.problem));
    }
  }

  void remove_stale() const {
    std::error_code absent;
    for (const auto& entry : fs::directory_iterator(folder_, absent)) {
      const std::string name = entry.path().filename().string();
      if (!image_owner(name).empty() && !written_.contains(name)) fs::remove(entry.path());
    }
  }

 private:
  void write_iterate(const RunResult& run) {
    if (!run.outcome().has_result() || (!wanted_.contains("npy") && !wanted_.contains("png")))
      return;
    const Image image = store_.image_of(run.outcome());
    if (wanted_.contains("npy")) write(run.plan->id + ".npy", image);
    if (wanted_.contains("png")) write(run.plan->id + ".png", image);
  }

  void write_inputs(const std::string& id, const CaseData& data) {
    write(id + "-data.png", data_as_image(data.problem));
    if (data.truth) write(id + "-truth.png", *data.truth);
    if (!data.problem.missing().empty())
      write(id + "-mask.png", white_holes(data.problem.missing()));
  }

  void write(const std::string& name, const Image& image) {
    fs::create_directories(folder_);
    write_image(folder_ / name, image);
    written_.insert(name);
  }

  const fs::path& folder_;
  std::set<std::string> wanted_;
  const Store& store_;
  std::set<std::string> written_;
};

}  // namespace

void write_images(const fs::path& folder, const Config& config,
                  const std::vector<CaseResult>& results, const Store& store) {
  ImageWriter writer(folder, config, store);
  for (const CaseResult& result : results) writer.write_case(result);
  writer.remove_stale();
}

std::string image_owner(const std::string& file_name) {
  static const std::set<std::string> forms = {"r.npy",      "r.png",       "r-order.npy",
                                              "c-data.png", "c-truth.png", "c-mask.png"};
  const std::size_t id_length = file_name.find_first_not_of("0123456789", 1);
  if (id_length < 4 || id_length == std::string::npos) return "";
  return forms.contains(file_name[0] + file_name.substr(id_length)) ? file_name.substr(0, id_length)
                                                                    : "";
}

}  // namespace elastica::experiments
