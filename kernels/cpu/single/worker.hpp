// One thread's way through its curves in single precision.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernels/cpu/buffer.hpp"
#include "kernels/cpu/single/group.hpp"

namespace holdform::cpu {

class SingleWorker {
 public:
  SingleWorker(const math::Job& job, const SingleKernels& kernels);

  void add(Index first, Index last);

  /// Does the curves that are still waiting.
  const Summary& finish();

  /// The curves that it has left for double precision.
  [[nodiscard]] const std::vector<Index>& too_long() const { return too_long_; }

 private:
  struct Curves {
    std::array<Index, most_single_lanes> numbers{};
    int size = 0;
    bool are_consecutive = false;

    void add(Index curve) { numbers[size++] = curve; }
  };

  // From the caller's rows to a measured group.
  bool try_in_place(Index first, int size);
  void enqueue(Index curve);
  void run_queue(Curves curves, Index knots);
  void run_alone(Index curve, Index points);
  void stage(int lane, Index curve, Index points, bool may_reverse);
  void reserve(Index knots);
  unsigned measure(const Curves& curves, Index x_step, Index y_step);

  // From there to the results.
  void complete(const Curves& curves);
  void store_fits(const Curves& curves);
  void sample(const Curves& curves);
  void look_ahead(Index next);
  void load_targets(int lane, Index curve, Index first);
  void store(const Curves& curves, const LaneRows& rows, const Index* counts,
             const MutableView& view, Index first) const;
  void fail(Index curve, Failure failure);

  const math::Job& job_;
  const SingleKernels& kernels_;
  const math::SingleOptions options_;
  const math::UsablePoints usable_;
  Summary summary_;
  std::vector<Index> too_long_;

  /// A curve waits here for others with as many usable points.
  std::vector<Curves> queues_;

  CurveGroup group_;
  std::array<const float*, most_single_lanes> x_{};
  std::array<const float*, most_single_lanes> y_{};
  Index pitch_ = 0;            ///< Of the rows below.
  unsigned staged_lanes_ = 0;  ///< Those whose knots are not their points.
  Buffer<float> columns_;
  Buffer<float> rows_;
  Buffer<float> staged_;
  Buffer<Index> places_;  ///< In the caller's row, of each knot of a staged lane.

  TargetBlock block_;
  bool shares_targets_;  ///< Then they are loaded only once.
  unsigned reversed_targets_ = 0;
  Buffer<float> targets_;
  Buffer<float> results_;
  Buffer<std::int32_t> first_target_;
  Buffer<std::uint16_t> unprepared_;
  Buffer<std::int32_t> deferred_[2];
};

}  // namespace holdform::cpu
