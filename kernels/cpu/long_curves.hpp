// Fits one long curve at a time, with its windows in the lanes.
#pragma once

#include <vector>

#include "kernels/cpu/results.hpp"
#include "kernels/cpu/workspace.hpp"

namespace holdform::cpu {

class LongCurves {
 public:
  LongCurves(const Plan& plan, Results& results, int threads)
      : plan_(plan), results_(results), threads_(threads), cleaner_(plan.job) {}

  void fit(Index curve);

 private:
  /// The source has the curve as its one member. False, with nothing final written, if the source
  /// may not be clean and is not `trusted`.
  bool attempt(const Members& source, bool trusted);

  /// Loads each group of windows, and calls visit(workspace, members, window numbers). Returns as
  /// above.
  template <class Visit>
  bool each_group(const Members& source, bool trusted, bool inputs_only, Visit visit);

  bool solve_borders(const Members& source, bool trusted);

  [[nodiscard]] bool is_cut(const Members& source) const {
    return source.knots > math::longest_whole_curve && plan_.method.reach != math::Reach::global;
  }

  const Plan& plan_;
  Results& results_;
  int threads_;
  Cleaner cleaner_;
  Buffer<Knot<>> table_;
  std::vector<math::Coupling<double>> couplings_;
  std::vector<math::BorderEquation> borders_;
};

}  // namespace holdform::cpu
