#include "host/cli/keyed_points.hpp"

#include <algorithm>
#include <utility>

#include "host/cli/console.hpp"
#include "host/io/error.hpp"

namespace holdform::cli {
namespace {

constexpr std::size_t no_row = std::string::npos;

}  // namespace

KeyedPoints::KeyedPoints(io::Values values)
    : file_(values.array->name()),
      points_(values.array->read_all()),
      dates_(std::move(values.dates)),
      next_row_(points_.size(), no_row) {
  std::vector<std::size_t> last_row;
  for (std::size_t row = 0; row < points_.size(); ++row) {
    const std::size_t key = keys_.number_of(values.keys[static_cast<Index>(row)]);
    if (key == first_row_.size()) {
      first_row_.push_back(row);
      last_row.push_back(row);
    } else {
      next_row_[std::exchange(last_row[key], row)] = row;
    }
  }
  is_used_.resize(keys_.size());
}

void KeyedPoints::look_up(const io::Names& names, Index curves, std::vector<Index>& offsets,
                          std::vector<double>& points, std::vector<std::string>& dates) {
  offsets = {0};
  points.clear();
  dates.clear();
  for (Index curve = 0; curve < curves; ++curve) {
    if (const auto key = keys_.find(names[curve])) {
      is_used_[*key] = 1;
      for (std::size_t row = first_row_[*key]; row != no_row; row = next_row_[row]) {
        points.push_back(points_[row]);
        if (!dates_.empty()) dates.push_back(dates_[row]);
      }
    }
    offsets.push_back(std::ssize(points));
  }
}

void KeyedPoints::report_unused(io::Communicator& comm) const {
  std::string is_used = is_used_;
  for (const std::string& other : comm.all_gather(is_used_))
    std::ranges::transform(is_used, other, is_used.begin(),
                           [](char a, char b) { return std::max(a, b); });
  const Index unused = std::ranges::count(is_used, '\0');
  if (unused == 0) return;
  const std::string first = io::excerpt_of_name(keys_[is_used.find('\0')]);
  if (unused == std::ssize(is_used))
    throw io::FileError("no key in {}, such as {}, names a curve of the input", file_, first);
  if (!comm.is_root()) return;
  say(fmt::format("note: {} has {} with no curve in the input, and so no results; the first is {}",
                  file_, counted(unused, "key"), first));
}

}  // namespace holdform::cli
