// How much of a job's views some of its curves take.
#pragma once

#include <cstddef>

#include "kernels/math/job_views.hpp"

namespace holdform::gpu {

using math::CurveRange;

inline bool is_used(const View& view) { return view.curves > 0 && view.data != nullptr; }

inline Index points_in(const View& view, CurveRange rows) {
  return view.offsets != nullptr ? view.offsets[rows.last] - view.offsets[rows.first]
                                 : view.points * rows.size();
}

/// The bytes of these curves' own rows, in and out.
inline std::size_t transfer_bytes(const math::Job& job, CurveRange range) {
  Index bytes = range.size() * static_cast<Index>(sizeof(Index));  // For offsets and statuses.
  const auto add = [&](const char* /*name*/, const View& view) {
    if (is_used(view) && view.curves == job.curves()) {
      bytes += points_in(view, range) * math::bytes_of(view.element);
    }
  };
  for_each_input(job, add);
  for_each_output(job, add);
  return bytes;
}

}  // namespace holdform::gpu
