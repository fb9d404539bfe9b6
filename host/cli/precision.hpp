// What single precision asks of an input.
#pragma once

#include "holdform/options.hpp"
#include "host/io/batch.hpp"

namespace holdform::cli {

/// Refuses single precision for arrays whose y is not float32. Text has no type, and is rounded.
void check_precision(const Options& options, const io::Metadata& metadata);

/// Refuses an x that float32 cannot resolve, such as timestamps.
void check_resolved(const View& x);

/// Refuses a curve whose every y is too small for float32 to keep its digits.
void check_not_lost(const View& y);

}  // namespace holdform::cli
