// Vector fields on planes, for the kernels of `splitting` and `halm`. ∇ is the forward difference,
// zero across the far edges, and div is its negative adjoint. Compiled once for each instruction
// set.
#if defined(ELASTICA_DIFFERENCES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ELASTICA_DIFFERENCES_INL
#undef ELASTICA_DIFFERENCES_INL
#else
#define ELASTICA_DIFFERENCES_INL
#endif

#include "problems/compute/lanes-inl.hpp"
#include "solvers/rivals/planes/plane.hpp"

HWY_BEFORE_NAMESPACE();
namespace elastica::HWY_NAMESPACE {

using planes::Plane;
using V = Lanes<double>;
static_assert(V::width <= Plane::margin);

struct Arrow {
  V x;
  V y;
};

HWY_INLINE V dot(Arrow a, Arrow b) { return mul_add(a.x, b.x, a.y * b.y); }
HWY_INLINE Arrow times(V factor, Arrow a) { return {factor * a.x, factor * a.y}; }
HWY_INLINE Arrow plus_times(Arrow a, V factor, Arrow b) {
  return {mul_add(factor, b.x, a.x), mul_add(factor, b.y, a.y)};
}
HWY_INLINE Arrow either(V::Mask first, Arrow a, Arrow b) {
  return {select(first, a.x, b.x), select(first, a.y, b.y)};
}

/// 1/|a|; for a = 0 it is large and finite, so that a/|a| is 0.
HWY_INLINE V inverse_length(Arrow a) { return inverse_sqrt(dot(a, a) + 1e-200); }

HWY_INLINE V distance_squared(Arrow a, Arrow b) {
  const Arrow difference{a.x - b.x, a.y - b.y};
  return dot(difference, difference);
}

HWY_INLINE Arrow load_arrow(const Plane& x, const Plane& y, int r, int c) {
  return {V::load(x.row(r) + c), V::load(y.row(r) + c)};
}

HWY_INLINE void store_arrow(Arrow a, Plane& x, Plane& y, int r, int c) {
  a.x.store(x.row(r) + c);
  a.y.store(y.row(r) + c);
}

/// Zero in the frame too, and so is all that is made of it.
HWY_INLINE Arrow gradient_at(const Plane& f, int r, int c) {
  const V here = V::load(f.row(r) + c);
  const V along = V::load(f.row(r) + c + 1) - here;
  return {select(V::first(f.cols() - 1 - c), along, 0.0),
          V::load(f.row(std::min(r + 1, f.rows() - 1)) + c) - here};
}

HWY_INLINE V divergence_at(const Plane& x, const Plane& y, int r, int c) {
  const Arrow here = load_arrow(x, y, r, c);
  return (here.x - V::load(x.row(r) + c - 1)) + (here.y - V::load(y.row(r - 1) + c));
}

/// (x, y) = ∇u/|∇u|, or 0, on the rows from `begin` to `end`.
HWY_INLINE void store_normals(const Plane& u, Plane& x, Plane& y, int begin, int end) {
  for (int r = begin; r < end; ++r) {
    for (int c = 0; c < u.cols(); c += V::width) {
      const Arrow p = gradient_at(u, r, c);
      store_arrow(times(inverse_length(p), p), x, y, r, c);
    }
  }
}

}  // namespace elastica::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
