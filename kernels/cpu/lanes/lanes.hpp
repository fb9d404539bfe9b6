// The CPU's lane type: N registers that act as one, and as one number would in each element.
// Several registers hide the latency of a long chain of operations.
#pragma once

#include <type_traits>

#include "kernels/math/lane.hpp"

#if defined(HOLDFORM_SINGLE)
#include "kernels/cpu/lanes/single/register.hpp"
#define HOLDFORM_LANES HOLDFORM_ISA::single
#else
#include "kernels/cpu/lanes/fma.hpp"
#define HOLDFORM_LANES HOLDFORM_ISA
#endif

namespace holdform::cpu::HOLDFORM_LANES {

// Returns a Result whose part i is the expression. A lambda would not be inlined in debug builds.
#define HOLDFORM_EACH(Result, ...)                                                  \
  Result result;                                                                    \
  _Pragma("GCC unroll 8") for (int i = 0; i < N; ++i) result.part[i] = __VA_ARGS__; \
  return result

template <int N>
struct Masks {
  native::Mask part[N];

  friend HOLDFORM_INLINE Masks operator&&(const Masks& a, const Masks& b) {
    HOLDFORM_EACH(Masks, a.part[i] & b.part[i]);
  }
  friend HOLDFORM_INLINE Masks operator||(const Masks& a, const Masks& b) {
    HOLDFORM_EACH(Masks, a.part[i] | b.part[i]);
  }
  friend HOLDFORM_INLINE Masks operator!(const Masks& a) {
    HOLDFORM_EACH(Masks, native::Mask(~a.part[i]));
  }

  friend HOLDFORM_INLINE bool any(const Masks& a) {
    native::Mask joined = a.part[0];
    for (int i = 1; i < N; ++i) joined |= a.part[i];
    return native::bits(joined) != 0;
  }

  friend HOLDFORM_INLINE unsigned bits(const Masks& a) {
    unsigned joined = 0;
    for (int i = 0; i < N; ++i) joined |= native::bits(a.part[i]) << (i * native::width);
    return joined;
  }

  friend HOLDFORM_INLINE bool all(const Masks& a) {
    native::Mask joined = a.part[0];
    for (int i = 1; i < N; ++i) joined &= a.part[i];
    return native::bits(joined) == (1U << native::width) - 1;
  }
};

template <int N>
struct Lanes {
  using Scalar = native::Scalar;
  using Mask = Masks<N>;
  static constexpr int width = N * native::width;

  native::Register part[N];

  Lanes() = default;
  HOLDFORM_INLINE Lanes(Scalar a) {  // NOLINT(*-explicit-*): formulas mix constants with lanes.
    _Pragma("GCC unroll 8") for (int i = 0; i < N; ++i) part[i] = native::broadcast(a);
  }

  HOLDFORM_INLINE static Lanes of(native::Register a) { HOLDFORM_EACH(Lanes, a); }

  template <class T>
  HOLDFORM_INLINE static Lanes load(const T* source) {
    HOLDFORM_EACH(Lanes,
                  native::held(native::load<native::width>(source + Index{i} * native::width)));
  }

  template <class T>
  HOLDFORM_INLINE void store(T* target) const {
    _Pragma("GCC unroll 8") for (int i = 0; i < N; ++i)
        native::store(target + Index{i} * native::width, part[i]);
  }

  /// Each lane gets two adjacent numbers from its own address(lane).
  template <class Address>
  HOLDFORM_INLINE static void load_pairs(Address address, Lanes& first, Lanes& second) {
    _Pragma("GCC unroll 8") for (int i = 0; i < N; ++i) {
      native::split_pairs(
          [&](int lane)
              __attribute__((always_inline)) { return address(i * native::width + lane); },
          first.part[i], second.part[i]);
    }
  }

  HOLDFORM_INLINE Scalar operator[](int lane) const {
    return part[lane / native::width][lane % native::width];
  }

  friend HOLDFORM_INLINE Lanes operator+(const Lanes& a, const Lanes& b) {
    HOLDFORM_EACH(Lanes, a.part[i] + b.part[i]);
  }
  friend HOLDFORM_INLINE Lanes operator-(const Lanes& a, const Lanes& b) {
    HOLDFORM_EACH(Lanes, a.part[i] - b.part[i]);
  }
  friend HOLDFORM_INLINE Lanes operator*(const Lanes& a, const Lanes& b) {
    HOLDFORM_EACH(Lanes, a.part[i] * b.part[i]);
  }
  friend HOLDFORM_INLINE Lanes operator/(const Lanes& a, const Lanes& b) {
    HOLDFORM_EACH(Lanes, a.part[i] / b.part[i]);
  }
  friend HOLDFORM_INLINE Lanes operator-(const Lanes& a) { HOLDFORM_EACH(Lanes, -a.part[i]); }

  friend HOLDFORM_INLINE Mask operator<(const Lanes& a, const Lanes& b) {
    HOLDFORM_EACH(Mask, native::less(a.part[i], b.part[i]));
  }
  friend HOLDFORM_INLINE Mask operator<=(const Lanes& a, const Lanes& b) {
    HOLDFORM_EACH(Mask, native::at_most(a.part[i], b.part[i]));
  }
  friend HOLDFORM_INLINE Mask operator==(const Lanes& a, const Lanes& b) {
    HOLDFORM_EACH(Mask, native::equal(a.part[i], b.part[i]));
  }
  friend HOLDFORM_INLINE Mask operator>(const Lanes& a, const Lanes& b) { return b < a; }
  friend HOLDFORM_INLINE Mask operator>=(const Lanes& a, const Lanes& b) { return b <= a; }
  friend HOLDFORM_INLINE Mask operator!=(const Lanes& a, const Lanes& b) {
    HOLDFORM_EACH(Mask, native::unequal(a.part[i], b.part[i]));
  }

  friend HOLDFORM_INLINE Lanes fma(const Lanes& a, const Lanes& b, const Lanes& c) {
    HOLDFORM_EACH(Lanes, native::fma(a.part[i], b.part[i], c.part[i]));
  }

  friend HOLDFORM_INLINE Lanes min(const Lanes& a, const Lanes& b) {
    HOLDFORM_EACH(Lanes, native::min(a.part[i], b.part[i]));
  }
  friend HOLDFORM_INLINE Lanes max(const Lanes& a, const Lanes& b) {
    HOLDFORM_EACH(Lanes, native::max(a.part[i], b.part[i]));
  }
  friend HOLDFORM_INLINE Lanes abs(const Lanes& a) { HOLDFORM_EACH(Lanes, native::abs(a.part[i])); }
  friend HOLDFORM_INLINE Lanes normalising_scale(const Lanes& a) {
    HOLDFORM_EACH(Lanes, native::normalising_scale(a.part[i]));
  }
  friend HOLDFORM_INLINE Lanes round_up(const Lanes& a) {
    HOLDFORM_EACH(Lanes, native::round_up(a.part[i]));
  }
  friend HOLDFORM_INLINE Lanes square_root(const Lanes& a) {
    HOLDFORM_EACH(Lanes, native::square_root(a.part[i]));
  }

  friend HOLDFORM_INLINE Lanes only_where(const Mask& mask, const Lanes& value) {
    HOLDFORM_EACH(Lanes, native::only_where(mask.part[i], value.part[i]));
  }

  friend HOLDFORM_INLINE Lanes select_by_bit(const Lanes& whole, int bit, const Lanes& set,
                                             const Lanes& clear) {
    HOLDFORM_EACH(Lanes, native::select_by_bit(whole.part[i], bit, set.part[i], clear.part[i]));
  }

  friend HOLDFORM_INLINE Scalar largest(const Lanes& a) {
    native::Register joined = a.part[0];
    for (int i = 1; i < N; ++i) joined = native::max(a.part[i], joined);
    return native::reduce(joined, [](auto p, auto q) { return native::max(p, q); });
  }
};

/// The mask alone decides the type, so that either choice may be a constant.
template <int N>
HOLDFORM_INLINE Lanes<N> select(const Masks<N>& mask, const std::type_identity_t<Lanes<N>>& yes,
                                const std::type_identity_t<Lanes<N>>& no) {
  HOLDFORM_EACH(Lanes<N>, native::select(mask.part[i], yes.part[i], no.part[i]));
}

#undef HOLDFORM_EACH

/// One register.
using Lane = Lanes<1>;
inline constexpr int width = Lane::width;

}  // namespace holdform::cpu::HOLDFORM_LANES
