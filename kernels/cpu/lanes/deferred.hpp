// The targets that no prepared segment serves: those on a segment of high degree, outside the
// curve, and so on. They wait on a list, and then fill the lanes of the general formulas.
#pragma once

#include "kernels/cpu/lanes/gather.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

/// Marks the curves that own these results.
template <class Place>
HOLDFORM_INLINE void mark_out_of_range(const Sampling& job, unsigned lanes, Place place) {
  for (; lanes != 0; lanes &= lanes - 1) {
    const auto result = static_cast<double>(place(__builtin_ctz(lanes)));
    const auto start = [&](Index curve) { return static_cast<double>(job.results.start[curve]); };
    job.is_out_of_range[detail::locate(start, job.results.count + 1, result)] = true;
  }
}

template <class Quantity>
class Deferred {
 public:
  HOLDFORM_INLINE explicit Deferred(const Sampling& job) : job_(job) {}

  /// Some of the results from `first` on, whose segments are in Sampling::segment.
  HOLDFORM_INLINE void add_lanes(Index first, unsigned lanes) {
    const auto kept = [&](native::Bits all) {
      return native::Bits(native::compress(lanes, native::Register(all)));
    };
    add(kept(native::lane_numbers + first), kept(native::load_indices(job_.segment + first)),
        native::compress(lanes, native::load<width>(job_.targets + first)),
        native::count_of(lanes));
  }

  /// All results from `begin` to `end`.
  HOLDFORM_INLINE void add_run(Index segment, Index begin, Index end) {
    for (Index j = begin; j < end; j += width) {
      add(native::lane_numbers + j, native::Bits{} + segment, native::load<width>(job_.targets + j),
          least(end - j, width));
    }
  }

  /// Writes the results of all that are waiting.
  HOLDFORM_INLINE void flush() {
    if (count_ > 0) evaluate(job_, list_, count_);
    count_ = 0;
  }

 private:
  /// Two registers hide most of the latency of the formulas, and more would spill.
  using Group = Lanes<2>;
  static constexpr Index capacity = 256;

  struct List {
    alignas(64) Index result[capacity + width + Group::width];
    alignas(64) Index segment[capacity + width + Group::width];
    alignas(64) double target[capacity + width + Group::width];
  };

  HOLDFORM_INLINE void add(native::Bits results, native::Bits segments, native::Register targets,
                           Index count) {
    const Index place = count_;
    native::store_indices(list_.result + place, results);
    native::store_indices(list_.segment + place, segments);
    native::store(list_.target + place, targets);
    count_ = place + count;
    if (place + count >= capacity) flush();
  }

  [[gnu::flatten, gnu::noinline]] static void evaluate(const Sampling& job, List& list,
                                                       Index count) {
    // Spare lanes repeat the last target.
    for (Index i = count; i % Group::width != 0; ++i) {
      list.result[i] = list.result[count - 1];
      list.segment[i] = list.segment[count - 1];
      list.target[i] = list.target[count - 1];
    }
    const math::Spline<double*> splines = job.splines;
    const Extrapolate extrapolate = job.extrapolate;
    for (Index i = 0; i < count; i += Group::width) {
      const auto site = gather_sites<Quantity, Group>(splines, list.segment + i, list.target + i);
      const Group result = Quantity::at(site, extrapolate);
      result.store(list.target + i);
      if (extrapolate == Extrapolate::error) {
        mark_out_of_range(job, bits(Quantity::is_out_of_range(site, result)),
                          [&](int lane) { return list.result[i + lane]; });
      }
    }
    double* const out = job.out;
#pragma GCC unroll 4
    for (Index i = 0; i < count; ++i) out[list.result[i]] = list.target[i];
  }

  const Sampling& job_;
  Index count_ = 0;
  List list_;
};

}  // namespace holdform::cpu::HOLDFORM_ISA
