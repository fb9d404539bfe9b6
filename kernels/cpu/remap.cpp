// A remap on the CPU. Threads take blocks of columns, and each column goes through the vector code
// as ascending layers that all have a thickness.
#include "kernels/cpu/remap.hpp"

#include <algorithm>
#include <mutex>
#include <vector>

#include "kernels/cpu/remap_column.hpp"
#include "kernels/cpu/rows.hpp"
#include "kernels/cpu/threads.hpp"
#include "kernels/math/remap/column.hpp"

namespace holdform::cpu {
namespace {

using math::not_a_number;

/// The rows of one view for a block of columns, as doubles.
class Rows {
 public:
  void load(const Kernels& kernels, const View& view, const CurveSet& block) {
    is_shared_ = view.curves == 1;
    const CurveSet own = is_shared_ ? CurveSet{0, 1} : block;
    lengths_.assign(view, own);
    data_ = load_column(kernels, view, own, lengths_.rows(), copy_);
  }

  std::span<const double> operator[](Index column) const {
    const Index* const start = lengths_.rows().start + (is_shared_ ? 0 : column);
    return {data_ + start[0], data_ + start[1]};
  }

 private:
  Lengths lengths_;
  Buffer<double> copy_;
  const double* data_ = nullptr;
  bool is_shared_ = false;
};

/// Remaps tracers from one row of edges to another.
class ColumnRemapper {
 public:
  ColumnRemapper(const math::RemapSettings& settings, const Kernels& kernels,
                 const RemapKernels& lanes)
      : kernels_(kernels), lanes_(lanes) {
    column_.settings = settings;
  }

  void set_edges(std::span<const double> row) {
    RemapColumn& c = column_;
    const double* edges = ascending(row, false, old_, old_copy_);
    are_places_listed_ = edges == nullptr;
    c.extent = math::Extent::of(old_.low, old_.high, c.settings);
    c.layers = std::ssize(row) - 1;
    if (old_.failure != Failure::none || !c.extent.has_layers()) return;
    if (are_places_listed_) edges = list_layers();
    if (std::exchange(old_room_, c.layers) != c.layers) {
      divide(old_memory_, c.layers,
             {&c.edge, &c.inner_edge, &c.width, &c.change_weights[0], &c.change_weights[1],
              &c.edge_weights[0], &c.edge_weights[1], &c.edge_weights[2], &c.mean, &c.change,
              &c.edge_value});
    }
    lanes_.take_edges(c, edges);
  }

  /// After set_edges().
  void set_new_edges(std::span<const double> row) {
    RemapColumn& c = column_;
    const double* edges = ascending(row, true, new_, new_copy_);
    is_all_inside_ = edges != nullptr && c.extent.holds(new_.low, new_.high);
    c.new_layers = std::max<Index>(std::ssize(row) - 1, 0);
    failure_ = math::failure_of(old_, new_, c.extent, c.settings);
    if (failure_ != Failure::none || !c.extent.has_layers() || c.new_layers == 0) return;
    if (edges == nullptr) edges = fill_missing_edges();
    if (std::exchange(new_room_, c.new_layers) != c.new_layers) {
      divide(new_memory_, c.new_layers,
             {&c.new_edge, &c.holder_bottom, &c.holder_top, &c.next_top, &c.share, &c.mean_above,
              &c.mean_below, &c.mean_after, &c.covered});
      c.holder = holders_.reserve(c.new_layers);
    }
    lanes_.take_new_edges(c, edges);
  }

  /// It may overrun `out`.
  Failure remap(const double* data, double fill, RemapPrefetch& ahead, double* out) {
    const Index count = column_.new_layers;
    Failure failure = failure_;
    if (failure == Failure::none) {
      fill_ = fill;
      if (column_.extent.has_layers()) failure = remap_inside(data, ahead, out);
    }
    if (failure != Failure::none) {
      std::fill_n(out, count, not_a_number);
      return failure;
    }
    math::LayerQuantities::with(column_.settings.quantity, [&]<class Quantity>(Quantity) {
      if (!Quantity::is_mean || !is_all_inside_) finish<Quantity>(out);
    });
    if (new_.descends) kernels_.reverse(out, count);
    return Failure::none;
  }

 private:
  static void divide(Buffer<double>& memory, Index count, std::initializer_list<double**> columns) {
    const Index size = (count + overrun) / turn * turn;
    double* next = memory.reserve(size * std::ssize(columns));
    for (double** const column : columns) *column = std::exchange(next, next + size);
  }

  const double* reversed(const double* row, Index count, Buffer<double>& copy) const {
    double* const to = copy.reserve(count);
    std::reverse_copy(row, row + count, to);
    return to;
  }

  /// Describes a row, and returns its edges in ascending order if nothing else is amiss with them.
  const double* ascending(std::span<const double> row, bool may_repeat, math::Edges& edges,
                          Buffer<double>& copy) const {
    const math::Row stored{row.data(), 1, Element::float64};
    const Index count = std::ssize(row);
    if (count > 1) {
      const bool descends = row.front() > row.back();
      const double* const own = descends ? reversed(row.data(), count, copy) : row.data();
      edges = {stored, count, descends, own[0], own[count - 1], Failure::none};
      if (lanes_.ascend(own, count, may_repeat) &&
          std::max(-edges.low, edges.high) <= math::steepest<double>) {
        return own;
      }
    }
    edges = math::Edges::of(stored, count);
    return nullptr;
  }

  const double* list_layers() {
    double* const edges = old_copy_.reserve(old_.count);
    Index* const places = places_.reserve(old_.count);
    Index count = 0;
    edges[0] = old_.low;
    for (math::OldLayers layer{old_.low}; layer.next(old_);) {
      places[count] = layer.place;
      edges[++count] = layer.top;
    }
    column_.layers = count;
    return edges;
  }

  /// Each repeats the edge below it.
  const double* fill_missing_edges() {
    double* const edges = new_copy_.reserve(new_.count);
    double last = column_.extent.low;
    for (Index j = 0; j < new_.count; ++j) edges[j] = last = math::max(new_[j], last);
    return edges;
  }

  [[nodiscard]] const double* in_order(const double* data) {
    if (!are_places_listed_)
      return old_.descends ? reversed(data, column_.layers, data_copy_) : data;
    double* const listed = data_copy_.reserve(column_.layers);
    std::transform(places_.data(), places_.data() + column_.layers, listed, [&](Index place) {
      return place == math::OldLayers::unknown ? not_a_number : data[place];
    });
    return listed;
  }

  Failure remap_inside(const double* data, RemapPrefetch& ahead, double* out) {
    const RemapColumn& c = column_;
    data_ = in_order(data);
    const Glance old = lanes_.take_data(c, data_, fill_);
    math::Survey survey{old.rises, old.falls};
    if (!old.is_ordinary) {
      for (Index i = 0; i < c.layers; ++i) survey.add(data_[i], c.mean[i]);
    }
    if (survey.failure != Failure::none || c.new_layers == 0) return survey.failure;

    lanes_.remap(c, !old.is_ordinary, ahead, out);
    math::Order order = math::Order::of(survey);
    if ((order.must_rise && !lanes_.ascend(out, c.new_layers, true)) ||
        (order.must_fall && !lanes_.never_rise(out, c.new_layers))) {
      for (Index j = 0; j < c.new_layers; ++j) out[j] = order.held(out[j]);
    }
    return Failure::none;
  }

  template <class Quantity>
  void finish(double* out) const {
    const RemapColumn& c = column_;
    constexpr math::LayerContent none{not_a_number, not_a_number};
    const bool has_layers = c.extent.has_layers();
    for (Index j = 0; j < c.new_layers; ++j) {
      if (!has_layers) {
        out[j] = Quantity::of(
            math::whole_layer(none, new_[j], new_[j + 1], c.extent, {}, c.settings), none, 0);
        continue;
      }
      const Index i = c.holder[j];
      const math::LayerContent layer =
          math::whole_layer({out[j], c.covered[j]}, new_[j], new_[j + 1], c.extent,
                            {c.mean[0], c.mean[c.layers - 1]}, c.settings);
      out[j] = Quantity::of(layer, {c.mean[i], c.width[i]},
                            math::layer_datum(data_[i], fill_, c.settings.missing_layers));
    }
  }

  const Kernels& kernels_;
  const RemapKernels& lanes_;
  RemapColumn column_{};
  math::Edges old_{};
  math::Edges new_{};
  Failure failure_ = Failure::none;
  bool are_places_listed_ = false;  ///< Some old layer has vanished, or has a missing edge.
  bool is_all_inside_ = false;      ///< No new edge is missing, or outside the old column.
  const double* data_ = nullptr;    ///< Of the current tracer, for each of the column's layers.
  double fill_ = not_a_number;
  Index old_room_ = 0;  ///< The layers for which the memory is divided.
  Index new_room_ = 0;
  Buffer<double> old_memory_;
  Buffer<double> new_memory_;
  Buffer<double> old_copy_;
  Buffer<double> new_copy_;
  Buffer<double> data_copy_;
  Buffer<Index> places_;
  Buffer<Index> holders_;
};

/// One thread's blocks.
class RemapWorker {
 public:
  RemapWorker(const math::RemapJob& job, InstructionSet instruction_set)
      : job_(job),
        kernels_(*kernels_for(instruction_set)),
        remapper_(job.settings, kernels_, remap_kernels_for(instruction_set)),
        tracers_(job.tracers.size()) {}

  void remap(const CurveSet& block) {
    // A shared row is taken once, and stays where it was loaded.
    const bool are_edges_new = job_.edges.curves > 1;
    const bool are_new_edges_new = job_.new_edges.curves > 1;
    if (are_edges_new || is_first_) edges_.load(kernels_, job_.edges, block);
    if (are_new_edges_new || is_first_) new_edges_.load(kernels_, job_.new_edges, block);
    lengths_.assign(job_.tracers.front().out, block);
    const Partition& rows = lengths_.rows();
    const auto after = [&](const View& view) { return Lookahead(view, true).after(block); };
    for (std::size_t t = 0; t < tracers_.size(); ++t) {
      tracers_[t].data.load(kernels_, job_.tracers[t].y, block);
      tracers_[t].out.reserve(rows.size());
      tracers_[t].ahead = {{after(job_.tracers[t].y), after(job_.tracers[t].out)}};
    }
    tracers_.front().ahead.views[2] = after(job_.edges);
    tracers_.front().ahead.views[3] = after(job_.new_edges);
    for (Index i = 0; i < block.count; ++i, is_first_ = false) {
      if (are_edges_new || is_first_) remapper_.set_edges(edges_[i]);
      if (are_edges_new || are_new_edges_new || is_first_) remapper_.set_new_edges(new_edges_[i]);
      for (std::size_t t = 0; t < tracers_.size(); ++t) {
        const Variable& tracer = job_.tracers[t];
        const Failure failure =
            remapper_.remap(tracers_[t].data[i].data(), job_.settings.fill_in(tracer.y.element),
                            tracers_[t].ahead, tracers_[t].out.data() + rows.start[i]);
        if (!tracer.status.empty()) tracer.status[block[i]] = {failure};
        failed_ += failure != Failure::none ? 1 : 0;
      }
    }
    for (std::size_t t = 0; t < tracers_.size(); ++t)
      kernels_.store_rows(tracers_[t].out.data(), rows, block, job_.tracers[t].out);
  }

  [[nodiscard]] Index failed() const { return failed_; }

 private:
  struct Tracer {
    Rows data;
    Buffer<double> out;
    RemapPrefetch ahead;
  };

  const math::RemapJob& job_;
  const Kernels& kernels_;
  ColumnRemapper remapper_;
  Rows edges_;
  Rows new_edges_;
  Lengths lengths_;  ///< Of the results.
  std::vector<Tracer> tracers_;
  bool is_first_ = true;
  Index failed_ = 0;
};

}  // namespace

Summary run(const math::RemapJob& job, const Execution& execution) {
  const Index columns = job.columns();
  if (columns == 0) return {};
  const Variable& first = job.tracers.front();
  const Index layers = points_in(first.y, {0, columns}) + points_in(first.out, {0, columns});
  const Index each = layers / columns + 1;

  // A block of rows stays in the first-level cache. One of levels has a cache line of each.
  const bool are_levels = is_level_major(first.y) || is_level_major(first.out);
  const Index block = std::clamp<Index>((are_levels ? 1 << 16 : 1 << 9) / each, 1, turn);
  constexpr Index layers_per_chunk = 1 << 15;  // Less is not worth waking a thread for.
  const Index blocks = layers_per_chunk / (block * each * std::ssize(job.tracers)) + 1;

  DynamicSchedule schedule(columns, blocks * block);
  Summary summary{.curves = columns * std::ssize(job.tracers)};
  std::mutex guard;
  on_threads(schedule.useful(thread_count(execution)), [&] {
    RemapWorker worker(job, execution.instruction_set);
    schedule.drain([&](Index begin, Index end) {
      for (Index i = begin; i < end; i += block) worker.remap({i, std::min(block, end - i)});
    });
    const std::scoped_lock lock(guard);
    summary.failed += worker.failed();
  });
  return summary;
}

}  // namespace holdform::cpu
