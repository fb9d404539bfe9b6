// This instruction set's entries in the table of kernels, where they are described.
#pragma once

#include "kernels/cpu/kernels.hpp"
#include "kernels/cpu/lanes/lanes.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

std::remove_pointer_t<decltype(Kernels::load)> load;
std::remove_pointer_t<decltype(Kernels::store)> store;
std::remove_pointer_t<decltype(Kernels::pack)> pack;
std::remove_pointer_t<decltype(Kernels::tabulate)> tabulate;
std::remove_pointer_t<decltype(Kernels::couple)> couple;
std::remove_pointer_t<decltype(Kernels::fit)> fit;
std::remove_pointer_t<decltype(Kernels::evaluate)> evaluate;
std::remove_pointer_t<decltype(Kernels::areas)> areas;
std::remove_pointer_t<decltype(Kernels::invert)> invert;

struct GroupCurve : math::Curve<Group> {
  const Stream* ahead;

  HOLDFORM_INLINE void fetch(math::Ahead array, Index knot) const {
    const Stream& stream = ahead[static_cast<int>(array)];
    __builtin_prefetch(
        reinterpret_cast<const void*>(stream.start + knot * stream.step));  // NOLINT(*-int-to-ptr)
  }
};

HOLDFORM_INLINE GroupCurve curve_of(const Frame& frame) {
  GroupCurve curve{
      GroupCurve::over(reinterpret_cast<Group*>(frame.base), frame.count, frame.capacity),
      frame.ahead};
  curve.begin = frame.begin;
  curve.end = frame.end;
  curve.left_border = Group::load(frame.left_border);
  curve.right_border = Group::load(frame.right_border);
  return curve;
}

}  // namespace holdform::cpu::HOLDFORM_ISA
