#include "host/io/array/array.hpp"

#include <algorithm>

#include "host/io/error.hpp"
#include "host/io/limits.hpp"

namespace holdform::io {

Index element_count(std::span<const Index> shape, std::string_view name) {
  // An axis of length zero must not excuse the others, whose product counts the curves.
  Index count = 1;
  for (const Index length : shape) {
    if (length < 0 || length > limits::array_elements / count) {
      throw FileError("{}: the shape {} is past the limit of {} elements", name,
                      describe_shape(shape), limits::array_elements);
    }
    count *= std::max<Index>(length, 1);
  }
  return std::ranges::count(shape, 0) > 0 ? 0 : count;
}

std::string describe_shape(std::span<const Index> shape) {
  std::string text;
  for (const Index length : shape) text += (text.empty() ? "" : ", ") + std::to_string(length);
  return fmt::format("({}{})", text, shape.size() == 1 ? "," : "");
}

}  // namespace holdform::io
