// The last step for each curve: its results, its status, and its part of the summary.
#pragma once

#include "kernels/cpu/members.hpp"
#include "kernels/cpu/plan.hpp"
#include "kernels/cpu/sampler.hpp"

namespace holdform::cpu {

class Results {
 public:
  /// `threads` share the points of each single curve.
  Results(const Plan& plan, int threads)
      : job_(plan.job), growth_(plan.method.growth), threads_(threads), sampler_(plan) {}

  /// Whether fitted windows go to from_table(). If not, Workspace::store() writes them between the
  /// two calls after it.
  [[nodiscard]] bool needs_table() const { return job_.task != math::Task::fit || growth_ > 1; }

  void from_table(Index curve, Knot<>* slots, Index count, const math::Outcome<double>& outcome);

  /// Blanks the part of each curve's rows that its knots will not fill.
  void before_store(const Members& members) const {
    if (!job_.stores_knots() && members.cleaner == nullptr) return;
    for (int lane = 0; lane < members.size; ++lane)
      blank_fit(members.curve[lane],
                job_.stores_knots() ? math::slots_for(members.knots, growth_) : 0);
  }

  void after_store(Index curve, const math::Outcome<double>& outcome) {
    const Status status = math::status_of(outcome);
    if (!status.ok()) return fail(curve, status.failure);
    record(curve, status, static_cast<std::int32_t>(outcome.highest_degree));
  }

  void after_store(const Members& members, const Outcomes& outcomes) {
    const int size = members.size;
    if (!outcomes.all_clear) {
      for (int lane = 0; lane < size; ++lane) after_store(members.curve[lane], outcomes[lane]);
      return;
    }
    if (Status* const status = job_.status) {
      for (int lane = 0; lane < size; ++lane) status[members.curve[lane]] = {};
    }
    summary_ += {size, 0, 0, static_cast<std::int32_t>(outcomes.highest_of_all)};
  }

  /// Evaluates a spline that was fitted before.
  void from_stored(Index curve);

  void fail(Index curve, Failure failure);

  [[nodiscard]] const Summary& summary() const { return summary_; }

 private:
  void blank_fit(Index curve, Index first) const;

  void record(Index curve, Status status, std::int32_t highest_degree) {
    if (job_.status != nullptr) job_.status[curve] = status;
    summary_ += {1, status.ok() ? 0 : 1, status.warnings != 0 ? 1 : 0, highest_degree};
  }

  const math::Job& job_;
  int growth_;
  int threads_;
  Sampler sampler_;
  Buffer<Knot<>> stored_;
  Summary summary_;
};

}  // namespace holdform::cpu
