#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "host/io/array/contents.hpp"
#include "host/io/communicator.hpp"
#include "host/io/text/name_table.hpp"

namespace holdform::cli {

/// The points that a table asks for on each curve, found by the curve's name.
class KeyedPoints {
 public:
  explicit KeyedPoints(io::Values values);

  /// Gives the points of so many curves end to end, each curve's in the order of the table.
  /// `dates` stays empty unless the table has them.
  void look_up(const io::Names& names, Index curves, std::vector<Index>& offsets,
               std::vector<double>& points, std::vector<std::string>& dates);

  /// Remarks on the keys that named no curve, and throws if none named one. Every rank must call
  /// it.
  void report_unused(io::Communicator& comm) const;

 private:
  std::string file_;
  std::vector<double> points_;
  std::vector<std::string> dates_;
  io::NameTable keys_;
  std::vector<std::size_t> first_row_;  ///< Of each key.
  std::vector<std::size_t> next_row_;   ///< With the same key as each row.
  std::string is_used_;                 ///< A byte for each key, as ranks exchange them.
};

}  // namespace holdform::cli
