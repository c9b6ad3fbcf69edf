#include <algorithm>

#include "experiments/plan/solver_plan.hpp"
#include "experiments/plan/tuning_plan.hpp"
#include "experiments/run/reference.hpp"
#include "experiments/run/tuning/trials.hpp"

namespace elastica::experiments {
namespace {

bool aims_at_psnr(const CasePlan& plan) { return !plan.tuning.target_psnrs.empty(); }

bool samples_need_long_runs(const CasePlan& plan, const RunPlan& run) {
  const bool on_case_itself =
      !may_share_search(plan, run) && plan.tuning.samples.front().key() == plan.spec.key();
  return !aims_at_psnr(plan) && !(on_case_itself && plan.reference.known_energy);
}

std::optional<double> sample_reference(const CasePlan& plan, const RunPlan& tuned,
                                       const CaseSpec& sample, const RunJob& run_job) {
  if (aims_at_psnr(plan)) return std::nullopt;
  if (!samples_need_long_runs(plan, tuned)) return plan.reference.known_energy;
  std::vector<SharedOutcome> outcomes;
  outcomes.reserve(plan.tuning.references.size());
  for (const RunPlan& run : plan.tuning.references)
    outcomes.push_back(run_job(long_run_job(plan, sample, run)));
  return lowest_energy(outcomes);
}

/// At half of the leader's work, a trial may be `patience` times behind it; at a quarter, twice
/// as far, since a method with much momentum starts slowly.
std::vector<Mark> pace_set_by(const Outcome& leader, double patience) {
  const auto energy_after = [&leader](double work) {
    double energy = leader.marks.front().lowest_energy;
    for (const Mark& mark : leader.marks) {
      if (mark.effort <= work) energy = mark.lowest_energy;
    }
    return energy;
  };
  const double work = effort(leader.counts, leader.iterations);
  return {{work / 4, energy_after(work / 4 / (2 * patience))},
          {work / 2, energy_after(work / 2 / patience)}};
}

class KeySearch {
 public:
  KeySearch(const CaseResult& result, RunResult& run, const RunJob& run_job)
      : plan_(*result.plan), run_(run), run_job_(run_job) {
    for (const CaseSpec& sample : samples_for(plan_, result.spec.model, *run.plan)) {
      Job& job = jobs_.emplace_back(
          trial_job(plan_, sample, with_seed(*run.plan, sample.seed), plan_.tuning.target / 10));
      const auto reference =
          references_.emplace_back(sample_reference(plan_, *run.plan, sample, run_job));
      if (reference) job.stop.target_energy = energy_at_gap(*reference, plan_.tuning.target);
      if (aims_at_psnr(plan_)) job.target_psnr = plan_.tuning.target_psnrs[jobs_.size() - 1];
    }
  }

  void run() {
    const std::vector<TunedKey>& keys = run_.plan->tuned;
    const std::size_t best =
        search(keys, keys.size() * plan_.tuning.trials_per_key,
               [this](const std::vector<double>& values) { return try_values(values); });
    Tuning& tuning = run_.tuning;
    choose_trial(tuning, best, keys);
    if (misses() > 0 && best_ != worst_score) {
      const Doubt no_target = {"no_target", "no trial reached the target; the nearest was chosen"};
      tuning.doubts.push_back(ran_out(tuning.best()) ? all_cut() : no_target);
    }
    apply(tuning.best().values, run_.solver);
  }

 private:
  /// On how many pictures the best trial so far missed the target.
  double misses() const { return best_[0]; }

  Score try_values(const std::vector<double>& values) {
    Trial& trial = run_.tuning.trials.emplace_back(Trial{values});
    const Score score = attempt_all(trial);
    if (score >= best_) return score;
    best_ = score;
    if (!aims_at_psnr(plan_)) set_pace(trial);
    return score;
  }

  /// Until a trial reaches every target, a far slower one may still win, unless a limit ends both.
  void set_pace(const Trial& leader) {
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      const Outcome& outcome = *leader.attempts[i].outcome;
      jobs_[i].pace.clear();
      if (misses() == 0 || met_a_limit(outcome))
        jobs_[i].pace = pace_set_by(outcome, plan_.tuning.patience);
    }
  }

  /// Leaves out the remaining pictures once the trial cannot win.
  Score attempt_all(Trial& trial) {
    double missed = 0;
    double work = 0;
    double distance = 0;
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      Job job = jobs_[i];
      apply(trial.values, job.solver);
      if (misses() == 0) job.max_work = std::min(job.max_work, best_[1] - work);
      const SharedOutcome outcome = run_job_(job);
      trial.attempts.push_back({outcome, references_[i]});
      if (outcome->status != Status::target) ++missed;
      if (!outcome->has_result() || outcome->dropped || missed > misses()) return worst_score;
      work += effort(outcome->counts, outcome->iterations);
      distance += distance_left(*outcome, references_[i]);
    }
    return missed == 0 ? Score{0, work, distance} : Score{missed, distance};
  }

  /// In a unit that can be added over pictures.
  double distance_left(const Outcome& outcome, std::optional<double> reference) const {
    if (aims_at_psnr(plan_)) return -outcome.quality.psnr;
    return reference > 0.0 ? outcome.energy / reference.value_or(1) : outcome.energy;
  }

  void apply(const std::vector<double>& values, SolverSpec& solver) const {
    for (std::size_t i = 0; i < values.size(); ++i)
      solver.parameters[run_.plan->tuned[i].name] = values[i];
  }

  const CasePlan& plan_;
  RunResult& run_;
  const RunJob& run_job_;
  std::vector<Job> jobs_;  // For each sample, as are the references.
  std::vector<std::optional<double>> references_;
  Score best_ = worst_score;
};

}  // namespace

std::vector<Job> sample_long_runs(const CaseResult& result, const RunPlan& run) {
  const CasePlan& plan = *result.plan;
  std::vector<Job> jobs;
  if (run.tuned.empty() || !samples_need_long_runs(plan, run)) return jobs;
  for (const CaseSpec& sample : samples_for(plan, result.spec.model, run)) {
    for (const RunPlan& reference : plan.tuning.references)
      jobs.push_back(long_run_job(plan, sample, reference));
  }
  return jobs;
}

void lend_tuned_values(CaseResult& result) {
  for (RunResult& run : result.runs) {
    for (const BorrowedKey& key : run.plan->borrowed) {
      const RunResult& lender = result.runs[key.lender];
      run.solver.parameters[key.name] = lender.solver.parameters.at(key.name);
      run.missing = run.missing || lender.missing;
      std::vector<Doubt>& doubts = run.tuning.doubts;
      doubts.insert(doubts.end(), lender.tuning.doubts.begin(), lender.tuning.doubts.end());
    }
  }
}

void tune_solver_keys(const CaseResult& result, RunResult& run, const RunJob& run_job) {
  KeySearch(result, run, run_job).run();
}

}  // namespace elastica::experiments
