#include "host/cli/status_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "host/cli/console.hpp"
#include "host/io/strings.hpp"

namespace holdform::cli {
namespace {

constexpr std::size_t failures_in_log = 100;
constexpr std::size_t failures_on_terminal = 15;
constexpr std::size_t warnings_shown = 5;

std::string join_warnings(Status status, std::string_view (*word)(Warning),
                          std::string_view between) {
  std::string text;
  for (unsigned bit = 1; bit <= status.warnings; bit *= 2) {
    const auto warning = static_cast<Warning>(bit);
    if (status.has(warning))
      text += fmt::format("{}{}", text.empty() ? "" : between, word(warning));
  }
  return text;
}

std::string remedy(Failure failure, const std::string& range_flag) {
  if (failure == Failure::repeated_x) return "; --duplicates mean, first or last merges them";
  if (failure == Failure::infeasible_convexity) return "; the variable family always can";
  if (failure == Failure::unsorted_edges)
    return "; layers must not overlap, or --curve must part them";
  if (failure == Failure::infeasible_c2) return "; --slopes smoothest --insert-knots always is";
  return failure == Failure::out_of_range ? " (" + range_flag + " error)" : "";
}

std::vector<std::string> gather_lines(io::Communicator& comm,
                                      const std::vector<std::string>& mine) {
  std::string text;
  for (const std::string& line : mine) text += line + '\n';
  std::string all;
  for (const std::string& part : comm.all_gather(text)) all += part;
  std::vector<std::string> lines = io::split(all, '\n');
  lines.pop_back();
  return lines;
}

template <class T>
void sum_over_ranks(io::Communicator& comm, std::span<T> totals) {
  std::vector<T> part(totals.begin(), totals.end());
  std::ranges::fill(totals, T{});
  const std::span bytes = io::writable_bytes_of(std::span(part));
  for (const std::string& other : comm.all_gather({bytes.begin(), bytes.end()})) {
    other.copy(bytes.data(), bytes.size());
    for (std::size_t i = 0; i < part.size(); ++i) totals[i] += part[i];
  }
}

}  // namespace

StatusLog::StatusLog(io::Metadata metadata, io::OutputFile* report)
    : metadata_(std::move(metadata)), invalid_(1 + metadata_.y_names.size()) {
  if (report == nullptr) return;
  const std::array<std::string, 3> columns{"variable", "status", "warnings"};
  report_.emplace(*report, metadata_,
                  std::span(columns).last(metadata_.y_names.size() > 1 ? 3 : 2));
}

void StatusLog::record(const io::Names& names, std::span<const Status> status,
                       const Summary& summary) {
  summary_ += summary;
  if (!report_ && summary.failed == 0 && summary.warned == 0) return;
  for (Index curve = 0; const Status outcome : status)
    record_curve(names, curve++, 0, outcome, false);
}

void StatusLog::record(const io::Batch& batch, std::span<const Status> status,
                       const Summary& summary) {
  const auto [first_y, variables, is_level_major] = batch.layout;
  summary_ += summary;
  for (Index i = 0; i <= variables; ++i) invalid_[i == 0 ? 0 : first_y + i] += batch.invalid[i];
  if (!report_ && summary.failed == 0 && summary.warned == 0) return;
  for (Index curve = 0; curve < batch.size(); ++curve) {
    for (Index y = 0; y < variables; ++y) {
      const Status outcome = status[(y * batch.size()) + curve];
      const bool is_empty = outcome.failure == Failure::too_few_points &&
                            !metadata_.selections.empty() &&
                            std::isnan(batch.extent_of(curve, y).first);
      record_curve(batch.names, curve, first_y + y, outcome, is_empty);
    }
  }
}

void StatusLog::record_curve(const io::Names& names, Index curve, Index y, Status status,
                             bool is_empty) {
  const bool has_several_y = metadata_.y_names.size() > 1;
  if (report_) {
    report_->begin_curve(names[curve]);
    report_->begin_row();
    if (has_several_y) report_->text(metadata_.y_names[y]);
    report_->text(name(status.failure));
    report_->text(join_warnings(status, name, " "));
    report_->end_row();
  }
  const auto subject = [&] {
    return io::describe_curve(metadata_, names[curve]) +
           (has_several_y ? " of " + metadata_.y_names[y] : "");
  };
  if (is_empty) {
    ++empty_columns_;
    if (excuses_empty_) --summary_.failed;
  } else if (!status.ok() && failures_.size() < failures_in_log) {
    failures_.push_back(fmt::format("{} failed: {}{}", subject(), describe(status.failure),
                                    remedy(status.failure, range_flag_)));
  } else if (status.ok() && status.warnings != 0 && warnings_.size() < warnings_shown) {
    warnings_.push_back(
        fmt::format("warning for {}: {}", subject(), join_warnings(status, describe, "; ")));
  }
}

void StatusLog::close(io::Communicator& comm) {
  if (report_) report_->flush();
  failures_ = gather_lines(comm, failures_);
  warnings_ = gather_lines(comm, warnings_);
  sum_over_ranks(comm, std::span<Summary>(&summary_, 1));
  sum_over_ranks(comm, std::span<Index>(&empty_columns_, 1));
  sum_over_ranks(comm, std::span<Index>(invalid_));
}

void StatusLog::print_notes() const {
  for (std::size_t i = 0; i < invalid_.size(); ++i) {
    if (invalid_[i] == 0) continue;
    say(fmt::format("note: {} has {} outside its valid range, taken as missing",
                    i == 0 ? metadata_.x_name : metadata_.y_names[i - 1],
                    counted(invalid_[i], "point")));
  }
  if (empty_columns_ > 0) {
    say(fmt::format("note: {} wholly missing in the input, and so in the results",
                    counted(empty_columns_, "column") + (empty_columns_ == 1 ? " is" : " are")));
  }
}

void StatusLog::print(double seconds) const {
  const auto list = [&](const std::vector<std::string>& lines, std::size_t most, Index total,
                        std::string_view what) {
    const std::span shown = std::span(lines).first(std::min(most, lines.size()));
    for (const std::string& line : shown) say(line);
    if (total <= std::ssize(shown)) return;
    say(fmt::format("{} {}; {} lists them all", counted(total - std::ssize(shown), "more curve"),
                    what, report_ ? "the report" : "--report FILE"));
  };
  print_notes();
  list(warnings_, warnings_shown, summary_.warned, "had warnings");
  list(failures_, errors_go_to_terminal() ? failures_on_terminal : failures_in_log,
       summary_.failed - (excuses_empty_ ? 0 : empty_columns_), "failed");

  std::string line =
      fmt::format("{}, {} failed", counted(summary_.curves, "curve"), summary_.failed);
  if (summary_.warned > 0) line += fmt::format(", {} with warnings", summary_.warned);
  if (summary_.highest_degree > 0)
    line += fmt::format(", highest degree {}", summary_.highest_degree);
  say(fmt::format("{}, {:.3f} s", line, seconds));
}

}  // namespace holdform::cli
