#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "holdform/view.hpp"
#include "host/io/input_stream.hpp"

namespace holdform::io {

/// Splits text into records and trimmed fields, as RFC 4180 does, with any kind of line end.
/// The separator ' ' stands for a run of spaces and tabs.
class RecordReader {
 public:
  RecordReader(InputStream stream, char separator);

  /// Moves to the next record that has anything in it. Returns false at the end.
  bool next();

  /// Valid until the next call of next().
  [[nodiscard]] std::span<const std::string_view> fields() const { return fields_; }

  /// Whether the record's first field was in quotes.
  [[nodiscard]] bool is_quoted() const { return is_quoted_; }

  /// Where the record begins, from 1.
  [[nodiscard]] Index line() const { return record_line_; }
  [[nodiscard]] const std::string& name() const { return stream_.name(); }

  /// In place of next(), for text that is not delimited. Valid until the next call.
  std::optional<std::string_view> next_line();
  [[nodiscard]] Index lines_read() const { return lines_read_; }

 private:
  bool refill();
  void split_unquoted(std::string_view line);
  void split_quoted(std::string_view line);
  bool take_quoted(std::string_view& line, bool may_span_lines);
  [[nodiscard]] std::size_t end_of_field(std::string_view line) const;
  [[nodiscard]] std::string_view skip_padding(std::string_view line) const;
  [[noreturn]] void throw_too_wide() const;

  InputStream stream_;
  char separator_;
  std::string buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool has_quote_ = false;     ///< Anywhere in the buffer.
  bool after_return_ = false;  ///< The last byte read was a carriage return.
  bool is_quoted_ = false;
  Index lines_read_ = 0;
  Index record_line_ = 0;
  std::vector<std::string_view> fields_;
  std::string unquoted_;
  std::vector<std::size_t> unquoted_ends_;
};

}  // namespace holdform::io
