#include <algorithm>
#include <cstddef>
#include <cstring>
#include <stdexcept>
#include <string>
#include <utility>

#include "host/bindings/c/convert.hpp"
#include "host/bindings/c/generated_fields.hpp"
#include "host/engine/option_table.hpp"

namespace holdform::bindings {
namespace {

// Where the struct of release 0.1 ends. Every field is a multiple of 8 bytes, so that a new one
// never lands in the padding of an older struct.
constexpr std::size_t first_size = offsetof(holdform_options, scratch_bytes) + sizeof(uint64_t);

/// Numbers start at the C++ defaults. For the other fields, zero means the default.
holdform_options defaults() noexcept {
  holdform_options c{};
  Request request;
  for_each_field(c, request, []<class C, class Cpp>(const char*, C& field, const Cpp& value) {
    if constexpr (std::is_arithmetic_v<C>) field = value;
  });
  return c;
}

template <class C, class Cpp>
void assign(const char* name, const C& field, Cpp& value) {
  if constexpr (std::is_same_v<C, holdform_array>) {
    value = from_c(field, name);
  } else if constexpr (std::is_same_v<C, holdform_optional>) {
    if (field.is_given != 0) value = field.value;
  } else if constexpr (std::is_enum_v<engine::ValueOf<Cpp>>) {
    if (field != nullptr) value = parse<engine::ValueOf<Cpp>>(field);
  } else if constexpr (std::is_pointer_v<C>) {
    if (field != nullptr) value = field;
  } else {
    value = static_cast<Cpp>(field);
    if (std::is_same_v<Cpp, int> && static_cast<C>(value) != field) {
      throw std::invalid_argument(name + (" is out of range: " + std::to_string(field)));
    }
  }
}

}  // namespace

static_assert(sizeof(holdform_status) == sizeof(Status));
static_assert(offsetof(holdform_status, warnings) == offsetof(Status, warnings));

Request from_c(const holdform_options* options, holdform_status* status) {
  Request request{.statuses = {reinterpret_cast<Status*>(status)}};
  if (options == nullptr) return request;
  if (options->size < first_size || options->size > sizeof(holdform_options)) {
    throw std::invalid_argument("options has size " + std::to_string(options->size) +
                                ": it did not start from HOLDFORM_DEFAULT_OPTIONS, or the program "
                                "was built for a later holdform than " +
                                std::string(version()));
  }
  holdform_options c = defaults();
  std::memcpy(&c, options, options->size);
  for_each_field(c, request,
                 [](auto name, auto& field, auto& value) { assign(name, field, value); });
  if (c.on_device != 0) {
    request.device = {static_cast<CUstream_st*>(c.stream), c.scratch, c.scratch_bytes};
  }
  return request;
}

}  // namespace holdform::bindings

void holdform_default_options(holdform_options* options, size_t size) {
  if (options == nullptr) return;
  holdform_options defaults = holdform::bindings::defaults();
  defaults.size = size;
  std::memset(options, 0, size);
  std::memcpy(options, &defaults, std::min(size, sizeof defaults));
}

holdform_optional holdform_given(double value) { return {1, value}; }
