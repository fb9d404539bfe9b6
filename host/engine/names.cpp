// The words for the public enumerations.
#include <algorithm>
#include <array>
#include <string>

#include "holdform/options.hpp"
#include "holdform/remap.hpp"
#include "holdform/status.hpp"
#include "host/engine/refuse.hpp"
#include "kernels/math/quantities.hpp"

namespace holdform {
namespace {

using namespace std::string_view_literals;

template <class Enum>
struct Words;

template <>
struct Words<Family> {
  static constexpr auto option = "family";
  static constexpr std::array values{"variable"sv, "cubic"sv, "quadratic"sv, "linear"sv};
};

template <>
struct Words<Monotonicity> {
  static constexpr auto option = "monotonicity";
  static constexpr std::array values{"strict"sv, "weak"sv, "off"sv};
};

template <>
struct Words<Duplicates> {
  static constexpr auto option = "duplicates";
  static constexpr std::array values{"fail"sv, "mean"sv, "first"sv, "last"sv};
};

template <>
struct Words<Smoothing> {
  static constexpr auto option = "smoothing";
  static constexpr std::array values{"off"sv, "monotone"sv, "increasing"sv, "decreasing"sv};
};

template <>
struct Words<Loss> {
  static constexpr auto option = "smoothing_loss";
  static constexpr std::array values{"squared"sv, "absolute"sv};
};

template <>
struct Words<Precision> {
  static constexpr auto option = "precision";
  static constexpr std::array values{"double"sv, "single"sv};
};

template <>
struct Words<Crossing> {
  static constexpr auto option = "crossing";
  static constexpr std::array values{"off"sv, "first"sv, "last"sv};
};

template <>
struct Words<Extrapolate> {
  static constexpr auto option = "extrapolate";
  static constexpr std::array values{"nan"sv, "clamp"sv, "linear"sv, "error"sv};
};

template <>
struct Words<Quantity> {
  static constexpr auto option = "quantity";
  static constexpr auto values = []<class... Row>(math::TypeList<Row...>) {
    return std::array{std::string_view(Row::name)...};
  }(math::Quantities{});
};

template <>
struct Words<Uncovered> {
  static constexpr auto option = "a rule for uncovered layers";
  static constexpr std::array values{"nan"sv, "skip"sv, "zero"sv, "clamp"sv, "error"sv};
};

template <>
struct Words<Backend> {
  static constexpr auto option = "backend";
  static constexpr std::array values{"auto"sv, "cpu"sv, "cuda"sv};
};

template <>
struct Words<InstructionSet> {
  static constexpr auto option = "instruction_set";
  static constexpr std::array values{"auto"sv, "baseline"sv, "avx2"sv, "avx512"sv};
};

struct Wording {
  std::string_view name;
  std::string_view description;
};

Wording wording(Failure failure) {
  switch (failure) {
    case Failure::none:
      return {"ok", "no failure"};
    case Failure::too_few_points:
      return {"too-few-points", "too few points: fewer than two are usable"};
    case Failure::unsorted_x:
      return {"unsorted-x", "x neither ascends nor descends"};
    case Failure::repeated_x:
      return {"repeated-x", "repeated x with different y"};
    case Failure::infinite_value:
      return {"infinite-value", "an infinite x or y, or given slope"};
    case Failure::overflow:
      return {"overflow", "a slope between two points, or the span of x, overflows"};
    case Failure::out_of_range:
      return {"out-of-range", "a point asked for lies outside the curve's range"};
    case Failure::negative_tension:
      return {"negative-tension", "a tension is below 0"};
    case Failure::infeasible_convexity:
      return {"infeasible-convexity",
              "infeasible constraints: no cubic on these knots keeps convexity as well as "
              "monotonicity"};
    case Failure::infeasible_c2:
      return {"infeasible-c2",
              "infeasible constraints: no cubic on these knots is C2 as well as monotone"};
    case Failure::not_positive:
      return {"not-positive", "an x or y on a log scale is not positive"};
    case Failure::exceeds_period:
      return {"exceeds-period", "x spans more than its period"};
    case Failure::underflow:
      return {"underflow", "a slope between two points underflows"};
    case Failure::unsorted_edges:
      return {"unsorted-edges", "the edges of the layers neither ascend nor descend"};
  }
  return {};
}

Wording wording(Warning warning) {
  switch (warning) {
    case Warning::degree_limit:
      return {"degree-limit", "a segment needs more than the maximum degree, and is its chord"};
    case Warning::end_slope:
      return {"end-slope", "a given end slope or dydx breaks the shape of the data"};
    case Warning::not_converged:
      return {"not-converged", "the optimiser stopped short, so a smoother curve may exist"};
    case Warning::rounded_knot:
      return {"rounded-knot", "x is too coarse for an inserted knot, so smoothness is lost"};
  }
  return {};
}

}  // namespace

std::string_view name(Failure failure) { return wording(failure).name; }
std::string_view name(Warning warning) { return wording(warning).name; }
std::string_view describe(Failure failure) { return wording(failure).description; }
std::string_view describe(Warning warning) { return wording(warning).description; }

std::string_view version() { return HOLDFORM_VERSION; }

template <class Enum>
std::span<const std::string_view> names() {
  return Words<Enum>::values;
}

template <class Enum>
Enum parse(std::string_view word) {
  const auto& values = Words<Enum>::values;
  const auto found = std::find(values.begin(), values.end(), word);
  if (found != values.end()) return static_cast<Enum>(found - values.begin());
  std::string valid;
  for (const std::string_view value : values) valid.append(valid.empty() ? "" : ", ").append(value);
  engine::refuse(Words<Enum>::option, " is \"", word, "\", but must be one of: ", valid);
}

#define HOLDFORM_NAMED(Enum)                                \
  template std::span<const std::string_view> names<Enum>(); \
  template Enum parse<Enum>(std::string_view)

HOLDFORM_NAMED(Family);
HOLDFORM_NAMED(Monotonicity);
HOLDFORM_NAMED(Duplicates);
HOLDFORM_NAMED(Smoothing);
HOLDFORM_NAMED(Loss);
HOLDFORM_NAMED(Precision);
HOLDFORM_NAMED(Crossing);
HOLDFORM_NAMED(Extrapolate);
HOLDFORM_NAMED(Quantity);
HOLDFORM_NAMED(Uncovered);
HOLDFORM_NAMED(Backend);
HOLDFORM_NAMED(InstructionSet);

}  // namespace holdform
