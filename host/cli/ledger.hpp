#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "holdform/status.hpp"
#include "host/io/batch.hpp"
#include "host/io/output/csv_writer.hpp"
#include "host/io/team.hpp"

namespace holdform::cli {

/// What became of each curve: in full in the report, and in brief on standard error.
class Ledger {
 public:
  /// `report` may be null.
  Ledger(io::Layout layout, io::OutputFile* report);

  void record(const io::Names& names, std::span<const Status> status, const Summary& summary);

  /// Completes the report, and gathers the whole team's records.
  void close(io::Team& team);

  /// The curves that failed or have warnings, then the summary line.
  void print(double seconds) const;

  [[nodiscard]] const io::Layout& layout() const { return layout_; }
  [[nodiscard]] const Summary& summary() const { return summary_; }

 private:
  void report(const std::string& curve_name, Status status);

  io::Layout layout_;
  std::optional<io::CsvWriter> report_;
  Summary summary_;
  std::vector<std::string> failures_;  ///< The first few.
  std::vector<std::string> warnings_;
};

}  // namespace holdform::cli
