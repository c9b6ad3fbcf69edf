#include <algorithm>

#include "experiments/run/tuning/trials.hpp"

namespace elastica::experiments {
namespace {

/// A picture stops changing visibly long before its energy does.
constexpr double picture_settle_tolerance = 1e-3;

class WeightSearch {
 public:
  WeightSearch(CaseResult& result, const RunJob& run_job)
      : result_(result), plan_(*result.plan), run_job_(run_job) {}

  void run() {
    const std::vector<TunedKey>& keys = plan_.tuned;
    const auto is_b_from_zero = [](const TunedKey& key) { return key.fine_near_zero; };
    if (std::any_of(keys.begin(), keys.end(), is_b_from_zero)) {
      // These are the trials of a problem without b, so that elastica cannot lose to TV on them.
      std::vector<TunedKey> without_b = keys;
      std::find_if(without_b.begin(), without_b.end(), is_b_from_zero)->range.high = 0;
      search_over(without_b, keys.size() - 1);
    }
    search_over(keys, keys.size());

    Tuning& tuning = result_.tuning;
    choose_trial(tuning, std::min_element(scores_.begin(), scores_.end()) - scores_.begin(), keys);
    if (std::all_of(tuning.trials.begin(), tuning.trials.end(), ran_out))
      tuning.doubts.push_back(all_cut());
    apply(tuning.best().values, result_.spec.model);
  }

 private:
  void search_over(const std::vector<TunedKey>& keys, std::size_t free_keys) {
    search(
        keys, std::max<std::size_t>(1, free_keys * plan_.tuning.trials_per_key),
        [this](const std::vector<double>& values) { return scores_.emplace_back(score(values)); });
  }

  Score score(const std::vector<double>& values) {
    Trial& trial = result_.tuning.trials.emplace_back(Trial{values});
    double quality = 0;
    for (CaseSpec sample : plan_.tuning.samples) {
      apply(values, sample.model);
      const SharedOutcome outcome =
          run_job_(trial_job(plan_, sample, plan_.tuning.solver, picture_settle_tolerance));
      trial.attempts.push_back({outcome});
      if (!outcome->has_result()) return worst_score;
      quality += plan_.tuning.by_psnr ? outcome->quality.psnr : outcome->quality.ssim;
    }
    return {-quality};
  }

  void apply(const std::vector<double>& values, Model& model) const {
    for (std::size_t i = 0; i < values.size(); ++i)
      set_field(model, plan_.tuned[i].name, values[i]);
  }

  CaseResult& result_;
  const CasePlan& plan_;
  const RunJob& run_job_;
  std::vector<Score> scores_;  // Of each trial.
};

}  // namespace

void tune_weights(CaseResult& result, const RunJob& run_job) {
  WeightSearch(result, run_job).run();
}

}  // namespace elastica::experiments
