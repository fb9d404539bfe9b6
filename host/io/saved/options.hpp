#pragma once

#include <cstdint>
#include <string_view>
#include <variant>
#include <vector>

#include "holdform/options.hpp"

namespace holdform::io {

struct RecordedOption {
  const char* name;
  std::variant<std::string_view, double, std::int64_t> value;  ///< A switch is 0 or 1.
};

/// The options as a saved fit keeps them: defaults written out, and those without a value left out.
std::vector<RecordedOption> record_of(const Options& options);

}  // namespace holdform::io
