#include "host/audit/choice.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

namespace holdform::auditing {
namespace {

/// Errors closer than these shares of each other count as equal.
constexpr double rounding = 1e-9;
constexpr double not_worth_corners = 0.02;

bool is_smooth(const Candidate& candidate) { return candidate.method.family != Family::linear; }

double error_of(const Candidate& candidate) { return candidate.totals["left_out_rms"]; }

/// Errors compare only over the same points, and a rule that fails leaves out the hard ones.
std::pair<Index, double> coverage(const Candidate& candidate) {
  return {-candidate.totals.summary.failed, candidate.totals["left_out_points"]};
}

bool keeps(const AuditTotals& totals, unsigned criteria) {
  return std::ranges::none_of(
      std::array{Criterion::sign, Criterion::monotonicity, Criterion::convexity},
      [&](Criterion one) {
        return (criteria & static_cast<unsigned>(one)) != 0 && breaks_of(totals, one) > 0;
      });
}

}  // namespace

unsigned wanted_criteria(const Options& options) {
  const auto bit = [](bool is_on, Criterion one) {
    return is_on ? static_cast<unsigned>(one) : 0U;
  };
  return bit(options.sign, Criterion::sign) |
         bit(options.monotonicity != Monotonicity::off, Criterion::monotonicity) |
         bit(options.convexity, Criterion::convexity);
}

double breaks_of(const AuditTotals& totals, Criterion criterion) {
  return totals[std::string(name(criterion)) + "_breaks"];
}

std::optional<std::size_t> most_accurate(std::span<const Candidate> candidates, unsigned criteria,
                                         bool only_smooth) {
  if (candidates.empty()) return std::nullopt;
  const auto fullest = coverage(*std::ranges::max_element(candidates, {}, [](const Candidate& one) {
    return std::pair{is_smooth(one), coverage(one)};
  }));
  if (fullest.second == 0) return std::nullopt;

  std::optional<std::size_t> best;
  const auto consider = [&](bool smooth, double margin) {
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const Candidate& one = candidates[i];
      if (is_smooth(one) != smooth || (!smooth && one.method.slopes != "chord")) continue;
      if (coverage(one) < fullest || !keeps(one.totals, criteria) || std::isnan(error_of(one)))
        continue;
      if (!best || error_of(one) < (1 - margin) * error_of(candidates[*best])) best = i;
    }
  };
  consider(true, rounding);
  if (!only_smooth) consider(false, not_worth_corners);
  return best;
}

}  // namespace holdform::auditing
