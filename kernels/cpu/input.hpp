// The input stage: loads, converts, transforms and cleans a few curves into a tile.
#pragma once

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "kernels/cpu/rows.hpp"
#include "kernels/math/job.hpp"

namespace holdform::cpu {

class Input {
 public:
  explicit Input(const Kernels& kernels) : kernels_(kernels) {}

  /// Leaves in tile() those of the curves that can be fitted, clean and perhaps measured.
  void load(const math::Job& job, const CurveSet& curves, bool with_chords = true);

  /// For splines that were fitted before: their knots without the padding.
  math::Spline<double*> load_stored(const SplineView& splines, const CurveSet& curves);

  // The steps of load(), for a long curve, which is measured a part at a time.

  void stage(const math::Job& job, const CurveSet& curves);

  /// Only skips the missing points and turns descending curves round, which is all that most dirty
  /// curves need. It checks nothing.
  void compact(const math::Job& job);

  /// All that math::clean() does.
  void clean(const math::Job& job);

  /// True if the tile is certainly clean.
  bool measure(bool with_chords = true);

  [[nodiscard]] Tile& tile() { return tile_; }

  /// The curves in the tile, and those that are not.
  [[nodiscard]] const CurveSet& curves() const { return accepted_; }
  [[nodiscard]] std::span<const std::pair<Index, Failure>> failures() const { return failures_; }

  /// Whether the knots are the caller's points, in their order.
  [[nodiscard]] bool is_unchanged() const { return is_unchanged_; }

  /// Is the same for tiles in a row with the same x, and -1 for a tile that was cleaned.
  [[nodiscard]] Index x_version() const { return is_unchanged_ ? x_version_ : -1; }

  /// Moves a result for each knot to the place of its point, in rows that points() divides. It may
  /// reorder `column`.
  const double* line_up(double* column, double blank);
  [[nodiscard]] const Partition& points() const {
    return failures_.empty() ? points_.rows() : accepted_points_.rows();
  }

 private:
  using Columns = std::array<double*, Compaction::most_columns>;

  void stage_column(int column, const View& view);
  Compaction compaction(int deciding);
  void drop_points(const Compaction& compaction);
  void accept();
  void show(const Columns& columns, const Lengths& knots);

  const Kernels& kernels_;
  Tile tile_;

  // As loaded: x, y, and then the extra inputs or the slopes and degrees.
  CurveSet given_;
  Lengths points_;
  int columns_ = 0;
  int dydx_ = -1;  ///< Its place among the extra inputs, if it is given.
  Columns staged_{};
  std::array<Buffer<double>, Compaction::most_columns> copies_;
  const void* staged_x_ = nullptr;  ///< Where its first row came from.

  // As cleaned. The first three have an entry for each curve that was given.
  Buffer<Index> counts_;
  Buffer<bool> is_reversed_;
  Buffer<std::uint8_t> kept_;
  std::array<Buffer<double>, Compaction::most_columns> cleaned_;
  Lengths knots_;
  CurveSet accepted_;
  Buffer<Index> accepted_list_;
  Lengths accepted_points_;
  std::vector<std::pair<Index, Failure>> failures_;

  bool is_unchanged_ = false;
  bool expects_dirt_ = false;  ///< After a dirty tile, more are likely to follow.
  Index x_version_ = 0;

  Buffer<double> boundary_;
  const Lengths* bounded_ = nullptr;  ///< Whose ends `boundary_` marks, if they have not changed.
  Buffer<double> width_;
  Buffer<double> per_width_;
  Index measured_version_ = -1;  ///< Of the x that the widths belong to.
  Buffer<double> chord_;
  Buffer<double> spare_;
};

}  // namespace holdform::cpu
