#include "host/io/text/records.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/limits.hpp"
#include "host/io/strings.hpp"

namespace holdform::io {
namespace {

constexpr std::size_t block = std::size_t{1} << 16;
constexpr auto npos = std::string_view::npos;

bool is_blank(char c) { return c == ' ' || c == '\t'; }

using Word = std::uint64_t;

/// The place of `byte` in a line, or else its length. Fields are too short for memchr() to pay, so
/// this tests eight bytes at once, and the buffer has as many to spare at its end.
std::size_t find_byte(std::string_view line, char byte) {
  if constexpr (std::endian::native != std::endian::little)
    return std::min(line.find(byte), line.size());
  constexpr Word ones = 0x0101010101010101;
  for (std::size_t i = 0; i < line.size(); i += sizeof(Word)) {
    Word word = 0;
    std::memcpy(&word, line.data() + i, sizeof(Word));
    word ^= ones * static_cast<unsigned char>(byte);
    if (const Word zeros = (word - ones) & ~word & (ones << 7); zeros != 0) {
      return std::min(i + (static_cast<std::size_t>(std::countr_zero(zeros)) / 8), line.size());
    }
  }
  return line.size();
}

/// Turns CRLF and CR into LF in place, and returns the new length.
std::size_t unify_line_ends(std::span<char> text, bool& after_return) {
  std::string_view rest(text.data(), text.size());
  std::size_t length = 0;
  while (!rest.empty()) {
    if (after_return && rest.front() == '\n') rest.remove_prefix(1);
    const std::string_view run = rest.substr(0, rest.find('\r'));
    after_return = run.size() < rest.size();
    std::memmove(text.data() + length, run.data(), run.size());
    length += run.size();
    rest.remove_prefix(run.size() + (after_return ? 1 : 0));
    if (after_return) text[length++] = '\n';
  }
  return length;
}

}  // namespace

RecordReader::RecordReader(InputStream stream, char separator)
    : stream_(std::move(stream)), separator_(separator) {}

bool RecordReader::next() {
  while (const auto line = next_line()) {
    record_line_ = lines_read_;
    fields_.clear();
    is_quoted_ = false;
    if (has_quote_ && line->find('"') != npos) {
      split_quoted(*line);
    } else {
      split_unquoted(*line);
    }
    if (!are_empty(fields_)) return true;
  }
  return false;
}

std::optional<std::string_view> RecordReader::next_line() {
  std::size_t searched = 0;
  while (true) {
    const std::string_view pending(buffer_.data() + begin_, end_ - begin_);
    const std::size_t length = pending.find('\n', searched);
    if (std::min(length, pending.size()) > limits::line_bytes) {
      throw FileError("{}, line {}: longer than the limit of {} bytes", name(), lines_read_ + 1,
                      limits::line_bytes);
    }
    if (length != npos) {
      begin_ += length + 1;
      ++lines_read_;
      return pending.substr(0, length);
    }
    searched = pending.size();
    if (!refill()) {
      if (searched == 0) return std::nullopt;
      buffer_[end_++] = '\n';
    }
  }
}

bool RecordReader::refill() {
  if (begin_ > 0) std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  if (buffer_.size() < end_ + block + sizeof(Word)) buffer_.resize(end_ + block + sizeof(Word));
  const std::span room = std::span(buffer_).subspan(end_, block);
  const std::size_t count = stream_.read_some(room);
  // What is left of a long line was searched before.
  const std::size_t searched = end_ > block ? end_ : 0;
  end_ += unify_line_ends(room.first(count), after_return_);
  has_quote_ = (searched > 0 && has_quote_) ||
               std::string_view(buffer_.data(), end_).find('"', searched) != npos;
  return count > 0;
}

inline std::size_t RecordReader::end_of_field(std::string_view line) const {
  if (separator_ != ' ') return find_byte(line, separator_);
  return static_cast<std::size_t>(std::ranges::find_if(line, is_blank) - line.begin());
}

std::string_view RecordReader::skip_padding(std::string_view line) const {
  while (!line.empty() && is_blank(line.front()) && (line.front() != '\t' || separator_ != '\t')) {
    line.remove_prefix(1);
  }
  return line;
}

void RecordReader::throw_too_wide() const {
  throw FileError("{}, line {}: more than the limit of {} columns", name(), record_line_,
                  limits::columns);
}

void RecordReader::split_unquoted(std::string_view line) {
  if (separator_ == ' ') line = trim(line);
  while (true) {
    const std::size_t end = end_of_field(line);
    const std::string_view field = trim({line.data(), end});
    fields_.emplace_back(field.data(), field.size());
    if (end == line.size()) return;
    line.remove_prefix(end + 1);
    if (separator_ == ' ') line = skip_padding(line);
    if (fields_.size() == limits::columns) throw_too_wide();
  }
}

void RecordReader::split_quoted(std::string_view line) {
  unquoted_.clear();
  unquoted_ends_.clear();
  line = skip_padding(line);
  is_quoted_ = line.starts_with('"');
  const bool may_span_lines =
      !line.starts_with('#');  // A comment's lone quote must swallow nothing.
  while (true) {
    const bool was_quoted = take_quoted(line, may_span_lines);
    const std::size_t end = end_of_field(line);
    // Text after the closing quote is kept with its quote, so that "1"2 is no number.
    if (was_quoted && !trim(line.substr(0, end)).empty()) {
      if (lines_read_ > record_line_) {
        throw FileError("{}, line {}, column {}: a quote is not closed", name(), record_line_,
                        unquoted_ends_.size() + 1);
      }
      unquoted_ += '"';
    }
    unquoted_ += line.substr(0, end);
    unquoted_ends_.push_back(unquoted_.size());
    if (end == line.size()) break;
    line = skip_padding(line.substr(end + 1));
    if (separator_ == ' ' && line.empty()) break;
    if (unquoted_ends_.size() == limits::columns) throw_too_wide();
  }
  std::size_t begin = 0;
  for (const std::size_t end : unquoted_ends_) {
    fields_.push_back(trim(std::string_view(unquoted_).substr(begin, end - begin)));
    begin = end;
  }
}

/// Moves a quoted part from the front of `line`, and from as many more lines as it spans.
bool RecordReader::take_quoted(std::string_view& line, bool may_span_lines) {
  if (!line.starts_with('"')) return false;
  line.remove_prefix(1);
  while (true) {
    const std::size_t quote = line.find('"');
    unquoted_ += line.substr(0, quote);
    if (quote == npos && !may_span_lines) {
      line = {};
      return true;
    }
    if (quote == npos) {
      const auto more = next_line();
      if (!more || unquoted_.size() > limits::line_bytes) {
        throw FileError("{}, line {}, column {}: a quote is not closed", name(), record_line_,
                        unquoted_ends_.size() + 1);
      }
      unquoted_ += '\n';
      line = *more;
      continue;
    }
    line.remove_prefix(quote + 1);
    if (!line.starts_with('"')) return true;
    unquoted_ += '"';
    line.remove_prefix(1);
  }
}

}  // namespace holdform::io
