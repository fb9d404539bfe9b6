#include "host/io/output/csv_writer.hpp"

#include <fmt/compile.h>

#include <array>
#include <cmath>

#include "host/io/strings.hpp"
#include "host/io/text/date.hpp"
#include "host/io/text/number.hpp"
#include "host/io/text/preview.hpp"

namespace holdform::io {

std::string csv_field(std::string_view text) {
  std::string field(text);
  if (field.find_first_of("=+-@") == 0) {
    const auto number = parse_number(field);
    if (!number || !std::isfinite(*number)) field.insert(0, 1, '\'');
  }
  if (field.find_first_of(",;\"\n\t") == std::string::npos && !begins_comment(field)) return field;
  std::string quoted = "\"";
  for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

CsvWriter::CsvWriter(OutputFile& file, const Metadata& metadata,
                     std::span<const std::string> columns)
    : file_(file), has_keys_(!metadata.key_names.empty()) {
  if (!file.comm().is_root()) return;
  for (const std::string& name : metadata.key_names) text(name);
  for (const std::string& name : columns) text(name);
  end_row();
}

void CsvWriter::begin_curve(std::string_view name) {
  if (!has_keys_) return;
  keys_.clear();
  for (const std::string& key : split(name, Names::separator)) keys_ += csv_field(key) + ',';
}

void CsvWriter::text(std::string_view value) { buffer_ += csv_field(value) + ','; }

void CsvWriter::number(double value, Scale scale) {
  const std::string date = scale == Scale::number ? "" : format_date_time({value, scale});
  if (!date.empty()) {
    buffer_ += date;
  } else if (std::isnan(value)) {
    buffer_ += "nan";  // Never -nan.
  } else {
    std::array<char, 32> digits{};
    const char* end = fmt::format_to(digits.data(), FMT_COMPILE("{}"), value);
    buffer_.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
  }
  buffer_ += ',';
}

void CsvWriter::end_row() {
  constexpr std::size_t block = std::size_t{1} << 18;
  buffer_.back() = '\n';
  if (buffer_.size() >= block) flush();
}

void CsvWriter::flush() {
  if (!buffer_.empty()) file_.append(buffer_);
  buffer_.clear();
}

}  // namespace holdform::io
