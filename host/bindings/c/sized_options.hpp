// Structs of options that begin with their size, so that later releases can add fields.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#include "holdform/options.hpp"
#include "host/engine/refuse.hpp"

namespace holdform::bindings {

/// Fills as much as the caller knows of.
template <class Struct>
void write_defaults(Struct defaults, Struct* options, std::size_t size) {
  if (options == nullptr) return;
  defaults.size = size;
  std::memset(options, 0, size);
  std::memcpy(options, &defaults, std::min(size, sizeof defaults));
}

/// The caller's fields over the defaults. `first_size` is where the struct's first release ends.
template <class Struct>
Struct with_defaults(Struct defaults, const Struct* options, std::size_t first_size,
                     const char* macro) {
  if (options == nullptr) return defaults;
  if (options->size < first_size || options->size > sizeof defaults) {
    engine::refuse("options has size ", options->size, ": it did not start from ", macro,
                   ", or the program was built for a later holdform than ", version());
  }
  std::memcpy(&defaults, options, options->size);
  return defaults;
}

inline int narrowed(const char* name, std::int64_t value) {
  if (!std::in_range<int>(value)) engine::refuse(name, " is out of range: ", value);
  return static_cast<int>(value);
}

/// From the struct's `backend` and `threads`.
template <class Struct>
Execution execution_of(const Struct& options) {
  Execution execution{.threads = narrowed("threads", options.threads)};
  if (options.backend != nullptr) execution.backend = parse<Backend>(options.backend);
  return execution;
}

}  // namespace holdform::bindings
