#include "experiments/run/job.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include <elastica/metrics.hpp>
#include <elastica/simd.hpp>

#include "experiments/hash.hpp"
#include "experiments/provenance.hpp"

namespace elastica::experiments {
namespace {

constexpr double not_measured = std::numeric_limits<double>::quiet_NaN();

/// `lowest` holds the least energy so far, at each iteration.
bool has_settled(const std::vector<double>& lowest, double tolerance) {
  const std::size_t window = std::max<std::size_t>(20, lowest.size() / 4);
  if (lowest.size() <= window) return false;
  return lowest[lowest.size() - 1 - window] - lowest.back() <= tolerance * lowest.back();
}

Quality quality_of(const Image& image, const Image& truth) {
  return {psnr(image, truth), ssim(image, truth).value_or(not_measured)};
}

Outcome outcome_of(const Job& job, const Summary& summary, const CaseData& data) {
  Outcome outcome;
  outcome.key = job.key();
  outcome.status = summary.status;
  outcome.message = summary.message;
  outcome.iterations = summary.iterations;
  outcome.seconds = summary.seconds;
  outcome.energy = outcome.lowest_energy = summary.energy;
  outcome.counts = summary.counts;
  outcome.cpu = cpu_name();
  outcome.simd_target = simd_target();
  if (!outcome.has_result()) return outcome;

  outcome.history.reserve(summary.history.size());
  for (const Record& record : summary.history) {
    outcome.history.push_back(
        {record.seconds, record.energy, record.gradient_norm.value_or(not_measured),
         record.step_norm.value_or(not_measured), record.tau.value_or(not_measured)});
  }
  if (data.truth) outcome.quality = quality_of(summary.image, *data.truth);
  if (job.keeps_image()) {
    if (data.truth) outcome.data_quality = quality_of(data.problem.data(), *data.truth);
    const auto bytes = std::as_bytes(summary.image.values());
    outcome.image_hash = hash_of({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }
  return outcome;
}

}  // namespace

std::string Job::key() const {
  std::string text = fmt::format(
      "build={} {} stop={},{},{},{} settle={} work={} threads={} repetition={} solver={}",
      build_info().hash, problem.key(), stop.max_iterations, stop.tolerance,
      stop.target_energy.value_or(-1), stop.max_seconds, settle_tolerance.value_or(-1), max_work,
      timing ? timing->threads : 0, timing ? timing->repetition : 0, solver.type);
  for (const auto& parameter : solver.parameters) {
    text +=
        std::visit([&](const auto& value) { return fmt::format(" {}={}", parameter.first, value); },
                   parameter.second);
  }
  return hash_of(text);
}

Computed compute(const Job& job, int threads, const JobWatch& watch) {
  CaseData data = load_case(job.problem);
  std::vector<double> lowest;
  bool settled = false;

  SolveOptions options = {.stop = job.stop, .threads = threads, .cancelled = watch.cancelled};
  if (job.timing) options.history = job.keeps_image() ? History::full : History::energies;
  options.callback = [&](const Record& record, const Image& /*iterate*/) {
    watch.iterated(record.iteration);
    lowest.push_back(lowest.empty() ? record.energy : std::min(lowest.back(), record.energy));
    if (record.energy <= job.stop.target_energy.value_or(-1)) return true;  // It ends as `target`.
    settled = job.settle_tolerance && has_settled(lowest, *job.settle_tolerance);
    return !settled && record.counts.work() <= job.max_work;
  };
  Summary summary = solve(data.problem, *make_solver(job.solver.type, job.solver.parameters),
                          std::move(data.start), options);
  if (settled && summary.status == Status::cancelled) summary.status = Status::converged;

  Outcome outcome = outcome_of(job, summary, data);
  if (!lowest.empty()) outcome.lowest_energy = std::min(outcome.energy, lowest.back());
  return {std::move(outcome), job.keeps_image() ? std::move(summary.image) : Image()};
}

}  // namespace elastica::experiments
