// What is known of the whole input, and the part of it that is in memory.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "holdform/options.hpp"
#include "holdform/view.hpp"
#include "host/io/disorder.hpp"
#include "host/io/extras.hpp"
#include "host/io/notation.hpp"
#include "host/io/slab.hpp"

namespace holdform::io {

namespace netcdf {
struct Selection;
}

struct Metadata {
  std::vector<std::string> key_names{};  ///< None for a single curve.
  std::string x_name = "x";
  std::vector<std::string> y_names{"y"};
  Axis axis{};
  std::vector<Units> y_units{};  ///< One for each y, or none.
  Index curves = 0;
  Index points = 0;            ///< In all curves.
  Index longest = 0;           ///< The most points in a curve.
  Index longest_name = 0;      ///< In bytes.
  std::vector<Index> shape{};  ///< Of an array of results, without the axis of the points.
  Index axes_after = 0;        ///< How many of those axes follow that of the points.
  bool is_float32 = false;     ///< y was stored so, and results in arrays will be.
  bool has_float32_x = false;  ///< In every input.
  bool is_named = false;       ///< The keys come from the input, and are not just numbers.

  /// The least and greatest x, if it is a coordinate of a NetCDF file that all curves share.
  std::optional<std::pair<double, double>> x_range{};

  Index inputs = 0;  ///< Files of arrays.

  /// What is read from each of them that is NetCDF.
  std::vector<std::shared_ptr<const netcdf::Selection>> selections{};

  [[nodiscard]] const std::string& y_name() const { return y_names.front(); }

  /// The shape of the results of one y, with the points where the input has them.
  [[nodiscard]] std::vector<Index> shape_of_results(Index count) const {
    std::vector<Index> whole = shape;
    whole.insert(whole.end() - axes_after, count);
    return whole;
  }

  /// The same for an array that holds every y, along a first axis if there are several.
  [[nodiscard]] std::vector<Index> for_each_y(std::vector<Index> one) const {
    if (y_names.size() > 1) one.insert(one.begin(), std::ssize(y_names));
    return one;
  }

  /// The shape of an array that has these axes for each curve.
  [[nodiscard]] std::vector<Index> shape_with(const std::vector<Index>& axes) const {
    std::vector<Index> whole = shape;
    for (const Index length : axes) whole.push_back(length);
    return whole;
  }
};

/// Curves `begin` up to `end` of the whole input.
struct CurveRange {
  Index begin = 0;
  Index end = 0;

  [[nodiscard]] bool empty() const { return begin >= end; }
};

/// The names of some consecutive curves.
struct Names {
  /// Parts the values of a name's key columns. Names hold no such control character otherwise.
  static constexpr char separator = '\x1F';

  Index first = 0;  ///< The place of the first of these curves among all that have the same y.
  std::string text{};
  std::vector<Index> offsets{};  ///< Into `text`. Empty if the curves go by their numbers.

  [[nodiscard]] std::string operator[](Index curve) const {
    if (offsets.empty()) return std::to_string(first + curve);
    const auto i = static_cast<std::size_t>(curve);
    return {text.begin() + offsets[i], text.begin() + offsets[i + 1]};
  }
};

/// Which y some curves have, and how their numbers lie. One variable follows another.
struct Layout {
  Index first_y = 0;  ///< In Metadata::y_names.
  Index variables = 1;
  bool is_level_major = false;
};

/// Consecutive curves, with NaN for every missing value. Each is in ascending x, unless the batch
/// is level-major or its points were to keep their order.
struct Batch {
  Names names{};
  Layout layout{};
  std::vector<Index> offsets{0};
  std::vector<double> x{};  ///< One row for all the curves, if `shares_x`.
  std::vector<double> y{};
  ForEachExtra<std::vector<double>> extras{};  ///< A number for each point, or none.
  std::vector<Index> invalid{};  ///< The points outside the valid range of x, then of each y.
  bool shares_x = false;
  bool is_dense = false;  ///< All the curves have the same length.
  bool is_sorted = false;
  Disorder disorder{};         ///< What sorting found.
  bool has_float32_x = false;  ///< As stored.
  bool has_float32_y = false;

  void set_dense(Index curves, Index points);

  [[nodiscard]] Index size() const { return std::ssize(offsets) - 1; }
  [[nodiscard]] View x_view() const { return shares_x ? View(x) : view_of(x, 0); }
  [[nodiscard]] View y_view(Index variable = 0) const { return view_of(y, variable); }

  /// The options for fitting this batch: those given, and its extra inputs.
  [[nodiscard]] Options with_extras(Options options) const {
    for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
      if (!extras[kind].empty()) options.*math::extra_inputs[kind].view = view_of(extras[kind], 0);
    }
    return options;
  }

  // For a batch of rows.
  [[nodiscard]] std::span<const double> x_of(Index curve) const {
    return shares_x ? x : row_of(x, curve);
  }
  [[nodiscard]] std::span<const double> y_of(Index curve) const { return row_of(y, curve); }

  /// The least and greatest x at which this y is not missing. NaN if there is none.
  [[nodiscard]] std::pair<double, double> extent_of(Index curve, Index variable) const;

 private:
  [[nodiscard]] View view_of(const std::vector<double>& values, Index variable) const {
    const double* data = values.data() + (variable * offsets.back());
    if (is_dense) return Slab<const double>{data, size(), offsets[1], layout.is_level_major}.view();
    return ragged(std::span(data, data + offsets.back()), offsets);
  }

  [[nodiscard]] std::span<const double> row_of(const std::vector<double>& values,
                                               Index curve) const {
    const auto i = static_cast<std::size_t>(curve);
    return {values.data() + offsets[i], values.data() + offsets[i + 1]};
  }
};

/// Makes each curve a row in ascending x, with NaN last. Points of equal x keep their order.
void sort_by_x(Batch& batch);

/// "'12,1'", safe to print.
std::string excerpt_of_name(std::string_view name);

/// "STNNBR=12, CASTNO=1", safe to print.
std::string describe_curve(const Metadata& metadata, std::string_view name);

}  // namespace holdform::io
