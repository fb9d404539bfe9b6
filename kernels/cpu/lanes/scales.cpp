// Logarithms, and segments that were fitted on other scales.
#include "holdform/detail/scaled.hpp"
#include "kernels/cpu/lanes/gather.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

// The lanes' forms of those in holdform/detail/logarithm.hpp.

template <int N>
HOLDFORM_INLINE Lanes<N> biased_exponent(Lanes<N> a) {
  const auto shift = native::Bits(native::broadcast(0x1p52));
  for (native::Register& part : a.part) part = native::Register(native::Bits(part) >> 52U | shift);
  return a - 0x1p52;
}

template <int N>
HOLDFORM_INLINE Lanes<N> with_exponent_bits(Lanes<N> a) {
  for (native::Register& part : a.part) part = native::Register(native::Bits(part) << 52U);
  return a;
}

[[gnu::flatten]] void logarithms(const double* from, Index count, double* to) {
  using Group = Lanes<width == 4 ? 4 : 2>;  // The formula is one long chain.
  for (Index i = 0; i < count; i += Group::width)
    detail::logarithm(Group::load(from + i)).store(to + i);
}

[[gnu::flatten]] bool sample_scaled(const ScaledSites& given) {
  using Group = Lanes<2>;
  const ScaledSites sites = given;  // Stores could change the caller's.
  const Ends& ends = sites.ends;
  unsigned missed = 0;
  for (Index i = 0; i < sites.count; i += Group::width) {
    const auto load = pair_loader<Group>(sites.segments + i);
    Group y0;
    Group y1;
    load(sites.y, y0, y1);
    const detail::ScaledSite<Group> site(segments_by<Group>(sites.logs, load),
                                         Group::load(sites.log_targets + i),
                                         Group::load(sites.targets + i), y0, y1, sites.scales);
    site.derivative(sites.order, ends, sites.is_signed).store(sites.out + i);
    missed |=
        bits(site.is_forbidden(ends)) & ((1U << min_index(sites.count - i, Group::width)) - 1);
  }
  return missed != 0;
}

}  // namespace holdform::cpu::HOLDFORM_ISA
