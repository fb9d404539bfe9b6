// How well a method suits a batch: the shape that it keeps, its degrees, its fairness, and its
// error at points left out. Every family is judged alike, from its knots, slopes and degrees.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "holdform/options.hpp"
#include "holdform/splines.hpp"

namespace holdform {

/// The criteria of Gabrielides and Sapidis (2018). Each is one stable bit.
enum class Criterion : std::uint8_t { sign = 1, monotonicity = 2, convexity = 4 };

/// "sign", "monotonicity" or "convexity".
HOLDFORM_API std::string_view name(Criterion criterion);

/// How the curves' values of a measure make the batch's.
enum class Pooling : std::uint8_t {
  sum,
  maximum,
  root_mean_square,  ///< Over all the points left out.
};

struct Measure {
  std::string_view name;   ///< Such as "convexity_breaks". Later releases add names, in any place.
  std::string_view topic;  ///< Measures of one topic are neighbours.
  std::string_view summary;
  Pooling pooling;
  bool lower_is_better;  ///< False for one that only says how much was measured.
};

HOLDFORM_API std::span<const Measure> measures();

/// A measure's place in measures(). Throws std::invalid_argument, listing the valid names.
HOLDFORM_API std::size_t measure_index(std::string_view name);

/// Over the curves that did not fail. Add these up to audit more curves than fit in memory.
struct HOLDFORM_API AuditTotals {
  Summary summary{};
  std::map<std::int32_t, Index> degrees{};  ///< How many segments have each degree.
  std::vector<double> values = std::vector<double>(measures().size());

  [[nodiscard]] double operator[](std::string_view measure) const {
    return values[measure_index(measure)];
  }
  AuditTotals& operator+=(const AuditTotals& other);
};

struct Audit {
  Splines splines{};
  std::vector<std::uint8_t> breaks{};  ///< For each knot, the criteria that its segment breaks.
  std::vector<double> values{};  ///< For each curve, a row of measures(); NaN if the curve failed.
  AuditTotals totals{};

  [[nodiscard]] bool is_broken(Index knot, Criterion criterion) const {
    return (breaks[static_cast<std::size_t>(knot)] & static_cast<std::uint8_t>(criterion)) != 0;
  }
  [[nodiscard]] double value(Index curve, std::string_view measure) const {
    return values[static_cast<std::size_t>(curve) * measures().size() + measure_index(measure)];
  }
};

/// Fits as fit() does, and judges the result against the data.
///
/// All three criteria are judged, even one that the options switch off, with the options'
/// tolerances. Monotonicity is the strict one unless the options ask for the weak. The fits and
/// their evaluation run on the back end chosen, and the rest on its CPU threads.
///
/// Measures belong to the plane of the options' scales, where a logarithm or an angle has no sign
/// to keep. Only the errors at points left out are in the units of y, the short way round.
HOLDFORM_API Audit audit(const View& x, const View& y, const Options& options = {},
                         const Execution& execution = {});

}  // namespace holdform
