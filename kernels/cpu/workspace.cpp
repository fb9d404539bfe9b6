#include "kernels/cpu/workspace.hpp"

#include "kernels/cpu/typed_row.hpp"

namespace holdform::cpu {
namespace {

/// Each lane's row of a view, from the knot `skip` of its window.
template <class Void>
HOLDFORM_INLINE BasicRows<Void> rows_of(const BasicView<Void>& view, const Members& members,
                                        int width, bool backwards, Index skip) {
  using Byte = typename math::BasicRow<Void>::template Item<char>;
  const Index bytes = math::bytes_of(view.element);
  BasicRows<Void> rows;
  rows.step = backwards ? -view.point_stride : view.point_stride;
  rows.element = view.element;
  const Index origin = (backwards ? (members.knots - 1) * view.point_stride : 0) + skip * rows.step;
  if (members.consecutive && view.offsets == nullptr) {
    const Index stride = view.curves == 1 ? 0 : view.curve_stride * bytes;
    Byte* const first = static_cast<Byte*>(view.data) + origin * bytes + members.curve[0] * stride;
    for (int lane = 0; lane < width; ++lane) rows.data[lane] = first + lane * stride;
    return rows;
  }
  for (int lane = 0; lane < width; ++lane) {
    const Index start = view.start(members.curve[lane]) + members.first[lane] * rows.step;
    rows.data[lane] = static_cast<Byte*>(view.data) + (origin + start) * bytes;
  }
  return rows;
}

Rows cleaned_rows(const double* store, const Members& members, int width) {
  Rows rows;
  rows.step = 1;
  rows.element = Element::float64;
  for (int lane = 0; lane < width; ++lane)
    rows.data[lane] = store + members.place[lane] + members.first[lane];
  return rows;
}

}  // namespace

unsigned Workspace::load(const Members& members, const math::Window& window) {
  // Odd, so that columns do not start a multiple of 4 KB apart and alias in the store queue.
  // Packing takes one slot more.
  const int growth = plan_.method.growth;
  frame_.capacity = (math::slots_for(window.count, growth) + (growth > 1 ? 1 : 0)) | 1;
  const int columns = math::Curve<double>::fixed_columns + plan_.method.scratch_columns;
  frame_.base = memory_.reserve(columns * frame_.capacity * width_);
  frame_.count = window.count;
  frame_.begin = window.begin;
  frame_.end = window.end;

  if (plan_.job.settings.has_tension) load_tension(members);
  const auto load = [&](const Rows& x, const Rows& y) {
    return ~plan_.kernels.load(x, y, plan_.job.settings, frame_) & ((1U << width_) - 1);
  };
  if (members.cleaner != nullptr) {
    return load(cleaned_rows(members.cleaner->x(), members, width_),
                cleaned_rows(members.cleaner->y(), members, width_));
  }
  return load(rows_of(plan_.job.in.x, members, width_, members.descending, 0),
              rows_of(plan_.job.in.y, members, width_, members.descending, 0));
}

void Workspace::load_tension(const Members& members) {
  for (int lane = 0; lane < width_; ++lane) {
    const math::Row row = math::row_of(plan_.job.tension, members.curve[lane]);
    for (Index knot = 0; knot < frame_.count; ++knot)
      column(tension_column, knot)[lane] = row[members.point(lane, knot)];
  }
}

void Workspace::look_past(const Members& windows, bool inputs_only) {
  const auto after = [&](const View& view) -> Stream {
    const Rows rows = rows_of(view, windows, width_, windows.descending, 0);
    const Index step = rows.step * math::bytes_of(rows.element);
    return {reinterpret_cast<std::uintptr_t>(rows.data[width_ - 1]) + math::window_segments * step,
            width_ * step};
  };
  const math::Job& job = plan_.job;
  const bool stores = !inputs_only && job.task == math::Task::fit;
  set_ahead(math::Ahead::x, after(job.in.x));
  set_ahead(math::Ahead::y, after(job.in.y));
  set_ahead(math::Ahead::results, after(stores ? View(job.fitted.slopes) : job.in.y));
  set_ahead(math::Ahead::degrees, after(stores ? View(job.fitted.degrees) : job.in.x));
}

void Workspace::store(const Members& members) {
  const SplineBuffers& out = plan_.job.fitted;
  const bool lists_knots = plan_.job.stores_knots();
  if (!lists_knots && members.cleaner != nullptr) return scatter(members);

  const bool backwards = members.descending && !lists_knots;
  const Index count = own_slots();
  const Index first = plan_.method.growth > 1 ? plan_.kernels.pack(frame_, count) : frame_.begin;
  const auto store = [&](Column which, const MutableView& view) {
    plan_.kernels.store(column(which, first), count,
                        rows_of(view, members, width_, backwards, frame_.begin));
  };
  if (lists_knots) {
    store(x_column, out.x);
    store(y_column, out.y);
  }
  store(slope_column, out.slopes);
  store(degree_column, out.degrees);
}

void Workspace::scatter(const Members& members) {
  const Index count = own_slots();
  const Index width = width_;
  for (int lane = 0; lane < members.size; ++lane) {
    const Index* const point =
        members.cleaner->point() + members.place[lane] + members.first[lane] + frame_.begin;
    const double* const slopes = column(slope_column, frame_.begin) + lane;
    const double* const degrees = column(degree_column, frame_.begin) + lane;
    const auto degree_row =
        as_type<std::int32_t>(math::row_of(plan_.job.fitted.degrees, members.curve[lane]));
    with_type(math::row_of(plan_.job.fitted.slopes, members.curve[lane]),
              [=]<class T>(TypedRow<T> slope_row) {
                for (Index knot = 0; knot < count; ++knot) {
                  const Index target = point[knot];
                  slope_row[target] = static_cast<T>(slopes[knot * width]);
                  degree_row[target] = static_cast<std::int32_t>(degrees[knot * width]);
                }
              });
  }
}

}  // namespace holdform::cpu
