// A remap: each thread walks up one column, with a few layers of a few tracers in its registers. So
// it needs no scratch memory, and a warp reads level-major arrays almost side by side.
#include <algorithm>
#include <array>

#include "kernels/cuda/device/launch.cuh"
#include "kernels/cuda/remap.hpp"
#include "kernels/math/remap/column.hpp"
#include "kernels/math/remap/profile.hpp"

namespace holdform::gpu {
namespace {

using math::not_a_number;

constexpr int threads = 128;
constexpr int most_tracers = 3;

struct TracerViews {
  View data;
  MutableView out;
  Status* status;
  Summary* summary;
  double fill;
};

template <int Count>
struct RemapArguments {
  View edges;
  View new_edges;
  math::RemapSettings settings;
  TracerViews tracers[Count];
};

template <int Size>
__device__ void shift_in(double (&window)[Size], double next) {
#pragma unroll
  for (int i = 0; i + 1 < Size; ++i) window[i] = window[i + 1];
  window[Size - 1] = next;
}

/// One tracer's part of a walk.
struct Tracer {
  Failure failure;
  math::Order order;
  math::EndMeans ends;
  double datum[3];  ///< Of the current old layer and the next two.
  double mean[3];
  double next_change;
  double left;  ///< The values at the current layer's edges.
  double right;
  math::LayerSum<double> sum;
  double first_datum;  ///< Of the old layer in which the new one begins.
  double first_mean;
};

template <class Quantity, int Count>
class Walk {
 public:
  __device__ Walk(const RemapArguments<Count>& arguments, Index column)
      : arguments_(arguments),
        column_(column),
        old_(edges_of(arguments.edges)),
        new_(edges_of(arguments.new_edges)),
        extent_(math::Extent::of(old_.low, old_.high, arguments.settings)),
        ahead_{old_.low} {}

  __device__ void run() {
    const Failure failure = math::failure_of(old_, new_, extent_, arguments_.settings);
    const bool has_layers = failure == Failure::none && extent_.has_layers();
    each([&](Tracer& tracer, const TracerViews& views) {
      tracer = {};
      tracer.failure = failure;
      if (has_layers) survey(tracer, views);
      report(tracer.failure, views);
    });
    if (has_layers) return walk();
    constexpr math::LayerContent none{not_a_number, not_a_number};
    HOLDFORM_KEEP_LOOP
    for (Index j = 0; j + 1 < new_.count; ++j)
      each([&](Tracer& tracer, const TracerViews& views) { store(tracer, views, j, none, 0); });
  }

 private:
  __device__ math::Edges edges_of(const View& view) const {
    return math::Edges::of(math::row_of(view, column_), view.length(column_));
  }

  template <class Visit>
  __device__ void each(Visit visit) {
#pragma unroll
    for (int t = 0; t < Count; ++t) visit(tracers_[t], arguments_.tracers[t]);
  }

  __device__ double datum_at(Index place, const TracerViews& views) const {
    const double stored =
        place == math::OldLayers::unknown ? not_a_number : math::row_of(views.data, column_)[place];
    return math::layer_datum(stored, views.fill, arguments_.settings.missing_layers);
  }

  __device__ void survey(Tracer& tracer, const TracerViews& views) const {
    math::Survey survey;
    math::OldLayers layer{old_.low};
    HOLDFORM_KEEP_LOOP
    for (double bottom = old_.low; layer.next(old_); bottom = layer.top) {
      const double datum = datum_at(layer.place, views);
      tracer.ends.last = Quantity::mean_of(datum, extent_.width(bottom, layer.top));
      if (bottom == old_.low) tracer.ends.first = tracer.ends.last;
      survey.add(datum, tracer.ends.last);
    }
    tracer.failure = survey.failure;
    tracer.order = math::Order::of(survey);
  }

  __device__ void report(Failure failure, const TracerViews& views) const {
    if (views.status != nullptr) views.status[column_] = {failure};
    if (views.summary == nullptr) return;
    const auto raise = [](Index& count, Index more) {
      atomicAdd(reinterpret_cast<unsigned long long*>(&count), more);
    };
    if (column_ == 0) raise(views.summary->curves, views.data.curves);
    if (failure != Failure::none) raise(views.summary->failed, 1);
  }

  /// Makes the next old layer the current one, and reads the layer two above it.
  __device__ void advance() {
    const double bottom = ahead_.top;
    const bool exists = ahead_.next(old_);
    const double width = exists ? extent_.width(bottom, ahead_.top) : width_[3];
    // The widths beyond each end repeat the last one inside.
    if (bottom == old_.low) width_[1] = width_[2] = width_[3] = width;
    shift_in(width_, width);
    shift_in(edge_, ahead_.top);
    const auto of_change = math::ChangeWeights<double>::of(width_[1], width_[2], width_[3]);
    const auto of_edge = math::EdgeWeights<double>::of(width_[0], width_[1], width_[2], width_[3]);
    each([&](Tracer& tracer, const TracerViews& views) {
      double(&mean)[3] = tracer.mean;
      shift_in(tracer.datum, exists ? datum_at(ahead_.place, views) : not_a_number);
      shift_in(mean, Quantity::mean_of(tracer.datum[2], width));
      const double change = tracer.next_change;
      tracer.next_change = of_change.change(math::step_between(mean[0], mean[1]),
                                            math::step_between(mean[1], mean[2]));
      tracer.left = tracer.right;
      tracer.right = of_edge.value(mean[0], mean[1], change, tracer.next_change);
    });
  }

  __device__ bool is_below(double edge) const { return edge_[1] <= edge && edge_[1] < old_.high; }

  __device__ static math::Parts<double> parts_of(const Tracer& tracer, double share, double stop) {
    return math::LayerProfile<double>{tracer.mean[0], tracer.left, tracer.right}.parts(share, stop);
  }

  __device__ void walk() {
    edge_[0] = edge_[1] = edge_[2] = edge_[3] = old_.low;
    each(
        [](Tracer& tracer, const TracerViews&) { tracer.mean[1] = tracer.mean[2] = not_a_number; });
    double from = extent_.nearest(new_.count > 0 ? new_[0] : old_.low);
    HOLDFORM_KEEP_LOOP
    while (is_below(from)) advance();
    double share = math::share_of(from, edge_[0], edge_[1]);
    HOLDFORM_KEEP_LOOP
    for (Index j = 0; j + 1 < new_.count; ++j) {
      const double to = math::max(extent_.nearest(new_[j + 1]), from);
      const double first_width = width_[1];
      sum_new_layer(from, to, share);
      const Uncovered rule = arguments_.settings.missing_layers;
      const double width = extent_.width(from, to);
      each([&](Tracer& tracer, const TracerViews& views) {
        store(tracer, views, j,
              {tracer.order.held(tracer.sum.mean(width, rule)), tracer.sum.covered_of(width, rule)},
              first_width);
      });
      from = to;
    }
  }

  /// `share` says where `from` lies in the current layer, and afterwards where `to` does.
  __device__ void sum_new_layer(double from, double to, double& share) {
    const bool is_cut = is_below(to);
    const double stop = is_cut ? 1 : math::share_of(to, edge_[0], edge_[1]);
    each([&](Tracer& tracer, const TracerViews&) {
      tracer.first_datum = tracer.datum[0];
      tracer.first_mean = tracer.mean[0];
      tracer.sum = math::LayerSum<double>::starting_with(
          parts_of(tracer, share, stop).above, extent_.width(from, math::min(to, edge_[1])));
    });
    share = stop;
    if (!is_cut) return;
    HOLDFORM_KEEP_LOOP
    for (bool is_first = true;; is_first = false) {
      advance();
      if (!is_below(to)) break;
      each([&](Tracer& tracer, const TracerViews&) {
        if (is_first) return tracer.sum.add(true, tracer.mean[0], width_[1]);
        tracer.sum.add_exactly(true, tracer.mean[0], width_[1]);
      });
    }
    share = math::share_of(to, edge_[0], edge_[1]);
    each([&](Tracer& tracer, const TracerViews&) {
      tracer.sum.add(to > edge_[0], parts_of(tracer, share, 1).below, extent_.width(edge_[0], to));
    });
  }

  __device__ void store(const Tracer& tracer, const TracerViews& views, Index j,
                        const math::LayerContent& inside, double first_width) const {
    const math::LayerContent layer =
        math::whole_layer(inside, new_[j], new_[j + 1], extent_, tracer.ends, arguments_.settings);
    const double result = Quantity::of(layer, {tracer.first_mean, first_width}, tracer.first_datum);
    math::row_of(views.out, column_)
        .set(new_.place(j), tracer.failure == Failure::none ? result : not_a_number);
  }

  const RemapArguments<Count>& arguments_;
  Index column_;
  math::Edges old_;
  math::Edges new_;
  math::Extent extent_;
  math::OldLayers ahead_;  ///< Two layers above the current one.
  double edge_[4]{};       ///< From the current layer's bottom.
  double width_[4]{};      ///< From the layer below the current one.
  Tracer tracers_[Count];
};

template <class Quantity, int Count>
__global__ void __launch_bounds__(threads)
    remap_columns(const __grid_constant__ RemapArguments<Count> arguments) {
  const Index columns = arguments.tracers[0].data.curves;
  for (Index column = grid_thread(); column < columns; column += grid_threads())
    Walk<Quantity, Count>(arguments, column).run();
}

template <int Count, class... Quantity>
auto kernel_for(math::TypeList<Quantity...> /*rows*/, int place) {
  return std::array{&remap_columns<Quantity, Count>...}[place];
}

template <int Count>
void launch_tracers(const math::RemapJob& job, std::size_t first,
                    std::span<Summary* const> summaries, cudaStream_t stream) {
  RemapArguments<Count> arguments{job.edges, job.new_edges, job.settings, {}};
  for (int t = 0; t < Count; ++t) {
    const auto& [data, out, status] = job.tracers[first + t];
    arguments.tracers[t] = {data, out, status.empty() ? nullptr : status.data(),
                            summaries[first + t], job.settings.fill_in(data.element)};
  }
  constexpr Index most_blocks = 1 << 20;
  const Grid grid{std::min((job.columns() + threads - 1) / threads, most_blocks), stream};
  launch(kernel_for<Count>(math::LayerQuantities{}, job.settings.quantity), grid, threads, 0,
         arguments);
}

}  // namespace

void launch_remap(const math::RemapJob& job, std::span<Summary* const> summaries,
                  cudaStream_t stream) {
  if (job.tracers.empty() || job.columns() == 0) return;
  std::size_t done = 0;
  for (; done + most_tracers <= job.tracers.size(); done += most_tracers)
    launch_tracers<most_tracers>(job, done, summaries, stream);
  for (; done < job.tracers.size(); ++done) launch_tracers<1>(job, done, summaries, stream);
}

}  // namespace holdform::gpu
