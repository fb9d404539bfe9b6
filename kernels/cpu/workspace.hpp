// One group of curves, or of windows, in lanes.
#pragma once

#include "kernels/cpu/buffer.hpp"
#include "kernels/cpu/members.hpp"
#include "kernels/cpu/plan.hpp"

namespace holdform::cpu {

class Workspace {
 public:
  explicit Workspace(const Plan& plan) : plan_(plan), width_(plan.kernels.width) {}

  /// Every lane has the window's size and borders. Returns a bit for each that may not be clean.
  unsigned load(const Members& members, const math::Window& window);

  void set_ahead(math::Ahead array, Stream stream) {
    frame_.ahead[static_cast<int>(array)] = stream;
  }

  /// Has the windows after these prefetched. A pass that stores nothing asks for `inputs_only`.
  void look_past(const Members& windows, bool inputs_only);

  void set_borders(int lane, double left, double right) {
    frame_.left_border[lane] = left;
    frame_.right_border[lane] = right;
  }

  void couple(math::Coupling<double>* couplings) {
    plan_.kernels.couple(frame_, plan_.job.settings, couplings);
  }
  void fit(Outcomes& outcomes) { plan_.kernels.fit(frame_, plan_.job.settings, outcomes); }

  // These two write a window's own knots: up to its end, which is left to the next window unless
  // the curve ends there.

  /// Into the job's buffers. A method that inserts knots needs whole curves.
  void store(const Members& members);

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
    return frame_.base + (which * frame_.capacity + knot) * width_;
  }

  [[nodiscard]] Index own_slots() const {
    return (frame_.end - frame_.begin) * plan_.method.growth +
           (frame_.end + 1 == frame_.count ? 1 : 0);
  }

  void load_tension(const Members& members);
  void scatter(const Members& members);

  const Plan& plan_;
  int width_;
  Buffer<double> memory_;
  Frame frame_{};
};

}  // namespace holdform::cpu
