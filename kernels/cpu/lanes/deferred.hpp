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
    const native::Bits all =
        native::load_indices(job_.segment + first) << result_bits | (native::lane_numbers + first);
    native::store_indices(entries_ + count_, native::compress(lanes, all));
    count_ += native::count_of(lanes);
    if (count_ >= capacity) flush();
  }

  /// All results from `begin` to `end`.
  HOLDFORM_INLINE void add_run(Index segment, Index begin, Index end) {
    for (; begin < end; begin += width) {
      native::store_indices(entries_ + count_,
                            native::lane_numbers + (segment << result_bits | begin));
      count_ += min_index(end - begin, width);
      if (count_ >= capacity) flush();
    }
  }

  /// Writes the results of all that are waiting.
  HOLDFORM_INLINE void flush() {
    if (count_ > 0) evaluate(job_, entries_, count_);
    count_ = 0;
  }

 private:
  /// Two registers hide most of the latency of the formulas, and more would spill.
  using Group = Lanes<2>;
  static constexpr Index capacity = 256;
  static constexpr int result_bits = 20;  ///< An entry has its segment above its result's place.

  [[gnu::flatten, gnu::noinline]] static void evaluate(const Sampling& job, Index* entries,
                                                       Index count) {
    // Spare lanes repeat the last target.
    const native::Bits last = native::Bits{} + entries[count - 1];
    for (int i = 0; i < Group::width; i += width) native::store_indices(entries + count + i, last);
    alignas(64) Index segments[room];
    Index* const results = entries;
    for (Index i = 0; i < count + Group::width; i += width) {
      const native::Bits own = native::load_indices(entries + i);
      native::store_indices(segments + i, own >> result_bits);
      native::store_indices(results + i, own & ((1U << result_bits) - 1));
    }

    const math::Spline<double*> splines = job.splines;
    const double* const targets = job.targets;
    const Ends ends = job.ends;
    alignas(64) double values[room];
    for (Index i = 0; i < count; i += Group::width) {
      const Group target = own_entries<Group>(pair_loader<Group>(results + i))(targets);
      const auto site = gather_sites<Quantity>(splines, segments + i, target);
      const Group result = Quantity::at(site, ends);
      result.store(values + i);
      if (ends.has(Extrapolate::error)) {
        mark_out_of_range(job, bits(Quantity::is_out_of_range(site, result, ends)),
                          [&](int lane) { return results[i + lane]; });
      }
    }
    double* const out = job.out;
#pragma GCC unroll 4
    for (Index i = 0; i < count; ++i) {
      out[results[i]] = values[i];
      asm("");  // A scatter instruction would be slower.
    }
  }

  static constexpr Index room = capacity + 4 * width;

  const Sampling& job_;
  Index count_ = 0;
  alignas(64) Index entries_[room];
};

}  // namespace holdform::cpu::HOLDFORM_ISA
