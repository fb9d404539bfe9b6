#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "holdform/status.hpp"
#include "host/io/batch.hpp"
#include "host/io/communicator.hpp"
#include "host/io/output/csv_writer.hpp"

namespace holdform::cli {

/// What became of each curve: in full in the report, and in brief on standard error.
class StatusLog {
 public:
  /// `report` may be null.
  StatusLog(io::Metadata metadata, io::OutputFile* report);

  void record(const io::Names& names, std::span<const Status> status, const Summary& summary);

  /// There is a status for each curve of the first y, then for each of the next.
  void record(const io::Batch& batch, std::span<const Status> status, const Summary& summary);

  /// The wholly missing columns of a NetCDF input are then no failures.
  void excuse_empty_columns() { excuses_empty_ = true; }

  /// For a copy of a recorded batch that was sorted later.
  void record_disorder(const io::Batch& batch);

  /// There is then no note on an x that doubles back.
  void excuse_disorder() { excuses_disorder_ = true; }

  /// The flag whose value `error` fails a curve that is out of range.
  void name_range_flag(std::string flag) { range_flag_ = std::move(flag); }

  /// Completes the report, and gathers every rank's records.
  void close(io::Communicator& comm);

  /// The curves that failed or have warnings, then the summary line.
  void print(double seconds) const;

  [[nodiscard]] const io::Metadata& metadata() const { return metadata_; }
  [[nodiscard]] const Summary& summary() const { return summary_; }

 private:
  void record_curve(const io::Names& names, Index curve, Index y, Status status, bool is_empty);
  void print_notes() const;

  io::Metadata metadata_;
  std::optional<io::CsvWriter> report_;
  Summary summary_;
  bool excuses_empty_ = false;
  std::string range_flag_ = "--extrapolate";
  Index empty_columns_ = 0;
  std::vector<Index> invalid_;         ///< As in a batch, but for every y.
  std::vector<std::string> failures_;  ///< The first few.
  std::vector<std::string> warnings_;
  bool excuses_disorder_ = false;
  Index doubling_back_ = 0;
  Index shuffled_ = 0;
  std::vector<std::string> first_doubling_back_;  ///< Of each rank that has one.
};

}  // namespace holdform::cli
