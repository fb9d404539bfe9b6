#include <fmt/core.h>

#include <algorithm>

#include "host/audit/choice.hpp"
#include "host/cli/check/findings.hpp"
#include "host/cli/console.hpp"
#include "host/engine/option_text.hpp"

namespace holdform::cli {
namespace {

using All = std::span<const Findings>;

unsigned wanted_criteria(All findings) {
  return auditing::wanted_criteria(findings.front().rule.options);
}

const Findings* most_accurate(All findings, unsigned kept, bool only_smooth = false) {
  std::vector<auditing::Candidate> candidates;
  for (const Findings& found : findings)
    candidates.push_back({method(found.rule.options), found.totals});
  const auto best = auditing::most_accurate(candidates, kept, only_smooth);
  return best ? &findings[*best] : nullptr;
}

double error_of(const Findings& found) { return found.totals["left_out_rms"]; }

/// "loses convexity in 4 of 10 intervals"
std::string shape_of(const Findings& found, unsigned wanted) {
  std::vector<std::string> losses;
  for (const Criterion criterion : criteria) {
    const double breaks = auditing::breaks_of(found.totals, criterion);
    if (breaks > 0 && (wanted & static_cast<unsigned>(criterion)) != 0)
      losses.push_back(fmt::format("{} in {}", name(criterion), shown(breaks)));
  }
  if (losses.empty()) return "keeps the shape";
  return fmt::format("loses {} of {}", engine::join(losses, ", ", " and "),
                     counted(static_cast<Index>(found.totals["intervals"]), "interval"));
}

}  // namespace

const Findings* recommended(All findings) {
  return most_accurate(findings, wanted_criteria(findings));
}

std::string flags_of(const Rule& rule) {
  const Method& used = method(rule.options);
  return fmt::format("--family {} --slopes {}{}{}", name(used.family), used.slopes,
                     rule.options.insert_knots ? " --insert-knots" : "",
                     rule.options.require_convexity ? " --require-convexity" : "");
}

std::string advice(All findings) {
  if (findings.size() < 2) return {};
  const unsigned wanted = wanted_criteria(findings);
  const Findings* const of_all = most_accurate(findings, 0);
  if (of_all == nullptr)
    return "No rule is recommended: that needs a smooth rule or the chord, and a curve of three "
           "points that it can fit.\n\n";

  const Findings* const best = recommended(findings);
  const std::string points =
      counted(static_cast<Index>(of_all->totals["left_out_points"]), "left-out point");
  std::string text =
      best == nullptr
          ? fmt::format(
                "No rule both fitted the curves and kept their shape. The RMS errors at {}:\n",
                points)
          : fmt::format(
                "The most accurate rule that kept the shape is {}: {}\nIts RMS error at {} is "
                "{}.\n",
                best->rule.label, flags_of(best->rule), points, shown(error_of(*best)));

  std::vector<const Findings*> named{nullptr, best};
  const auto mention = [&](const Findings* other, std::string_view role) {
    if (std::ranges::count(named, other) > 0) return;
    named.push_back(other);
    text += fmt::format("  {}{} has {}, and {}.\n", other->rule.label, role,
                        shown(error_of(*other)), shape_of(*other, wanted));
  };
  mention(most_accurate(findings, wanted, true), ", the best smooth rule,");
  const auto usual = std::ranges::find_if(
      findings, [](const Findings& found) { return &method(found.rule.options) == &method({}); });
  if (usual != findings.end()) mention(&*usual, ", the default,");
  mention(most_accurate(findings, wanted & ~static_cast<unsigned>(Criterion::convexity)), "");
  mention(of_all, "");
  return text + '\n';
}

}  // namespace holdform::cli
