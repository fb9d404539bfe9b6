// The constants of a saved fit, which docs/saved-fits.md describes. Files keep them for ever.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "holdform/status.hpp"

namespace holdform::io::saved {

inline constexpr std::string_view format = "holdform-fit";

/// Rises only if a reader that ignored what is new would get wrong results. A file has the lowest
/// version that holds its fit.
inline constexpr int format_version = 2;

/// From version 2, the degrees from this up to -1 are the codes of steps.
inline constexpr int lowest_degree = -3;

// The first release refuses a whole file for any other status.
inline constexpr Failure last_failure_of_version_1 = Failure::infeasible_c2;
inline constexpr std::uint8_t warnings_of_version_1 = 7;

// Indexed by Scale and by DateOrder.
inline constexpr auto scales = std::to_array<std::string_view>({"number", "date", "utc", "clock"});
inline constexpr auto date_orders =
    std::to_array<std::string_view>({"unknown", "dmy", "mdy", "ymd"});

inline constexpr auto precisions = std::to_array<std::string_view>({"float64", "float32"});

}  // namespace holdform::io::saved
