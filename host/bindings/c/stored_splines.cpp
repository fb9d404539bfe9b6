#include "host/bindings/c/stored_splines.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace holdform::bindings {

StoredSplines::StoredSplines(const Array& x, const Array& y, const Request& request) {
  require_shape(y);
  allocate(y, request.options);
  View x_type;
  x_type.element = x.element;
  storage_.scales = knots_.scales = scales_of(x_type, request.options);
  owned_.emplace(storage_);
  Request own = request;
  own.statuses = {storage_.status.data()};
  Knots out = knots_;
  out.slopes.name = y.name;  // Its shape is that of y, which is what an error should name.
  storage_.summary = fit(x, y, out, own);
  if (request.statuses.data != nullptr) std::ranges::copy(storage_.status, request.statuses.data);
}

void StoredSplines::allocate(const Array& y, const Options& options) {
  Array layout{.name = "splines", .shape = y.shape};
  if (y.offsets != nullptr) {
    for (Index i = 0; i < y.shape.front(); ++i) {
      // The fit refuses bad offsets; until then they must only not ask for absurd memory.
      const auto place = [&](Index row) {
        return std::clamp<Index>(y.offsets[row], 0, y.shape.back());
      };
      const Index points = place(i + 1) - place(i);
      if (points < 0) break;
      storage_.offsets.push_back(storage_.offsets.back() + knot_capacity(points, options));
    }
    storage_.offsets.resize(y.shape.front() + 1, storage_.offsets.back());
    layout.offsets = storage_.offsets.data();
    layout.shape.back() = storage_.offsets.back();
  } else {
    layout.shape.back() = knot_capacity(y.shape.back(), options);
  }
  require_shape(layout);
  layout.strides = row_major_strides(layout.shape);

  const Index size = y.offsets != nullptr ? layout.shape.back() : product(layout.shape);
  const auto store = [&](auto& values, Array& array) {
    values.resize(size);
    layout.data = values.data();
    layout.element = View(values).element;
    array = layout;
  };
  store(storage_.x, knots_.x);
  store(storage_.y, knots_.y);
  store(storage_.slopes, knots_.slopes);
  store(storage_.degrees, knots_.degrees);
  storage_.status.resize(product(y.batch_shape()));
}

Summary StoredSplines::evaluate(const Targets& at, const Array& out, const Request& request) const {
  require_shape(out);
  const Index curves = product(out.batch_shape());
  if (curves != std::ssize(storage_.status)) {
    throw std::invalid_argument("out has " + std::to_string(curves) + " curves, but splines has " +
                                std::to_string(storage_.status.size()));
  }
  Summary summary = bindings::evaluate(knots_, at, out, request);
  summary.warned = storage_.summary.warned;
  Status* const status = request.statuses.data;
  for (Index i = 0; status != nullptr && i < curves; ++i) {
    const Status& fitted = storage_.status[i];
    status[i] = {fitted.ok() ? status[i].failure : fitted.failure, fitted.warnings};
  }
  return summary;
}

}  // namespace holdform::bindings
