#include "experiments/run/job.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>
#include <utility>

#include <fmt/format.h>

#include <elastica/metrics.hpp>
#include <elastica/simd.hpp>

#include "experiments/hash.hpp"
#include "experiments/provenance.hpp"

namespace elastica::experiments {
namespace {

constexpr double not_measured = std::numeric_limits<double>::quiet_NaN();

Quality quality_of(const Image& image, const Image& truth) {
  return {psnr(image, truth), ssim(image, truth).value_or(not_measured)};
}

/// Follows a job's iterations, with the clock stopped, for the rules that `solve` does not know.
class Follower {
 public:
  Follower(const Job& job, Convergence convergence, const std::optional<Image>& truth)
      : job_(job), convergence_(convergence), truth_(truth) {}

  /// False ends the run.
  bool follow(const Record& record, const Image& iterate) {
    psnrs_.push_back(truth_ && wants_psnr(record.iteration) ? psnr(iterate, *truth_)
                                                            : not_measured);
    if (!std::isfinite(record.energy)) return true;  // It ends as `failed`.
    lowest_.push_back(lowest_.empty() ? record.energy : std::min(lowest_.back(), record.energy));
    energies_.push_back(record.energy);
    const Mark now = {effort(record.counts, record.iteration), lowest_.back()};
    if (!job_.measurement && in_brief_history(record.iteration)) marks_.push_back(now);

    if (record.energy <= job_.stop.target_energy.value_or(-1)) return true;  // As `target`.
    if (job_.target_psnr && !job_.stop.target_energy && psnrs_.back() >= *job_.target_psnr)
      return end(Status::target, "reached the target PSNR");
    if (!record.may_converge) unsettled_until_ = lowest_.size();
    if (has_settled()) return end(Status::converged, "the energy has settled");
    if (now.effort > job_.max_work) return end(Status::cancelled, "used its work");
    dropped_ = record.may_converge && is_behind(now);
    return dropped_ ? end(Status::cancelled, "fell far behind the best trial") : true;
  }

  void complete(Outcome& outcome, const std::string& note) {
    if (ending_ && outcome.status == Status::cancelled) {
      std::tie(outcome.status, outcome.message) = *ending_;
      if (!note.empty()) outcome.message += "; " + note;
    }
    outcome.dropped = dropped_;
    if (!lowest_.empty()) outcome.lowest_energy = std::min(outcome.energy, lowest_.back());
    outcome.marks = std::move(marks_);
    for (std::size_t k = 0; k < outcome.history.size(); ++k) outcome.history[k].psnr = psnrs_[k];
    if (!outcome.history.empty()) outcome.history.back().psnr = outcome.quality.psnr;
  }

 private:
  bool end(Status status, const char* message) {
    ending_ = {status, message};
    return false;
  }

  bool wants_psnr(int iteration) const {
    if (job_.target_psnr) return true;
    if (!job_.keeps_image()) return false;
    return job_.keeps_norms() ? in_thinned_history(iteration) : in_brief_history(iteration);
  }

  bool has_settled() const {
    const std::size_t window = std::max<std::size_t>(steady_iterations, lowest_.size() / 4);
    if (!job_.settle_tolerance || lowest_.size() <= unsettled_until_ + window) return false;
    const std::size_t first = lowest_.size() - 1 - window;
    const double allowed = *job_.settle_tolerance * lowest_.back();
    if (lowest_[first] - lowest_.back() > allowed) return false;
    if (convergence_ == Convergence::one_step) return true;
    // Another method may climb for long, and set no new low, on its way to a better image.
    const auto [least, most] = std::ranges::minmax(std::span(energies_).subspan(first));
    return most - least <= allowed;
  }

  bool is_behind(const Mark& now) const {
    return std::any_of(job_.pace.begin(), job_.pace.end(), [&now](const Mark& due) {
      return now.effort >= due.effort && now.lowest_energy > due.lowest_energy;
    });
  }

  const Job& job_;
  Convergence convergence_;
  const std::optional<Image>& truth_;
  std::vector<double> energies_;
  std::vector<double> lowest_;  // The least energy so far, by iteration.
  std::vector<double> psnrs_;
  std::vector<Mark> marks_;
  std::size_t unsettled_until_ = 0;  // The end of a solver's continuation.
  std::optional<std::pair<Status, std::string>> ending_;
  bool dropped_ = false;
};

Outcome outcome_of(const Job& job, const Summary& summary, const CaseData& data) {
  Outcome outcome;
  outcome.status = summary.status;
  outcome.message = summary.message;
  outcome.iterations = summary.iterations;
  outcome.seconds = summary.seconds;
  outcome.energy = outcome.lowest_energy = summary.energy;
  outcome.counts = summary.counts;
  outcome.cpu = cpu_name();
  outcome.simd_target = simd_target();
  outcome.machine = machine_kind();
  // A trial of ours that diverges has done its job. An outside one may have lacked a package.
  outcome.try_again = outcome.status == Status::failed && (job.measurement || job.solver.outside);
  if (!outcome.has_result()) return outcome;

  outcome.history.reserve(summary.history.size());
  for (const Record& record : summary.history) {
    outcome.history.push_back(
        {record.seconds, record.energy, record.gradient_norm.value_or(not_measured),
         record.step_norm.value_or(not_measured), record.tau.value_or(not_measured), not_measured,
         record.counts.work()});
  }
  if (data.truth && (!job.measurement || job.keeps_image()))
    outcome.quality = quality_of(summary.image, *data.truth);
  if (job.keeps_image()) {
    if (data.truth) outcome.data_quality = quality_of(data_as_image(data.problem), *data.truth);
    const auto bytes = std::as_bytes(summary.image.values());
    outcome.image_hash = hash_of({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }
  return outcome;
}

}  // namespace

bool in_brief_history(int iteration) {
  return iteration <= 16 || iteration % std::bit_floor(static_cast<unsigned>(iteration) / 8) == 0;
}

double effort(const Counts& counts, int iterations) {
  return counts.work() > 0 ? counts.work() : iterations;
}

std::string Job::key() const {
  std::string text =
      fmt::format("build={} {} stop={},{},{},{} psnr={} settle={} work={} solver={}",
                  build_info().hash, problem.key(), stop.max_iterations, stop.tolerance,
                  stop.target_energy.value_or(-1), stop.max_seconds, target_psnr.value_or(-1),
                  settle_tolerance.value_or(-1), max_work, solver.key());
  for (const Mark& due : pace) text += fmt::format(" pace={},{}", due.effort, due.lowest_energy);
  if (measurement) {
    text +=
        fmt::format(" timing={} threads={} repetition={} norms={}", to_string(measurement->timing),
                    is_timed() ? measurement->threads : 0, measurement->repetition, keeps_norms());
  }
  return hash_of(text);
}

Computed compute(const Job& job, CaseData data, int threads, const JobWatch& watch) {
  const auto solver = make_solver(*job.solver.entry, job.solver.parameters);
  Follower follower(job, solver->convergence(), data.truth);
  SolveOptions options = {.stop = job.stop, .threads = threads, .cancelled = watch.cancelled};
  if (job.measurement) options.history = job.keeps_norms() ? History::full : History::energies;
  options.callback = [&](const Record& record, const Image& iterate) {
    watch.iterated(record.iteration);
    return follower.follow(record, iterate);
  };
  Summary summary = solve(data.problem, *solver, std::move(data.start), options);
  Outcome outcome = outcome_of(job, summary, data);
  follower.complete(outcome, summary.note);
  return {std::move(outcome), job.keeps_image() ? std::move(summary.image) : Image()};
}

}  // namespace elastica::experiments
