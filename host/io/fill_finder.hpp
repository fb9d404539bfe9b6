#pragma once

#include <cmath>
#include <string_view>

#include "host/io/input_options.hpp"

namespace holdform::io {

/// Watches a variable for a mark of missing values that nobody has declared: a customary number,
/// such as -999.25 or 1e20, that lies far from the other data.
class FillFinder {
 public:
  void add(double value) {
    if (value < low_.next || value > high_.next) add_extreme(value);
    if (value == -999 || value == -9999 || value == -99999) commonest_ = value;
  }

  /// Adds none that `notes` has already.
  void add_notes(std::string_view file, Notes& notes, bool is_float32 = false) const;

 private:
  /// The outermost two values that differ.
  struct End {
    double last;
    double next;
  };

  void add_extreme(double value);

  End low_{HUGE_VAL, HUGE_VAL};
  End high_{-HUGE_VAL, -HUGE_VAL};
  double commonest_ = 0;  ///< These are suspect wherever they lie.
};

}  // namespace holdform::io
