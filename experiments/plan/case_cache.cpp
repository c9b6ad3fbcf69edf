#include "experiments/plan/case_cache.hpp"

#include <utility>

namespace elastica::experiments {

CaseData CaseCache::load(const CaseSpec& spec) {
  if (!spec.image) return load_case(spec);
  CaseSpec unweighted = spec;
  unweighted.model = {};
  const std::string key = unweighted.key();
  std::shared_ptr<const CaseData> data = find(key);
  if (!data) {
    data = std::make_shared<const CaseData>(load_case(unweighted));
    keep(key, data);
  }
  return {data->problem.with_model(spec.model), data->start, data->truth};
}

std::shared_ptr<const CaseData> CaseCache::find(const std::string& key) {
  const std::lock_guard lock(mutex_);
  const auto found = kept_.find(key);
  return found == kept_.end() ? nullptr : found->second;
}

void CaseCache::keep(const std::string& key, std::shared_ptr<const CaseData> data) {
  constexpr std::size_t most_pixels = 2'000'000;
  const std::size_t pixels = data->start.size();
  if (pixels > most_pixels) return;
  const std::lock_guard lock(mutex_);
  if (pixels_ + pixels > most_pixels) {  // Cases come in order, so the old ones are done with.
    kept_.clear();
    pixels_ = 0;
  }
  if (kept_.emplace(key, std::move(data)).second) pixels_ += pixels;
}

}  // namespace elastica::experiments
