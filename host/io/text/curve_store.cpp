#include "host/io/text/curve_store.hpp"

#include <algorithm>
#include <functional>

#include "host/io/batch.hpp"
#include "host/io/strings.hpp"

namespace holdform::io {
namespace {

std::vector<Index> read_counts(const Array& array) {
  std::vector<double> values(static_cast<std::size_t>(array.size()));
  array.read(0, values);
  return {values.begin(), values.end()};
}

}  // namespace

CurveStore::CurveStore(bool joins_names) : joins_names_(joins_names) {}

void CurveStore::begin_file() {
  file_starts_.push_back(runs_);
  if (regrouper_) regrouper_->begin_file();
}

void CurveStore::begin_run(std::string_view name) {
  // An early look spares a shuffled file the spools of names, and costs a sorted one little.
  constexpr Index early = Index{1} << 14;
  if (runs_ == early) regroup_if_names_repeat();
  ++runs_;
  longest_name_ = std::max<Index>(longest_name_, std::ssize(name));
  if (joins_names_) look_for_near_duplicate(name);
  if (regrouper_) {
    regrouper_->begin_run(name);
    return;
  }
  close_run();
  names_->append(name);
  if (joins_names_) hashes_.push_back(std::hash<std::string_view>{}(name));
}

void CurveStore::close_run() {
  offsets_->append(points_);
  name_offsets_->append(names_->size());
}

void CurveStore::flush() {
  x_->append(x_pending_);
  y_->append(y_pending_);
  x_pending_.clear();
  y_pending_.clear();
}

void CurveStore::look_for_near_duplicate(std::string_view name) {
  constexpr Index runs_to_search = 20'000;
  constexpr std::size_t longest = 256;
  if (runs_ > runs_to_search || name.size() > longest || !near_duplicates_.empty()) return;
  std::string folded = fold(name);
  if (folded.ends_with(".0")) folded.pop_back();
  if (folded.ends_with('.')) folded.pop_back();
  const std::string& first = by_folded_name_.try_emplace(folded, name).first->second;
  if (first != name) near_duplicates_ = excerpt_of_name(first) + " and " + excerpt_of_name(name);
}

/// Equal hashes of different names only send the curves the longer way.
void CurveStore::regroup_if_names_repeat() {
  std::ranges::sort(hashes_);
  if (std::ranges::adjacent_find(hashes_) == hashes_.end()) return;
  hashes_.clear();
  close_run();

  const std::vector<Index> starts = read_counts(*offsets_);
  const std::vector<Index> name_starts = read_counts(*name_offsets_);
  std::string names(static_cast<std::size_t>(names_->size()), '\0');
  names_->read_at(0, names);
  regrouper_.emplace();
  for (Index run = 0; run < runs_; ++run) {
    const auto i = static_cast<std::size_t>(run);
    if (std::ranges::binary_search(file_starts_, run)) regrouper_->begin_file();
    regrouper_->begin_run({names.data() + name_starts[i], names.data() + name_starts[i + 1]});
    for (Index point = starts[i]; point < starts[i + 1]; ++point) regrouper_->add();
  }
  if (file_starts_.back() == runs_) regrouper_->begin_file();
}

CurveArrays CurveStore::finish(Notes& notes) && {
  flush();
  regroup_if_names_repeat();
  close_run();
  if (!near_duplicates_.empty())
    notes.push_back(near_duplicates_ + " look alike, but are taken as two curves");
  CurveArrays arrays{x_, {y_}, offsets_, {names_, name_offsets_}};
  std::ranges::copy(extras_, arrays.extras.begin());
  arrays.y.insert(arrays.y.end(), more_y_.begin(), more_y_.end());
  return regrouper_ ? regrouper_->regroup(arrays, notes) : arrays;
}

}  // namespace holdform::io
