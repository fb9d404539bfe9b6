// The C API's structs as C++ values. Each throws std::invalid_argument on a malformed one.
#pragma once

#include <new>
#include <string_view>
#include <vector>

#include "holdform/holdform.h"
#include "host/bindings/calls.hpp"

namespace holdform::bindings {

Array from_c(const holdform_array& array, std::string_view name);
/// Knots that the library owns have the scales of their fit, and others those of the options.
Knots from_c(const holdform_knots& knots, const Options& options = {});
Targets targets_from_c(const holdform_array& at);
Request from_c(const holdform_options* options, holdform_status* status);

holdform_array to_c(const Array& array);

/// Never null, since Fortran can make no empty array of a null pointer.
template <class T>
const T* data_of(const std::vector<T>& values) {
  static constexpr T none{};
  return values.empty() ? &none : values.data();
}

/// A row of a constant table, which `Make` builds on first use.
template <auto Make, class Row = typename decltype(Make())::value_type>
const Row* row_or_null(Index index) noexcept {
  try {
    static const std::vector<Row> table = Make();
    return index >= 0 && index < std::ssize(table) ? &table[index] : nullptr;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

}  // namespace holdform::bindings
