#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "host/io/array/array.hpp"
#include "host/io/input_options.hpp"
#include "host/io/text/regrouper.hpp"

namespace holdform::io {

/// Gathers the rows of tables into curves.
///
/// The text is parsed once, into spools, so a bad line is found before any result is written, and
/// memory stays small. Only curves whose rows lie apart have to be regrouped in memory.
class CurveStore {
 public:
  /// With `joins_names`, runs of points under the same name are one curve.
  explicit CurveStore(bool joins_names);

  void begin_file();
  void begin_run(std::string_view name);
  void add(double x, double y) {
    x_pending_.push_back(x);
    y_pending_.push_back(y);
    ++points_;
    if (regrouper_) regrouper_->add();
    if (y_pending_.size() == block) flush();
  }

  /// The same point's value of a further y, which counts from 1.
  void add_y(std::size_t variable, double y) {
    if (variable > more_y_.size()) more_y_.push_back(std::make_shared<SpooledArray>());
    more_y_[variable - 1]->append({&y, 1});
  }

  /// For every point, or for none.
  void add_extra(std::size_t kind, double number) {
    if (!extras_[kind]) extras_[kind] = std::make_shared<SpooledArray>();
    extras_[kind]->append({&number, 1});
  }

  [[nodiscard]] Index runs() const { return runs_; }
  [[nodiscard]] Index longest_name() const { return longest_name_; }

  /// The curves, in the order in which they first appeared.
  CurveArrays finish(Notes& notes) &&;

 private:
  static constexpr std::size_t block = 4096;

  void flush();
  void close_run();
  void look_for_near_duplicate(std::string_view name);
  void regroup_if_names_repeat();

  bool joins_names_;
  std::shared_ptr<SpooledArray> x_ = std::make_shared<SpooledArray>();
  std::shared_ptr<SpooledArray> y_ = std::make_shared<SpooledArray>();
  ForEachExtra<std::shared_ptr<SpooledArray>> extras_{};
  std::shared_ptr<SpooledArray> offsets_ = std::make_shared<SpooledArray>();
  std::shared_ptr<Spool> names_ = std::make_shared<Spool>();
  std::shared_ptr<SpooledArray> name_offsets_ = std::make_shared<SpooledArray>();
  std::vector<std::shared_ptr<SpooledArray>> more_y_;
  std::vector<double> x_pending_;
  std::vector<double> y_pending_;
  Index points_ = 0;
  Index runs_ = 0;
  Index longest_name_ = 0;
  std::vector<Index> file_starts_;  ///< The first run of each file.

  std::deque<std::size_t> hashes_;  ///< Of the names, until one is seen to repeat.
  std::optional<Regrouper> regrouper_;

  std::unordered_map<std::string, std::string> by_folded_name_;
  std::string near_duplicates_;  ///< Two names that may be one name mistyped.
};

}  // namespace holdform::io
