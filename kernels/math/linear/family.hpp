// The linear family: chords and steps. Every segment has the same degree, and needs no slope.
#pragma once

#include "holdform/segment.hpp"
#include "kernels/math/curve.hpp"

namespace holdform::math {

struct Chord : RuleDefaults {
  static constexpr const char* name = "chord";
  static constexpr const char* summary = "a straight line between each two points";
  static constexpr Keeps keeps = Keeps::convexity;
  static constexpr Continuity continuity = Continuity::c0;
  static constexpr int degree = 1;
};

template <int Code>
struct Step : RuleDefaults {
  static constexpr Keeps keeps = Keeps::monotonicity;
  static constexpr Continuity continuity = Continuity::none;
  static constexpr double order = 1;
  static constexpr int degree = Code;
};

struct Nearest : Step<step_code::nearest> {
  static constexpr const char* name = "nearest";
  static constexpr const char* summary =
      "the nearer point's value; at a tie, that at the smaller x";
};

struct Previous : Step<step_code::previous> {
  static constexpr const char* name = "previous";
  static constexpr const char* summary = "the value of the point before, at the smaller x";
};

struct Next : Step<step_code::next> {
  static constexpr const char* name = "next";
  static constexpr const char* summary = "the value of the point after, at the larger x";
};

/// Gives each knot the curve's first derivative there as its slope.
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_PASS Outcome<Lane> fit_linear(const Curves curves, int degree) {
  const bool are_chords = degree == Chord::degree;
  curves.set_inner_slopes([&](Index i) { return are_chords ? Lane(curves.chord[i]) : Lane(0); },
                          degree);
  curves.for_each_curve([&](const auto& curve) {
    curve.slope[0] = are_chords ? curve.chord[0] : 0;
    curve.slope[curve.last()] = are_chords ? curve.chord[curve.last() - 1] : 0;
  });
  return {Lane(are_chords ? 1 : 0)};
}

template <class Rule>
struct Linear : Rule {
  static constexpr Family family = Family::linear;
  static constexpr const char* source = "elementary";
  static constexpr Extras takes{};

  template <class Curves, class Lane = typename Curves::Lane>
  HOLDFORM_INLINE static Outcome<Lane> fit(const Curves& curves, const Settings& /*settings*/) {
    return fit_linear(curves, Rule::degree);
  }
};

}  // namespace holdform::math
