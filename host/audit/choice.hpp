// Which rule to recommend, from audits of the same curves.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "holdform/audit.hpp"

namespace holdform::auditing {

struct Candidate {
  Method method;
  AuditTotals totals;
};

/// The criteria that the options leave switched on, as bits.
unsigned wanted_criteria(const Options& options);

/// The intervals in which a rule broke the criterion.
double breaks_of(const AuditTotals& totals, Criterion criterion);

/// The place of the rule with the least RMS error at the points left out, among those that broke
/// none of these criteria and fitted as many curves as any smooth rule did. A tie goes to the
/// earlier. The chord must be clearly better than the smooth rules, and a step rule never wins.
std::optional<std::size_t> most_accurate(std::span<const Candidate> candidates, unsigned criteria,
                                         bool only_smooth = false);

}  // namespace holdform::auditing
