#include "kernels/cpu/workspace.hpp"

namespace holdform::cpu {

unsigned Workspace::load(const Pieces& pieces, const math::Window& window) {
  const Kernels& kernels = plan_.kernels;
  // Odd, so that columns do not start a multiple of 4 KB apart and alias in the store queue.
  frame_.capacity = math::slots_for(window.count, plan_.method.growth) | 1;
  const int columns = math::Curve<double>::fixed_columns + plan_.method.scratch_columns;
  frame_.base = memory_.reserve(columns * frame_.capacity * kernels.width);
  frame_.count = window.count;
  frame_.begin = window.begin;
  frame_.end = window.end;

  Rows x;
  Rows y;
  for (int lane = 0; lane < kernels.width; ++lane) {
    x.set(lane, pieces[lane].source->x.from(pieces[lane].first));
    y.set(lane, pieces[lane].source->y.from(pieces[lane].first));
  }
  kernels.load(x, window.count, column(x_column));
  kernels.load(y, window.count, column(y_column));
  if (plan_.job.settings.has_tension) load_tension(pieces);
  return ~kernels.measure(frame_, plan_.job.settings) & ((1U << kernels.width) - 1);
}

void Workspace::load_tension(const Pieces& pieces) {
  for (int lane = 0; lane < plan_.kernels.width; ++lane) {
    const auto& [source, first] = pieces[lane];
    const math::Row row = math::row_of(plan_.job.tension, source->curve);
    for (Index knot = 0; knot < frame_.count; ++knot) {
      column(tension_column, knot)[lane] = row[source->point_of(first + knot)];
    }
  }
}

void Workspace::store(const Pieces& pieces) {
  const SplineBuffers& out = plan_.job.fitted;
  if (plan_.job.stores_knots()) {
    store_column(x_column, out.x, pieces);
    store_column(y_column, out.y, pieces);
  } else if (pieces[0].source->point != nullptr) {
    scatter_column(slope_column, out.slopes, pieces);
    scatter_column(degree_column, out.degrees, pieces);
    return;
  }
  store_column(slope_column, out.slopes, pieces);
  store_column(degree_column, out.degrees, pieces);
}

void Workspace::store_column(Column which, const MutableView& view, const Pieces& pieces) {
  const bool backwards = pieces[0].source->descending && !plan_.job.stores_knots();
  MutableRows rows;
  for (int lane = 0; lane < plan_.kernels.width; ++lane) {
    const auto& [source, first] = pieces[lane];
    const math::MutableRow row = math::row_of(view, source->curve);
    rows.set(lane, (backwards ? reversed(row, source->count) : row).from(first + frame_.begin));
  }
  plan_.kernels.store(column(which, frame_.begin), own_slots(), rows);
}

void Workspace::scatter_column(Column which, const MutableView& view, const Pieces& pieces) {
  const int width = plan_.kernels.width;
  const Index count = own_slots();
  for (int lane = 0; lane < width; ++lane) {
    const auto& [source, first] = pieces[lane];
    const math::MutableRow row = math::row_of(view, source->curve);
    const Index* point = source->point + first + frame_.begin;
    const double* values = column(which, frame_.begin) + lane;
    for (Index knot = 0; knot < count; ++knot) row.set(point[knot], values[knot * width]);
  }
}

}  // namespace holdform::cpu
