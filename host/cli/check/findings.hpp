// What `check` found, and its two forms.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "holdform/audit.hpp"
#include "host/cli/rules.hpp"

namespace holdform::cli {

inline constexpr std::array criteria{Criterion::sign, Criterion::monotonicity,
                                     Criterion::convexity};

/// A segment that breaks a criterion.
struct Violation {
  Criterion criterion;
  std::string curve;
  double from;
  double to;
};

struct Findings {
  static constexpr int violations_per_criterion = 20;

  Rule rule;
  AuditTotals totals{};
  std::vector<Violation> violations{};  ///< The first few.
};

/// The most accurate rule that kept the shape which the options ask for. Null if there is none.
const Findings* recommended(std::span<const Findings> findings);

/// "--family cubic --slopes pchip"
std::string flags_of(const Rule& rule);

/// A few lines on that rule, and on what the others would gain or lose.
std::string advice(std::span<const Findings> findings);

/// A number as the tables print it.
std::string shown(double value);

std::string as_tables(std::span<const Findings> findings, const io::Metadata& metadata);
std::string as_json(std::span<const Findings> findings, const io::Metadata& metadata);

}  // namespace holdform::cli
