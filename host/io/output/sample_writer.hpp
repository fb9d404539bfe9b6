#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "holdform/status.hpp"
#include "host/io/batch.hpp"
#include "host/io/input_options.hpp"

namespace holdform::io {

struct SamplePlan {
  Index count = 0;                          ///< Points for each curve.
  std::span<const double> shared_points{};  ///< Empty if each curve has its own.
  std::span<const std::string> dates{};     ///< How to print those that were given as CF dates.
  Quantity quantity = Quantity::value;
  std::string_view quantity_name{};
  bool points_are_y = false;    ///< And the results are values of x.
  bool is_bounded = false;      ///< No result lies beyond the data of its curve.
  std::string command{};        ///< For a file's history.
  std::vector<double> fills{};  ///< The constants beyond the ends.
  double x_period = 0;          ///< Points in equal steps span it, unless it is 0.

  /// "mean" or "sum" if the points are the middles of layers.
  std::string_view cell_method{};

  [[nodiscard]] bool shares_points() const { return !shared_points.empty(); }
};

/// Arrays of results keep the precision of y, but an inverse is an x, which may need more.
inline bool is_narrow(const Metadata& metadata, const SamplePlan& plan) {
  return metadata.is_float32 && !plan.points_are_y;
}

/// The results of some consecutive curves, `count` for each curve and y.
struct SampleBlock {
  const Names& names;
  Layout layout;
  Index count;
  std::span<const Status> status;
  std::span<const double> points;  ///< Unless they are shared, or the writer needs none.
  std::span<const double> values;

  // Only for text, where curves may differ in their number of points. The points, and the values of
  // each y, are then one row of `count` for all the curves.
  std::span<const Index> offsets{};
  std::span<const std::string> dates{};  ///< As in SamplePlan, for each of those points.

  /// Where a curve lies in own_points() and values_of().
  struct Place {
    Index row;
    Index begin;
    Index end;
  };
  [[nodiscard]] Place place_of(Index curve) const {
    if (offsets.empty()) return {curve, 0, count};
    return {0, offsets[curve], offsets[curve + 1]};
  }

  [[nodiscard]] Index rows() const { return offsets.empty() ? curves() : 1; }
  [[nodiscard]] Index curves() const { return std::ssize(status) / layout.variables; }
  [[nodiscard]] std::span<const Status> status_of(Index y) const {
    return status.subspan(static_cast<std::size_t>(y * curves()),
                          static_cast<std::size_t>(curves()));
  }
  [[nodiscard]] Slab<const double> own_points() const {
    return {points.data(), rows(), count, layout.is_level_major};
  }
  [[nodiscard]] Slab<const double> values_of(Index y) const {
    return {values.data() + (y * rows() * count), rows(), count, layout.is_level_major};
  }
};

/// Writes results at points. Text leaves a failed curve out. Arrays keep its row, which is NaN.
class SampleWriter {
 public:
  virtual ~SampleWriter() = default;
  [[nodiscard]] virtual bool needs_points() const { return true; }
  virtual void write(const SampleBlock& block) = 0;

  /// For layers: a row of their first edges and one of their second, for each curve in turn, or
  /// just once if the points are shared. A format without a place for them ignores them.
  virtual void write_bounds(const Slab<const double>& /*rows*/) {}
  virtual void finish() {}

  /// Remarks on the file, once it is finished. Only rank 0 has them.
  [[nodiscard]] virtual Notes notes() const { return {}; }
};

}  // namespace holdform::io
