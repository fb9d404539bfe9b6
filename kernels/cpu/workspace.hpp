// One group of curves, or of windows, in lanes.
#pragma once

#include <array>

#include "kernels/cpu/buffer.hpp"
#include "kernels/cpu/plan.hpp"
#include "kernels/cpu/source.hpp"

namespace holdform::cpu {

/// What a lane holds: a curve's knots from `first` on.
struct Piece {
  const Source* source;
  Index first;
};

/// All stored alike, and all cleaned or none. Lanes with nothing to do repeat another.
using Pieces = std::array<Piece, widest_group>;

using Outcomes = std::array<math::Outcome<double>, widest_group>;

class Workspace {
 public:
  explicit Workspace(const Plan& plan) : plan_(plan) {}

  /// Every piece has the window's size and borders. Returns a bit for each lane that may not be
  /// clean.
  unsigned load(const Pieces& pieces, const math::Window& window);

  void set_borders(int lane, double left, double right) {
    frame_.left_border[lane] = left;
    frame_.right_border[lane] = right;
  }

  void couple(math::Coupling<double>* couplings) {
    plan_.kernels.couple(frame_, plan_.job.settings, couplings);
  }
  void fit(Outcomes& outcomes) { plan_.kernels.fit(frame_, plan_.job.settings, outcomes.data()); }

  // These two write the pieces' own knots: up to the window's end, which is left to the next window
  // unless the curve ends there.

  /// Into the job's buffers. Not for methods that insert knots.
  void store(const Pieces& pieces);

  /// Into tables, where each pointer is to the slot of the window's `begin`.
  void tabulate(Knot<>* const* tables) const {
    plan_.kernels.tabulate(frame_, frame_.begin * plan_.method.growth, own_slots(), tables);
  }

 private:
  enum Column : std::uint8_t {
    x_column,
    y_column,
    chord_column,
    slope_column,
    degree_column,
    tension_column
  };

  [[nodiscard]] double* column(Column which, Index knot = 0) const {
    return frame_.base + (which * frame_.capacity + knot) * plan_.kernels.width;
  }

  [[nodiscard]] Index own_slots() const {
    return (frame_.end - frame_.begin) * plan_.method.growth +
           (frame_.end + 1 == frame_.count ? 1 : 0);
  }

  void load_tension(const Pieces& pieces);
  void store_column(Column which, const MutableView& view, const Pieces& pieces);
  void scatter_column(Column which, const MutableView& view, const Pieces& pieces);

  const Plan& plan_;
  Buffer<double> memory_;
  Frame frame_{};
};

}  // namespace holdform::cpu
