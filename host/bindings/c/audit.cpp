#include "holdform/audit.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "host/bindings/analysis.hpp"
#include "host/bindings/c/convert.hpp"
#include "host/bindings/c/errors.hpp"
#include "host/bindings/c/owned_knots.hpp"
#include "host/engine/refuse.hpp"

using namespace holdform::bindings;

namespace holdform::bindings {
namespace {

static_assert(HOLDFORM_SIGN == static_cast<int>(Criterion::sign));
static_assert(HOLDFORM_MONOTONICITY == static_cast<int>(Criterion::monotonicity));
static_assert(HOLDFORM_CONVEXITY == static_cast<int>(Criterion::convexity));

/// The C struct, and the memory that it points to.
struct AuditResult : holdform_audit_result {
  explicit AuditResult(Audit&& audit) : holdform_audit_result{}, storage(std::move(audit)) {
    const Splines& splines = storage.splines;
    const auto rows = [&](const auto& numbers, int element) {
      return holdform_ragged(data_of(numbers), element, std::ssize(numbers), splines.size(),
                             splines.offsets.data());
    };
    for (const auto& [degree, count] : storage.totals.degrees) {
      histogram_degrees.push_back(degree);
      histogram_counts.push_back(count);
    }
    size = sizeof(holdform_audit_result);
    curves = splines.size();
    knots = {rows(splines.x, HOLDFORM_FLOAT64), rows(splines.y, HOLDFORM_FLOAT64),
             rows(splines.slopes, HOLDFORM_FLOAT64), rows(splines.degrees, HOLDFORM_INT32)};
    breaks = data_of(storage.breaks);
    measures = std::ssize(storage.totals.values);
    values = data_of(storage.values);
    totals = data_of(storage.totals.values);
    distinct_degrees = std::ssize(histogram_degrees);
    degrees = data_of(histogram_degrees);
    degree_counts = data_of(histogram_counts);
  }

  Audit storage;
  OwnedKnots owned{storage.splines};
  std::vector<std::int32_t> histogram_degrees;
  std::vector<Index> histogram_counts;
};

/// The library's words are string literals, and so end in a null.
std::vector<holdform_measure> measure_table() {
  std::vector<holdform_measure> table;
  for (const Measure& row : measures()) {
    table.push_back({sizeof(holdform_measure), row.name.data(), row.topic.data(),
                     row.summary.data(), pooling_name(row.pooling), row.lower_is_better});
  }
  return table;
}

}  // namespace
}  // namespace holdform::bindings

const holdform_measure* holdform_measure_at(int64_t index) {
  return row_or_null<measure_table>(index);
}

int64_t holdform_measure_index(const char* name) {
  if (name == nullptr) return -1;
  const std::span all = holdform::measures();
  const auto found = std::ranges::find(all, name, &holdform::Measure::name);
  return found == all.end() ? -1 : found - all.begin();
}

holdform_error holdform_audit(holdform_array x, holdform_array y,
                              const holdform_audit_result** result, holdform_status* status,
                              const holdform_options* options, holdform_report* report) {
  return guarded(report, [&] {
    required(result, "result") = nullptr;
    const Request request = from_c(options, status);
    const auto* const made = new AuditResult(audit(from_c(x, "x"), from_c(y, "y"), request));
    *result = made;
    if (status != nullptr) std::ranges::copy(made->storage.splines.status, request.statuses.data);
    return made->storage.totals.summary;
  });
}

void holdform_free_audit(const holdform_audit_result* result) {
  delete static_cast<const AuditResult*>(result);
}

holdform_error holdform_add_totals(double* totals, const double* other, int64_t measures,
                                   holdform_report* report) {
  return guarded(report, [&] {
    if (measures < 0) holdform::engine::refuse("measures is ", measures);
    const auto size = static_cast<std::size_t>(measures);
    add_totals({&required(totals, "totals"), size}, {&required(other, "other"), size});
    return holdform::Summary{};
  });
}

holdform_error holdform_error_bound(holdform_knots knots, holdform_array out,
                                    holdform_report* report) {
  return guarded(report, [&] {
    error_bounds(from_c(knots), from_c(out, "out"));
    return holdform::Summary{};
  });
}
