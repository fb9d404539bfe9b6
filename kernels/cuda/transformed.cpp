#include "kernels/cuda/transformed.hpp"

#include <algorithm>

#include "kernels/math/job_views.hpp"

namespace holdform::gpu {
namespace {

/// Enough to fill any device, in about 500 MB of scratch memory.
constexpr Index points_in_part = Index{1} << 22;

}  // namespace

TransformedPlan::Part::Part(const math::Job& own, const Bounds& bounds, Arena& arena,
                            Summary* summary)
    : job(own) {
  const auto layout = math::transform::Layout::of(job);
  const Index count = job.curves();
  const Index points = layout.room(bounds.points, count);
  const Index slots = points * layout.growth;
  const bool fits = job.task != math::Task::evaluate;
  const bool is_ragged = job.in.y.offsets != nullptr;
  const auto offsets = [&] { return fits && is_ragged ? arena.take<Index>(count + 1) : nullptr; };
  curves = {layout,
            {{arena.take<double>(layout.point_columns * points), points},
             {arena.take<double>(layout.slot_columns * slots), slots},
             arena.take<std::int32_t>(slots)},
            offsets(),
            offsets(),
            arena.take<math::transform::Record>(count),
            arena.take<Status>(count),
            summary};
  if (!fits) return;

  math::transform::Rows rows{count, layout.room(job.in.y.points)};
  if (is_ragged) {
    // Not null even for the shapes alone, since that is what makes a view ragged.
    rows = {count, points, curves.offsets != nullptr ? curves.offsets : job.in.y.offsets,
            curves.slot_offsets};
  }
  plane = plane_job(job, layout, curves.workspace, rows, curves.fitted);
  fit.emplace(plane,
              Bounds{layout.room(bounds.shortest), layout.room(bounds.longest), 0, points, 0},
              arena, nullptr);
}

TransformedPlan::TransformedPlan(const math::Job& job, const Bounds& bounds, Arena& arena,
                                 Summary* summary) {
  if (job.in.y.offsets != nullptr) {
    parts_.emplace_back(job, bounds, arena, summary);
    return;
  }
  const Index room = math::transform::Layout::of(job).room(job.in.y.points);
  const Index step = std::max<Index>(points_in_part / (room + 1), 1);
  const Arena start = arena;
  for (Index first = 0; first < job.curves(); first += step) {
    const math::Job part = math::slice(job, {first, std::min(first + step, job.curves())});
    Arena own = start;
    parts_.emplace_back(part, Bounds::of(part), own, summary);
    if (own.used() > arena.used()) arena = own;
  }
}

void TransformedPlan::launch(Index most_blocks, cudaStream_t stream) const {
  for (const Part& part : parts_) {
    // The blocks are a quarter of the usual size.
    const Grid grid{std::min(part.job.curves(), 4 * most_blocks), stream};
    if (part.fit) {
      launch_to_plane(part.job, part.curves, grid);
      part.fit->launch(stream);
    }
    launch_finish(part.job, part.curves, grid);
  }
}

}  // namespace holdform::gpu
