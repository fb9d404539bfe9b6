#include "host/cli/stored_views.hpp"

namespace holdform::cli {

View as_float32(View view, std::vector<float>& copy) {
  const auto* const numbers = static_cast<const double*>(view.data);
  const Index size = view.offsets != nullptr ? view.points : view.curves * view.points;
  copy.reserve(1);  // A view of no points still needs an address.
  copy.assign(numbers, numbers + size);
  view.data = copy.data();
  view.element = Element::float32;
  return view;
}

}  // namespace holdform::cli
