// What a slope rule declares about itself.
#pragma once

#include <cstdint>
#include <span>

#include "kernels/math/extras.hpp"
#include "kernels/math/option.hpp"
#include "kernels/math/settings.hpp"

namespace holdform::math {

/// How a method's result at a knot depends on the others, which decides how a long curve is shared
/// out.
enum class Locality : std::uint8_t {
  local,    ///< On knots at most `window_halo` away.
  coupled,  ///< Also on one unknown at each window's border; see windows.hpp.
  global,   ///< In any way, so that a curve stays in one lane however long it is.
};

/// Options that change a rule's needs select a row of their own, which methods() does not list.
enum class Variant : std::uint8_t { base, inserts_knots, smooths };

/// The shape that a method guarantees with default options. Each value includes those before it.
enum class Keeps : std::uint8_t {
  nothing,
  monotonicity,      ///< On each segment, and so the sign too.
  strict_convexity,  ///< Of data that bend one way at every knot.
  convexity,         ///< Of any data, straight runs and inflections included.
};

enum class Continuity : std::uint8_t { none, c0, c1, c2_if_possible, c2_or_failure, c2 };

/// A slope rule derives from this, and hides the defaults that do not suit it. It must add
///
///     name, summary   for the help
///     keeps           unless its family guarantees the shape
///     source          for the table in docs/methods.md
///
/// A family wraps a rule into a method, which adds `family` and
///
///     template <class Curves> static Outcome<Lane> fit(const Curves&, const Settings&);
///
/// fit() sets the slope of each knot and the degree of each segment, from `begin` to `end`. Unless
/// the method is global or inserts knots, it must be written as steps; see curve.hpp.
struct RuleDefaults {
  // The property tests hold a method to these two and to `keeps`.
  static constexpr Continuity continuity = Continuity::c1;
  static constexpr double order = 2;  ///< Of accuracy, for monotone functions on uneven grids.

  static constexpr const char* cost = "local";
  static constexpr bool minimises_energy = false;

  static constexpr Locality locality = Locality::local;
  static constexpr int scratch_columns = 0;
  /// Unless it is given or as published, a slope lies from 0 to 3 times each chord's beside it.
  static constexpr bool has_bounded_slopes = false;

  /// The rule's own rows of the table of options, and what the kernels get of them.
  static constexpr std::span<const Option> options{};
  static RuleParameters parameters(const Options& /*given*/) { return {}; }

  static constexpr Extras takes{};  ///< The extra inputs that the caller may give.
  static constexpr bool takes_as_published = false;
  static constexpr bool takes_require_convexity = false;

  /// For a rule that optimises within a polygon, its sides unless the options say otherwise.
  static constexpr int polygon = 0;
  static constexpr Variant variant = Variant::base;

  /// A rule that inserts knots gets this many slots per segment in every column. It moves knot i
  /// to slot i * growth, and sets x to NaN in the slots that it does not use.
  static constexpr int growth = 1;
};

}  // namespace holdform::math
