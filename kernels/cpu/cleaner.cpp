#include "kernels/cpu/cleaner.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/cpu/typed_row.hpp"
#include "kernels/math/chords.hpp"

namespace holdform::cpu {
namespace {

template <class Visit>
auto with_rows(const math::Job& job, Index curve, Visit visit) {
  return with_type(math::row_of(job.in.x, curve), [&](auto x) {
    return with_type(math::row_of(job.in.y, curve), [&](auto y) { return visit(x, y); });
  });
}

}  // namespace

void Cleaner::clear(Index points) {
  x_.reserve(points);
  y_.reserve(points);
  point_.reserve(points);
  capacity_ = points;
  used_ = 0;
}

Index Cleaner::compact(Index curve, Index place) {
  double* const x = x_.data() + place;
  double* const y = y_.data() + place;
  Index* const point = point_.data() + place;
  const Index points = job_.in.y.length(curve);
  const auto keep_unless = [&](auto is_missing) {
    return with_rows(job_, curve, [=](auto x_row, auto y_row) {
      Index count = 0;
#pragma GCC unroll 4
      for (Index i = 0; i < points; ++i) {
        const double next_x = x_row[i];
        const double next_y = y_row[i];
        x[count] = next_x;
        y[count] = next_y;
        point[count] = i;
        count += is_missing(next_x, next_y) ? 0 : 1;
      }
      return count;
    });
  };
  const math::Settings& settings = job_.settings;
  const Index count =
      settings.missing_y
          ? keep_unless([&](double a, double b) { return math::is_missing(a, b, settings); })
          : keep_unless([](double a, double b) { return std::isunordered(a, b); });
  if (count > 1 && x[0] > x[count - 1]) {
    std::reverse(x, x + count);
    std::reverse(y, y + count);
    std::reverse(point, point + count);
  }
  return count;
}

math::Cleaned Cleaner::clean(Index curve, Index place) {
  double* const x = x_.data() + place;
  double* const y = y_.data() + place;
  Index* const point = point_.data() + place;
  const auto put = [=](Index knot, double knot_x, double knot_y, Index from) {
    x[knot] = knot_x;
    y[knot] = knot_y;
    point[knot] = from;
  };
  math::Cleaned cleaned = with_rows(job_, curve, [&](auto x_row, auto y_row) {
    return math::clean(x_row, y_row, job_.in.y.length(curve), job_.settings, put);
  });
  if (cleaned.failure == Failure::none && math::overflows(x, y, cleaned.count))
    cleaned.failure = Failure::overflow;
  return cleaned;
}

}  // namespace holdform::cpu
