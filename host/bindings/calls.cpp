#include "host/bindings/calls.hpp"

#include <functional>
#include <mutex>
#include <span>
#include <vector>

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

  [[nodiscard]] Options options() const {
    Options options = request.options;
    options.tension = shared(request.tension);
    return options;
  }

  template <class Void>
  [[nodiscard]] BasicSplineView<Void> splines(const Knots& knots) const {
    return {rows(knots.x), rows(knots.y), rows(knots.slopes), rows(knots.degrees)};
  }
};

using Call = std::function<Summary(const Slab&)>;

Summary run_slab(const Slabs& slabs, Index index, const Request& request,
                 const Execution& execution, const Call& call) {
  if (request.statuses.data == nullptr) return call({slabs, request, index, {}, execution});
  Status* const first = request.statuses.data + slabs.status_start(index);
  const auto curves = static_cast<std::size_t>(slabs.curves());
  if (slabs.status_stride() == 1) return call({slabs, request, index, {first, curves}, execution});

  std::vector<Status> adjacent(curves);
  const Summary summary = call({slabs, request, index, adjacent, execution});
  for (Index i = 0; i < slabs.curves(); ++i) first[i * slabs.status_stride()] = adjacent[i];
  return summary;
}

Summary run(std::vector<const Array*> arrays, const Request& request, const Call& call) {
  arrays.insert(arrays.begin(), {&request.tension, &request.from});
  const Slabs slabs(std::move(arrays), request.statuses, request.device.has_value());
  // All slabs are alike, so a bad call fails on the first, before anything is written.
  Summary summary = run_slab(slabs, 0, request, request.execution, call);
  const Index count = request.scratch_bytes != nullptr ? 1 : slabs.count();

  // Threads take whole slabs where there are enough, since each may be too small to share.
  const bool on_gpu = request.device || request.execution.backend == Backend::cuda;
  const int threads = on_gpu || count == 1 ? 1 : thread_count(request.execution);
  if (threads == 1 || count < 4 * Index{threads}) {
    for (Index i = 1; i < count; ++i)
      summary += run_slab(slabs, i, request, request.execution, call);
    return summary;
  }

  Execution alone = request.execution;
  alone.threads = 1;
  cpu::Dispenser rest(count - 1, 1 + count / (64 * Index{threads}));
  std::mutex guard;
  cpu::on_threads(threads, [&] {
    Summary part;
    rest.drain([&](Index first, Index end) {
      for (Index i = first; i < end; ++i) part += run_slab(slabs, i + 1, request, alone, call);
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

Summary resample(const Array& x, const Array& y, const Targets& at, const Array& out,
                 const Request& request) {
  require({&x, &y, at.evenly ? &out : &at.points});
  return run({&y, &x, &at.points, &out}, request, [&](const Slab& slab) {
    if (request.scratch_bytes != nullptr) {
      *request.scratch_bytes =
          gpu::resample_scratch_bytes(slab.rows(y), slab.points(at), slab.options(), slab.query());
    } else if (request.device) {
      gpu::resample_into(slab.shared(x), slab.rows(y), slab.points(at), slab.rows(out),
                         slab.status.data(), slab.options(), slab.query(), *request.device);
    } else {
      return resample_into(slab.shared(x), slab.rows(y), slab.points(at), slab.rows(out),
                           slab.status, slab.options(), slab.query(), slab.execution);
    }
    return Summary{};
  });
}

Summary fit(const Array& x, const Array& y, const Knots& out, const Request& request) {
  require({&x, &y, &out.degrees});
  return run({&y, &x, &out.x, &out.y, &out.degrees, &out.slopes}, request, [&](const Slab& slab) {
    if (request.scratch_bytes != nullptr) {
      *request.scratch_bytes = gpu::fit_scratch_bytes(slab.rows(y), slab.options());
    } else if (request.device) {
      gpu::fit_into(slab.shared(x), slab.rows(y), slab.splines<void>(out), slab.status.data(),
                    slab.options(), *request.device);
    } else {
      return fit_into(slab.shared(x), slab.rows(y), slab.splines<void>(out), slab.status,
                      slab.options(), slab.execution);
    }
    return Summary{};
  });
}

Summary evaluate(const Knots& knots, const Targets& at, const Array& out, const Request& request) {
  require({&knots.x, &knots.y, &knots.slopes, &knots.degrees, at.evenly ? &out : &at.points});
  const std::vector arrays{&knots.x, &knots.y, &knots.slopes, &knots.degrees, &at.points, &out};
  return run(arrays, request, [&](const Slab& slab) {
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

}  // namespace holdform::bindings
