// Gives a tile the columns that its method needs, and fits it.
#pragma once

#include <span>

#include "kernels/cpu/rows.hpp"
#include "kernels/math/job.hpp"

namespace holdform::cpu {

/// Fitted curves, end to end.
struct Fitted {
  math::Spline<double*> splines;
  Partition knots;
  Segments segments = Segments::unknown;
};

class Fitter {
 public:
  explicit Fitter(const Kernels& kernels) : kernels_(kernels) {}

  /// Whether a coupled method solves a curve of so many knots in windows.
  static bool is_cut(const math::Job& job, Index knots) {
    return job.method.locality == math::Locality::coupled && knots > math::longest_whole_curve;
  }

  /// For curves of three knots or more.
  static Segments segments_of(const math::Job& job) {
    if (job.method.linear_degree != 0 && !job.settings.max_gap)
      return job.method.linear_degree > 0 ? Segments::chords : Segments::steps;
    if (!job.has_bounded_segments()) return Segments::unknown;
    return job.method.has_bounded_cubics && !job.settings.max_gap ? Segments::bounded_cubics
                                                                  : Segments::bounded;
  }

  /// Only these segments, of curves that have bounded cubics under a method that can fit them
  /// alone.
  Fitted fit_segments(const math::Job& job, Tile& tile, std::span<const Index> segments);

  /// A curve that is cut must be alone in its tile. The slopes go to `slopes`, unless that is null.
  Fitted fit(const math::Job& job, Tile& tile, double* slopes = nullptr);

  // For windows of a long curve.

  void couple(const math::Job& job, Tile& tile, math::Coupling<double>* couplings);

  /// Leaves the slots that the method did not use.
  math::Spline<double*> fit_slots(const math::Job& job, Tile& tile, double* slopes = nullptr);

  /// Drops them, from curves whose slots `rows` divides.
  Fitted drop_unused_slots(const math::Spline<double*>& slots, const Partition& rows);

 private:
  Fitted fit_in_windows(const math::Job& job, Tile& tile, double* slopes);
  void reserve(const math::Job& job, Tile& tile);

  const Kernels& kernels_;
  Buffer<double> slope_;
  Buffer<double> degree_;
  Buffer<double> x_;
  Buffer<double> y_;
  Buffer<double> transposed_;
  Buffer<math::Outcome<double>> outcomes_;

  Lengths slots_;
  Lengths knots_;
  Buffer<double> knot_columns_[4];
  Buffer<Index> counts_;
  Buffer<std::uint8_t> kept_;
};

/// The unknown at each border of so many windows, with 0 at the two ends. `rows` is for its own
/// use.
void solve_borders(const math::Coupling<double>* couplings, Index windows,
                   math::BorderEquation* rows, double* borders);

}  // namespace holdform::cpu
