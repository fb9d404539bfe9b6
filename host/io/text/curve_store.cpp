#include "host/io/text/curve_store.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "host/io/batch.hpp"
#include "host/io/text/strings.hpp"

namespace holdform::io {
namespace {

std::vector<double> read_all(const Array& array) {
  std::vector<double> values(static_cast<std::size_t>(array.size()));
  array.read(0, values);
  return values;
}

std::string shown(std::string_view name) {
  std::string text(name);
  std::ranges::replace(text, Names::separator, ',');
  return excerpt(text);
}

}  // namespace

CurveStore::CurveStore(bool joins_names) : joins_names_(joins_names) {}

void CurveStore::begin_run(std::string_view name) {
  close_run();
  names_->append(name);
  ++runs_;
  longest_name_ = std::max<Index>(longest_name_, std::ssize(name));
  if (!joins_names_) return;
  look_for_twin(name);
  if (is_scattered_) return;
  hashes_.push_back(std::hash<std::string_view>{}(name));
  // An early look spares a shuffled file the hashes, and costs a sorted one little.
  constexpr std::size_t early = std::size_t{1} << 16;
  if (hashes_.size() == early) is_scattered_ = names_repeat();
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

void CurveStore::look_for_twin(std::string_view name) {
  constexpr Index runs_to_search = 20'000;
  constexpr std::size_t longest = 256;
  if (runs_ > runs_to_search || name.size() > longest || !twins_.empty()) return;
  std::string folded = fold(name);
  if (folded.ends_with(".0")) folded.pop_back();
  if (folded.ends_with('.')) folded.pop_back();
  const std::string& first = by_folded_name_.try_emplace(folded, name).first->second;
  if (first != name) twins_ = shown(first) + " and " + shown(name);
}

/// Equal hashes of different names only send the curves the longer way.
bool CurveStore::names_repeat() {
  std::ranges::sort(hashes_);
  return std::ranges::adjacent_find(hashes_) != hashes_.end();
}

CurveArrays CurveStore::finish(Notes& notes) && {
  flush();
  close_run();
  if (!twins_.empty()) notes.push_back(twins_ + " look alike, but are taken as two curves");
  return is_scattered_ || names_repeat() ? regroup(notes) : arrays();
}

CurveArrays CurveStore::arrays() const {
  return {x_, y_, offsets_, names_, name_offsets_, tension_->size() > 0 ? tension_ : nullptr};
}

CurveArrays CurveStore::regroup(Notes& notes) {
  const auto place = [](double offset) { return static_cast<std::size_t>(offset); };
  std::string text(static_cast<std::size_t>(names_->size()), '\0');
  names_->read_at(0, text);

  // Number the curves, and count the points of each.
  const std::vector<double> run_starts = read_all(*offsets_);
  std::vector<std::size_t> curve_of_run(static_cast<std::size_t>(runs_));
  std::vector<std::size_t> cursors;
  CurveStore result(false);
  {
    const std::vector<double> name_starts = read_all(*name_offsets_);
    std::unordered_map<std::string_view, std::size_t> numbers;
    std::size_t in_earlier_files = 0;
    bool is_noted = false;
    for (std::size_t run = 0; run < curve_of_run.size(); ++run) {
      if (std::ranges::binary_search(file_starts_, static_cast<Index>(run))) {
        in_earlier_files = numbers.size();
      }
      const std::string_view name(text.data() + place(name_starts[run]),
                                  text.data() + place(name_starts[run + 1]));
      const auto [entry, is_new] = numbers.try_emplace(name, numbers.size());
      if (is_new) {
        cursors.push_back(0);
        result.name_offsets_->append(result.names_->size());
        result.names_->append(name);
      } else if (entry->second < in_earlier_files && !std::exchange(is_noted, true)) {
        notes.push_back(fmt::format(
            "a name found in several files, such as {}, is taken as one curve", shown(name)));
      }
      curve_of_run[run] = entry->second;
      cursors[entry->second] += place(run_starts[run + 1] - run_starts[run]);
    }
  }
  std::exclusive_scan(cursors.begin(), cursors.end(), cursors.begin(), std::size_t{0});
  for (const std::size_t start : cursors) result.offsets_->append(static_cast<Index>(start));
  result.points_ = points_;
  result.close_run();

  for (const auto& [from, to] :
       {std::pair(x_, result.x_), std::pair(y_, result.y_), std::pair(tension_, result.tension_)}) {
    if (from->size() == 0) continue;
    const std::vector<double> scattered = read_all(*from);
    std::vector<double> grouped(scattered.size());
    std::vector<std::size_t> next = cursors;
    for (std::size_t run = 0; run < curve_of_run.size(); ++run) {
      for (std::size_t i = place(run_starts[run]); i < place(run_starts[run + 1]); ++i) {
        grouped[next[curve_of_run[run]]++] = scattered[i];
      }
    }
    to->append(grouped);
  }
  return result.arrays();
}

}  // namespace holdform::io
