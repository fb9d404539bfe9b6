#include "host/bindings/calls.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "host/engine/auto_backend.hpp"
#include "host/engine/ignored_options.hpp"
#include "host/engine/settings.hpp"
#include "kernels/cpu/threads.hpp"

namespace holdform::bindings {
namespace {

/// What one call of the library needs to know about its slab.
struct Slab {
  const Slabs& slabs;
  const Request& request;
  Index index;
  std::span<Status> status;
  const Execution& execution;

  [[nodiscard]] MutableView rows(const Array& array) const { return slabs.rows(array, index); }
  [[nodiscard]] View shared(const Array& array) const { return slabs.shared_or_rows(array, index); }

  [[nodiscard]] Points points(const Targets& at) const {
    return at.evenly ? Points(Evenly{*at.evenly}) : Points(shared(at.points));
  }

  [[nodiscard]] Query query() const {
    Query query = request.query;
    query.from = shared(request.from);
    return query;
  }

  [[nodiscard]] Options options() const { return request.options_for(slabs, index); }

  template <class Void>
  [[nodiscard]] BasicSplineView<Void> splines(const Knots& knots) const {
    return {rows(knots.x), rows(knots.y), rows(knots.slopes), rows(knots.degrees), knots.scales};
  }
};

/// Gets one slab, or several that differ only in y.
using Call = std::function<Summary(std::span<const Slab>)>;

/// Beyond so many variables, a share of the work on x is too little to matter.
constexpr Index max_variables = 16;

Summary run_slabs(const Slabs& slabs, Index first, Index count, const Request& request,
                  const Execution& execution, const Call& call) {
  const bool has_statuses = request.statuses.data != nullptr;
  const auto curves = static_cast<std::size_t>(has_statuses ? slabs.curves() : 0);
  const Index stride = slabs.status_stride();
  const auto statuses = [&](Index i) { return request.statuses.data + slabs.status_start(i); };
  std::vector<Status> adjacent(stride == 1 ? 0 : count * curves);
  std::vector<Slab> group;
  group.reserve(count);
  for (Index i = 0; i < count; ++i) {
    Status* const own = stride == 1 ? statuses(first + i) : adjacent.data() + i * curves;
    group.push_back({slabs, request, first + i, {own, curves}, execution});
  }
  const Summary summary = call(group);
  if (stride == 1) return summary;
  for (const Slab& slab : group) {
    Status* const own = statuses(slab.index);
    for (Index i = 0; i < std::ssize(slab.status); ++i) own[i * stride] = slab.status[i];
  }
  return summary;
}

/// Slabs with the same part of each `shared` array go to `call` together.
Summary run(const std::vector<const Array*>& arrays, const Request& request, const Call& call,
            std::span<const Array* const> shared = {}) {
  Slabs slabs(request.arrays_and(arrays), request.statuses, request.device.has_value());
  const bool is_on_host = !request.device && request.scratch_bytes == nullptr;
  const Index group_size = is_on_host && !shared.empty() ? slabs.group_by(shared) : 1;
  const Index parts = (group_size + max_variables - 1) / max_variables;
  const auto run_group = [&](Index group, const Execution& execution) {
    const Index before = group % parts * max_variables;
    return run_slabs(slabs, group / parts * group_size + before,
                     std::min(group_size - before, max_variables), request, execution, call);
  };
  const Index count = request.scratch_bytes != nullptr ? 1 : slabs.count() / group_size * parts;
  engine::BackendScope backend(count);
  // All slabs are alike, so a bad call fails on the first, before anything is written.
  Summary summary = run_group(0, request.execution);

  // Threads take whole groups where there are enough, since each may be too small to share.
  const bool on_gpu =
      request.device || request.execution.backend == Backend::cuda || backend.uses_gpu();
  const int threads = on_gpu || count == 1 ? 1 : thread_count(request.execution);
  if (threads == 1 || count < 4 * Index{threads}) {
    for (Index i = 1; i < count; ++i) summary += run_group(i, request.execution);
    return summary;
  }

  Execution single_thread = request.execution;
  single_thread.backend = Backend::cpu;
  single_thread.threads = 1;
  cpu::DynamicSchedule rest(count - 1, 1 + count / (64 * Index{threads}));
  std::mutex guard;
  cpu::on_threads(threads, [&] {
    Summary part;
    rest.drain([&](Index first, Index end) {
      for (Index i = first; i < end; ++i) part += run_group(i + 1, single_thread);
    });
    const std::scoped_lock lock(guard);
    summary += part;
  });
  return summary;
}

void require(std::initializer_list<const Array*> arrays) {
  for (const Array* array : arrays) require_shape(*array);
}

}  // namespace

std::vector<const Array*> Request::arrays_and(std::span<const Array* const> others) const {
  std::vector<const Array*> arrays;
  arrays.reserve(extras.size() + 1 + others.size());
  for (const Array& own : extras) arrays.push_back(&own);
  arrays.push_back(&from);
  for (const Array* other : others) arrays.push_back(other);
  return arrays;
}

Options Request::options_for(const Slabs& slabs, Index slab) const {
  Options own = options;
  for (int kind = 0; kind < math::extra_kinds; ++kind)
    own.*math::extra_inputs[kind].view = slabs.shared_or_rows(extras[kind], slab);
  return own;
}

Summary resample(const Array& x, const Array& y, const Targets& at, const Array& out,
                 const Request& request) {
  require({&x, &y, at.evenly ? &out : &at.points});
  const auto call = [&](std::span<const Slab> group) {
    const Slab& slab = group.front();
    if (request.scratch_bytes != nullptr) {
      *request.scratch_bytes =
          gpu::resample_scratch_bytes(slab.rows(y), slab.points(at), slab.options(), slab.query());
    } else if (request.device) {
      gpu::resample_into(slab.shared(x), slab.rows(y), slab.points(at), slab.rows(out),
                         slab.status.data(), slab.options(), slab.query(), *request.device);
    } else {
      std::vector<Variable> variables;
      variables.reserve(group.size());
      for (const Slab& own : group) variables.push_back({own.rows(y), own.rows(out), own.status});
      return resample_variables_into(slab.shared(x), variables, slab.points(at), slab.options(),
                                     slab.query(), slab.execution);
    }
    return engine::with_note({}, request.options, engine::make_settings(request.options));
  };
  const std::array shared{&x, &at.points};
  return run({&y, &x, &at.points, &out}, request, call, request.arrays_and(shared));
}

Summary fit(const Array& x, const Array& y, const Knots& out, const Request& request) {
  require({&x, &y, &out.degrees});
  const std::vector arrays{&y, &x, &out.x, &out.y, &out.degrees, &out.slopes};
  return run(arrays, request, [&](std::span<const Slab> group) {
    const Slab& slab = group.front();
    if (request.scratch_bytes != nullptr) {
      *request.scratch_bytes = gpu::fit_scratch_bytes(slab.rows(y), slab.options());
    } else if (request.device) {
      gpu::fit_into(slab.shared(x), slab.rows(y), slab.splines<void>(out), slab.status.data(),
                    slab.options(), *request.device);
    } else {
      return fit_into(slab.shared(x), slab.rows(y), slab.splines<void>(out), slab.status,
                      slab.options(), slab.execution);
    }
    return engine::with_note({}, request.options, engine::make_settings(request.options));
  });
}

Summary evaluate(const Knots& knots, const Targets& at, const Array& out, const Request& request) {
  require({&knots.x, &knots.y, &knots.slopes, &knots.degrees, at.evenly ? &out : &at.points});
  const std::vector arrays{&knots.x, &knots.y, &knots.slopes, &knots.degrees, &at.points, &out};
  return run(arrays, request, [&](std::span<const Slab> group) {
    const Slab& slab = group.front();
    const SplineView splines = slab.splines<const void>(knots);
    if (request.scratch_bytes != nullptr) {
      *request.scratch_bytes = gpu::evaluate_scratch_bytes(splines, slab.points(at), slab.query());
    } else if (request.device) {
      gpu::evaluate_into(splines, slab.points(at), slab.rows(out), slab.status.data(), slab.query(),
                         *request.device);
    } else {
      return evaluate_into(splines, slab.points(at), slab.rows(out), slab.status, slab.query(),
                           slab.execution);
    }
    return Summary{};
  });
}

Summary remap(const Array& edges, const Array& means, const Array& new_edges, const Array& out,
              const RemapOptions& options, const Request& request) {
  require({&edges, &means, &new_edges});
  const auto call = [&](std::span<const Slab> group) {
    const Slab& slab = group.front();
    std::vector<Variable> tracers;
    tracers.reserve(group.size());
    for (const Slab& own : group) tracers.push_back({own.rows(means), own.rows(out), own.status});
    if (!request.device) {
      return remap_variables_into(slab.shared(edges), tracers, slab.shared(new_edges), options,
                                  slab.execution);
    }
    gpu::remap_variables_into(slab.shared(edges), tracers, slab.shared(new_edges), options,
                              *request.device);
    return Summary{};
  };
  return run({&means, &edges, &new_edges, &out}, request, call, std::array{&edges, &new_edges});
}

}  // namespace holdform::bindings
