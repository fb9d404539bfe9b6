// The first rows of a text file, from which its separator, header and notation are found.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "holdform/view.hpp"
#include "host/io/input_stream.hpp"

namespace holdform::io {

enum class Cell : std::uint8_t { missing, value, text };

/// A value is a number or a date, in any notation.
Cell classify(std::string_view field);

/// Whether a line that begins with this field, unquoted, is a comment. "#12" may be a name.
bool begins_comment(std::string_view field);

struct Row {
  Index line = 0;
  std::vector<std::string> fields;
  bool is_quoted = false;  ///< Its first field.

  /// Empty past the end of the row.
  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < fields.size() ? fields[column] : std::string_view{};
  }
  [[nodiscard]] std::size_t count(Cell kind) const;

  /// A spreadsheet quotes a comment that has a comma, so quotes alone do not make it a row.
  [[nodiscard]] bool is_comment() const {
    return begins_comment((*this)[0]) && !(is_quoted && count(Cell::value) > 0);
  }

  /// Whether a field is this name, in any letter case.
  [[nodiscard]] bool has_name(std::string_view name) const;

  /// Up to the last field that is not empty.
  [[nodiscard]] std::size_t width() const;
};

struct Preview {
  std::string name;  ///< Of the file.
  char separator = ',';
  std::vector<Row> rows;
  bool is_whole = false;  ///< The file has no other rows.
};

/// Looks at about a megabyte, and consumes nothing.
Preview read_preview(InputStream& stream, std::optional<char> separator);

}  // namespace holdform::io
