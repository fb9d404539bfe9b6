#include "host/io/text/regrouper.hpp"

#include <algorithm>
#include <numeric>

#include "host/io/batch.hpp"

namespace holdform::io {

void Regrouper::begin_run(std::string_view name) {
  // A table in order of x goes round its curves, which spares a search.
  const std::size_t next = current_ + 1;
  const bool is_next = goes_round_ && next < names_.size() && names_[next] == name;
  current_ = is_next ? next : names_.number_of(name);
  goes_round_ = current_ == next;
  if (current_ == counts_.size()) counts_.push_back(0);
  if (current_ < in_earlier_files_ && name_in_two_files_.empty())
    name_in_two_files_ = names_[current_];
}

std::shared_ptr<Array> Regrouper::regroup(const Array& scattered) const {
  std::vector<std::size_t> next(counts_.size());
  std::exclusive_scan(counts_.begin(), counts_.end(), next.begin(), std::size_t{0});
  std::vector<double> grouped(curve_of_point_.size());
  std::vector<double> part;
  for (std::size_t point = 0; point < grouped.size();) {
    part.resize(std::min(grouped.size() - point, std::size_t{1} << 14));
    scattered.read(static_cast<Index>(point), part);
    for (const double value : part) grouped[next[curve_of_point_[point++]]++] = value;
  }
  return std::make_shared<MemoryArray>(std::string(), std::move(grouped));
}

CurveArrays Regrouper::regroup(const CurveArrays& scattered, Notes& notes) const {
  if (!name_in_two_files_.empty()) {
    notes.push_back("a name found in several files, such as " +
                    excerpt_of_name(name_in_two_files_) + ", is taken as one curve");
  }
  const auto offsets = std::make_shared<SpooledArray>();
  const auto names = std::make_shared<Spool>();
  const auto name_offsets = std::make_shared<SpooledArray>();
  Index points = 0;
  offsets->append(points);
  name_offsets->append(names->size());
  for (std::size_t curve = 0; curve < counts_.size(); ++curve) {
    points += static_cast<Index>(counts_[curve]);
    offsets->append(points);
    names->append(names_[curve]);
    name_offsets->append(names->size());
  }
  std::vector<std::shared_ptr<Array>> y;
  for (const auto& variable : scattered.y) y.push_back(regroup(*variable));
  auto extras = scattered.extras;
  for (auto& extra : extras) {
    if (extra) extra = regroup(*extra);
  }
  return {regroup(*scattered.x), y, offsets, {names, name_offsets}, extras};
}

}  // namespace holdform::io
