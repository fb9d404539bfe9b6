// One curve that is too long for a tile. It is fitted in overlapping sections, which threads share.
#pragma once

#include <vector>

#include "kernels/cpu/output.hpp"

namespace holdform::cpu {

class LongCurves {
 public:
  LongCurves(const Plan& plan, Input& input, Fitter& fitter, Output& output, int threads)
      : plan_(plan), input_(input), fitter_(fitter), output_(output), threads_(threads) {}

  /// The most points of a curve that goes into a tile whole.
  static Index longest_in_tile(const math::Traits& method);

  void fit(const math::Job& job, Index curve);

 private:
  /// `source` is the job with one curve, in ascending x with nothing missing. False, with nothing
  /// final written, if it may not be clean and is not `trusted`.
  bool attempt(const math::Job& job, Index curve, const math::Job& source, bool trusted);

  /// Loads each section, and calls visit(fitter, tile, its first window). Returns as above.
  template <class Visit>
  bool for_each_section(const math::Job& source, bool trusted, Visit visit);

  bool solve_borders(const math::Job& source, bool trusted);
  bool attempt_cleaned(const math::Job& job, Index curve, bool trusted);

  const Plan& plan_;
  Input& input_;
  Fitter& fitter_;
  Output& output_;
  int threads_;
  Buffer<double> columns_[4];
  std::vector<double> borders_;
};

}  // namespace holdform::cpu
