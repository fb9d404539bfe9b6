// How to fit, what to evaluate, and where to run. docs/options.md has each option's range, and the
// rules that take it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "holdform/detail/config.hpp"
#include "holdform/extrapolate.hpp"
#include "holdform/view.hpp"

namespace holdform {

enum class HOLDFORM_API Family : std::uint8_t { variable, cubic, quadratic, linear };

enum class HOLDFORM_API Monotonicity : std::uint8_t {
  strict,  ///< Every segment is monotone, so extrema lie on data points.
  weak,    ///< Beside an extremum, a share `lambda` of a segment may run the other way.
  off,
};

/// What to do with points that share an x but not a y. "First" is in storage order.
enum class HOLDFORM_API Duplicates : std::uint8_t { fail, mean, first, last };

/// Whether to give up interpolation for the nearest monotone curve, and in which direction.
enum class HOLDFORM_API Smoothing : std::uint8_t {
  off,
  monotone,  ///< The direction of each curve's least-squares line.
  increasing,
  decreasing,
};

/// How smoothing counts a datum's distance from the curve.
enum class HOLDFORM_API Loss : std::uint8_t { squared, absolute };

/// Of the arithmetic. The words for these are "double" and "single".
enum class HOLDFORM_API Precision : std::uint8_t { float64, float32 };

struct Options {
  Family family = Family::variable;
  std::string slopes{};  ///< A rule listed by methods(); empty for the family's default.
  std::optional<double> left_slope{};   ///< At the smallest x; estimated if not given.
  std::optional<double> right_slope{};  ///< At the largest x; estimated if not given.

  std::optional<double> missing{};  ///< A fill value in x or y, skipped as NaN is.
  Duplicates duplicates = Duplicates::fail;
  std::optional<double> max_gap{};  ///< Between knots further apart than this, results are NaN.

  bool sign = true;
  Monotonicity monotonicity = Monotonicity::strict;
  double lambda = 0.25;  ///< For weak monotonicity.
  bool convexity = true;
  double zeta = 0.01;  ///< A slope keeps this share of the way from its chords' slopes.
  std::int32_t max_degree = 1'000'000;
  bool as_published = false;  ///< Follow a rule's paper even where that loses the shape.

  // The paper's absolute tolerances. Without them, tests are local and at rounding level.
  std::optional<double> sign_tolerance{};       ///< On |y|.
  std::optional<double> flat_tolerance{};       ///< On the magnitude of a chord slope.
  std::optional<double> collinear_tolerance{};  ///< On the difference of two chord slopes.

  // For the rules that minimise an energy. Any other rule refuses them.
  std::int32_t polygon = 0;  ///< 6 or 10 sides for the monotone region; 0 for the rule's default.
  bool require_convexity = false;        ///< Keep convexity too, or fail the curve.
  bool insert_knots = false;             ///< For `smoothest`: add knots if C2 needs them.
  Smoothing smoothing = Smoothing::off;  ///< For `smoothest`: move y, in least squares.

  /// For slop, cslope and qslope: a number for each point, in shared or own rows. From 0, which is
  /// loosest, to infinity; NaN leaves the choice to the rule.
  View tension{};
  std::optional<double> mean_weight{};  ///< Their weight w2.

  // Each of these belongs to the rule that it names.
  std::int32_t costantini_q = 3;
  std::int32_t costantini_k = 1;
  double gasparo_phi = 0.5;
  double beatson_chi = 1.5;
  std::int32_t frey_sweeps = 1;

  // The shape is kept in the plane of these scales.
  bool log_x = false;
  bool log_y = false;
  std::optional<double> x_period{};
  std::optional<double> y_period{};  ///< y is an angle, which takes the short way round.

  bool lone_sample = false;  ///< A curve with one usable point keeps it, and does not fail.

  /// A slope for each point, in shared or own rows. NaN leaves it to the rule.
  View dydx{};

  Loss smoothing_loss = Loss::squared;
  Precision precision = Precision::float64;
};

enum class HOLDFORM_API Quantity : std::uint8_t {
  value,
  first_derivative,   ///< At a knot, that of the segment to its right, if there is one.
  second_derivative,  ///< Likewise.
  integral,           ///< From the first knot, or from Query::from.
  inverse,            ///< The smallest x at which the curve takes each value; NaN if none.
};

/// Which passage counts where there are several.
enum class HOLDFORM_API Crossing : std::uint8_t {
  off,    ///< An inverse is the smallest x, and an x that doubles back fails its curve.
  first,  ///< For an inverse, the smallest x. Otherwise, the first passage in storage order.
  last,
};

struct Query {
  Quantity quantity = Quantity::value;
  Extrapolate extrapolate = Extrapolate::nan;  ///< An inverse takes `nan` or `error`.
  View from{};  ///< An integral's lower limits: one for each point, in shared or own rows.

  /// If given, `extrapolate` holds only below the smallest x.
  std::optional<Extrapolate> extrapolate_above{};
  std::optional<double> fill_below{};  ///< A constant there, in place of any rule.
  std::optional<double> fill_above{};

  Crossing crossing = Crossing::off;
};

enum class HOLDFORM_API Backend : std::uint8_t { automatic, cpu, cuda };

enum class HOLDFORM_API InstructionSet : std::uint8_t { automatic, baseline, avx2, avx512 };

/// No choice here changes a result.
struct Execution {
  Backend backend = Backend::automatic;
  int threads = 0;  ///< 0 follows the caller's OpenMP settings.
  InstructionSet instruction_set = InstructionSet::automatic;
  std::vector<int> devices{};  ///< CUDA devices to share the batch among; empty for all.
};

struct Method {
  Family family;
  std::string_view slopes;
  std::string_view summary;
  bool is_default;  ///< Within its family.
  bool takes_tension;
};

/// Every family and slope rule that go together.
HOLDFORM_API std::span<const Method> methods();

/// The method that these options select. Throws std::invalid_argument if any option is wrong.
HOLDFORM_API const Method& method(const Options& options);

/// Names the options that differ from their defaults but would have no effect on a fit, in a phrase
/// for people. Empty if there are none. Throws as method() does.
HOLDFORM_API std::string note(const Options& options);

/// Those that both this build and this CPU have, fastest first.
HOLDFORM_API std::vector<InstructionSet> instruction_sets();

/// The threads that a large batch would take.
HOLDFORM_API int thread_count(const Execution& execution = {});

HOLDFORM_API std::string_view version();

/// The word for each value of an enumeration above, or of Extrapolate, indexed by the value. The
/// command line and the bindings use these words.
template <class Enum>
HOLDFORM_API std::span<const std::string_view> names();

template <class Enum>
  requires std::is_enum_v<Enum>
std::string_view name(Enum value) {
  const auto index = static_cast<std::size_t>(value);
  return index < names<Enum>().size() ? names<Enum>()[index] : std::string_view{};
}

/// The value with this name. Throws std::invalid_argument, listing the valid names.
template <class Enum>
HOLDFORM_API Enum parse(std::string_view word);

}  // namespace holdform
