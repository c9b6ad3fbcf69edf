// The Itoh–Abe step of a vector of pixels: the search of scalar_step.hpp, without branches.
#if defined(ELASTICA_LANE_SEARCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTICA_LANE_SEARCH_INL
#undef ELASTICA_LANE_SEARCH_INL
#else
#define ELASTICA_LANE_SEARCH_INL
#endif

#include <limits>

#include "solvers/dg/local_energy-inl.hpp"
#include "solvers/dg/scalar_step.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

template <class V>
struct SearchSettings {
  V tolerance;
  bool first_root;
};

/// Finds in each lane the t > 0 where F(t) = t/τ + slope(t) is zero. The next trial is the zero of
/// the Möbius function through the last three, which suits F: it is near linear for small steps
/// and levels off past an edge. A lane that is done keeps its answer whatever the others do.
template <class V>
class LaneSearch {
 public:
  using Mask = typename V::Mask;

  /// Returns whether any lane descends.
  ELASTICA_INLINE bool begin(V value, V resolution, V inverse_tau, const Expansion<V>& near_zero,
                             Mask lanes, const SearchSettings<V>& settings) {
    const V descent = abs(near_zero.derivative) - near_zero.kink;
    const V guess = descent / (inverse_tau + near_zero.half_second);
    active_ = lanes & (guess > resolution);
    value_ = value;
    inverse_tau_ = inverse_tau;
    resolution_ = resolution;
    direction_ = copysign(V(1), -near_zero.derivative);
    // Residuals are scaled to start at −1, which keeps their products in a float's range.
    residual_scale_ = V(1) / select(active_, descent, 1);
    set_trial(select(active_, settings.first_root ? max(first_bracket, resolution) : guess, 1));
    low_ = length_ = decrease_ = 0;
    high_ = move_ = move_before_ = std::numeric_limits<typename LaneOf<V>::Type>::max();
    older_ = old_ = {0, -1};
    trials_ = 0;
    return any(active_);
  }

  ELASTICA_INLINE V beta() const { return direction_ * trial_; }
  ELASTICA_INLINE int active_lanes() const { return active_.count(); }

  /// Takes the slope at `beta()`; returns whether any lane needs another.
  ELASTICA_INLINE bool advance(V slope, const SearchSettings<V>& settings) {
    const V t = trial_;
    const V drop = -(direction_ * slope);
    const V inertia = t * inverse_tau_;
    const V f = (inertia - drop) * residual_scale_;
    const Mask short_of_root = f <= 0;
    low_ = select(short_of_root, t, low_);
    high_ = select(short_of_root, high_, t);

    const V move = interpolated_move(t, f);
    const V slack = settings.tolerance * t + resolution_;
    const Mask close = abs(move) <= slack;
    const Mask found = close & (inertia * least_decrease_share <= drop);
    const Mask keep = active_ & (short_of_root | found);
    length_ = select(keep, t, length_);
    decrease_ = select(keep, t * drop, decrease_);
    active_ = active_ & !(found | (high_ - low_ <= slack + resolution_));
    if (!any(active_) || ++trials_ == max_root_evaluations) return false;

    // Close, but too far uphill to accept: aim just inside the root.
    const V proposal = t + select(close, move - max(abs(move) * 0.25, resolution_), move);
    const Mask bracketed = high_ < std::numeric_limits<typename LaneOf<V>::Type>::max();
    const Mask inside = (low_ < proposal) & (proposal < high_);
    const Mask shrinking = abs(move) < move_before_ * 0.5;
    const V outward = settings.first_root ? t * 2 : select(inside, min(proposal, t * 4), t * 4);
    const V inward = select(inside & shrinking, proposal, (low_ + high_) * 0.5);
    older_ = old_;
    old_ = {t, f};
    set_trial(select(active_, select(bracketed, inward, outward), 1));
    move_before_ = select(bracketed, move_, move_before_);
    move_ = select(bracketed, abs(trial_ - t), move_);
    return true;
  }

  ELASTICA_INLINE V new_value() const { return value_ + direction_ * length_; }
  ELASTICA_INLINE V length() const { return length_; }
  ELASTICA_INLINE V decrease() const { return decrease_; }

 private:
  struct Probe {
    V t, f;
  };

  /// Rounds t to a step that the pixel can take exactly, so that the step taken is the one tried.
  ELASTICA_INLINE void set_trial(V t) { trial_ = abs((value_ + direction_ * t) - value_); }

  ELASTICA_INLINE V interpolated_move(V t, V f) const {
    if (trials_ == 0) return -(f * t) / (f + 1);
    const V a = old_.t - t;
    const V b = older_.t - t;
    return f * (old_.f - older_.f) * a * b /
           (b * (old_.f - f) * older_.f - a * (older_.f - f) * old_.f);
  }

  V value_, inverse_tau_, direction_, resolution_, residual_scale_;
  V trial_, low_, high_, move_, move_before_;
  Probe old_, older_;
  V length_, decrease_;  ///< The best step so far.
  Mask active_;
  int trials_;
};

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
