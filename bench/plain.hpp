// The peer to beat: PCHIP as a careful user writes it, in plain loops for this very CPU. It checks
// nothing, and takes dense rows of three knots or more and ascending targets.
#pragma once

#include <cstdint>

namespace holdform::bench::plain {

struct Rows {
  const double* x;
  const double* y;
  std::int64_t curves;
  std::int64_t knots;
};

void fit(Rows rows, double* slopes);
void resample(Rows rows, const double* at, std::int64_t targets, double* out);

/// The same by straight lines.
void resample_linear(Rows rows, const double* at, std::int64_t targets, double* out);

}  // namespace holdform::bench::plain
