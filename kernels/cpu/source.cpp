#include "kernels/cpu/source.hpp"

#include "kernels/math/clean.hpp"

namespace holdform::cpu {
namespace {

template <class T>
struct TypedRow {
  const T* data;
  Index step;

  double operator[](Index i) const { return data[i * step]; }
};

/// Decides the element type once, not at each point.
template <class Visit>
auto with_type(const math::Row& row, Visit visit) {
  if (row.element == Element::float64)
    return visit(TypedRow<double>{static_cast<const double*>(row.data), row.step});
  return visit(TypedRow<float>{static_cast<const float*>(row.data), row.step});
}

}  // namespace

void Cleaner::clear(Index points) {
  x_.reserve(points);
  y_.reserve(points);
  point_.reserve(points);
  capacity_ = points;
  used_ = 0;
}

Failure Cleaner::clean(Index curve, Source& cleaned) {
  double* const x = x_.data() + used_;
  double* const y = y_.data() + used_;
  Index* const point = point_.data() + used_;
  const math::Settings settings = job_.settings;
  const math::Cleaned result = with_type(math::row_of(job_.in.x, curve), [&](auto x_row) {
    return with_type(math::row_of(job_.in.y, curve), [&](auto y_row) {
      return math::clean(x_row, y_row, job_.in.y.length(curve), settings,
                         [=](Index knot, double knot_x, double knot_y, Index from) {
                           x[knot] = knot_x;
                           y[knot] = knot_y;
                           point[knot] = from;
                         });
    });
  });
  if (result.failure == Failure::none) {
    cleaned = {curve, result.count, {x, 1, Element::float64}, {y, 1, Element::float64},
               false, point};
    used_ += result.count;
  }
  return result.failure;
}

}  // namespace holdform::cpu
