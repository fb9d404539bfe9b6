#pragma once

#include <vector>

#include "holdform/options.hpp"

namespace holdform::test {

/// These options under each monotonicity, and with the other criteria on and off.
inline std::vector<Options> every_choice_of_criteria(Options options) {
  std::vector<Options> choices;
  for (const auto monotonicity : {Monotonicity::strict, Monotonicity::weak, Monotonicity::off}) {
    for (const bool convexity : {true, false}) {
      for (const bool sign : {true, false}) {
        options.monotonicity = monotonicity;
        options.convexity = convexity;
        options.sign = sign;
        choices.push_back(options);
      }
    }
  }
  return choices;
}

}  // namespace holdform::test
