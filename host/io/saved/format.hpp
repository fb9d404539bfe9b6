// The constants of a saved fit, which docs/saved-fits.md describes. Files keep them for ever.
#pragma once

#include <array>
#include <string_view>

namespace holdform::io::saved {

inline constexpr std::string_view format = "holdform-fit";

/// Rises only if a reader that ignored what is new would get wrong results.
inline constexpr int format_version = 1;

// Indexed by Scale and by DateOrder.
inline constexpr auto scales = std::to_array<std::string_view>({"number", "date", "utc", "clock"});
inline constexpr auto date_orders =
    std::to_array<std::string_view>({"unknown", "dmy", "mdy", "ymd"});

inline constexpr auto precisions = std::to_array<std::string_view>({"float64", "float32"});

}  // namespace holdform::io::saved
