#include "kernels/cpu/grouper.hpp"

#include <algorithm>

namespace holdform::cpu {
namespace {

/// Copies wait in a store of this many points, which stays in a core's own cache.
constexpr Index copied_points = 8 * math::longest_whole_curve;

/// After a group with no clean curve in it, more are likely to follow.
constexpr int curves_to_distrust = 256;

/// Shorter curves use memory so slowly that the hardware's own prefetching keeps up.
constexpr Index shortest_prefetched = 8;

/// Takes the members with a bit set out of the queue, and calls visit(curve, place) for each.
template <class Visit>
void expel(Members& queue, unsigned bits, Visit visit) {
  const Members before = queue;
  queue.size = 0;
  for (int lane = 0; lane < before.size; ++lane) {
    if ((bits >> lane & 1U) != 0) {
      visit(before.curve[lane], before.place[lane]);
    } else {
      queue.curve[queue.size] = before.curve[lane];
      queue.place[queue.size++] = before.place[lane];
    }
  }
}

}  // namespace

Grouper::Grouper(const Plan& plan, Results& results)
    : plan_(plan),
      width_(plan.kernels.width),
      results_(results),
      workspace_(plan),
      cleaner_(plan.job),
      prefetchers_{
          Prefetcher(plan.job.in.x, width_),          Prefetcher(plan.job.in.y, width_),
          Prefetcher(plan.job.fitted.slopes, width_), Prefetcher(plan.job.fitted.degrees, width_),
          Prefetcher(plan.job.fitted.x, width_),      Prefetcher(plan.job.fitted.y, width_)} {}

void Grouper::add_range(Index first, Index last, Index points) {
  const int width = width_;
  while (first < last) {
    Members& queue = queue_for(stored, points);
    if (queue.size > 0 || first + width > last || points < 2 || distrusted_ > 0) {
      add(first++, points);
      continue;
    }
    for (int lane = 0; lane < widest_group; ++lane) queue.curve[lane] = first + lane;
    queue.size = width;
    next_ = first += width;
    queue.consecutive = true;
    run_stored(queue);
    queue.consecutive = false;
  }
}

void Grouper::add_queues(Kind kind, Index longest) {
  queues_[kind].resize(longest + 1);
  for (; lengths_[kind] <= longest; ++lengths_[kind]) {
    queues_[kind][lengths_[kind]] = {.knots = lengths_[kind],
                                     .cleaner = kind == stored ? nullptr : &cleaner_};
  }
}

void Grouper::finish() {
  for (Members& queue : queues_[stored]) {
    while (queue.size > 0) run_stored(queue);
  }
  finish_copies();
}

void Grouper::finish_copies() {
  for (const Kind kind : {compacted, cleaned}) {
    for (Members& queue : queues_[kind]) {
      while (queue.size > 0) run_copies(kind, queue);
    }
  }
}

void Grouper::add_dirty(Index curve, Index points) {
  distrusted_ = std::max(distrusted_ - 1, 0);
  if (!cleaner_.has_room_for(points)) {
    finish_copies();
    cleaner_.clear(std::max(copied_points, width_ * points));
  }
  const Index place = cleaner_.take(points);
  const Index knots = cleaner_.compact(curve, place);
  if (knots < 2) return add_thoroughly(curve, place);
  add_copy(compacted, curve, place, knots);
}

void Grouper::add_thoroughly(Index curve, Index place) {
  const auto [knots, failure] = cleaner_.clean(curve, place);
  if (failure != Failure::none) return results_.fail(curve, failure);
  add_copy(cleaned, curve, place, knots);
}

void Grouper::add_copy(Kind kind, Index curve, Index place, Index knots) {
  Members& queue = queue_for(kind, knots);
  queue.curve[queue.size] = curve;
  queue.place[queue.size++] = place;
  if (queue.size == width_) run_copies(kind, queue);
}

void Grouper::run_stored(Members& queue) {
  queue.descending = seems_descending(plan_.job, queue.curve[0], queue.knots);
  const unsigned doubtful = load(queue);
  if (doubtful == 0) return fit_loaded(queue);
  expel(queue, doubtful, [&](Index curve, Index /*place*/) { add_dirty(curve, queue.knots); });
  if (queue.size == 0) distrusted_ = curves_to_distrust;
}

void Grouper::run_copies(Kind kind, Members& queue) {
  const unsigned doubtful = load(queue);
  if (doubtful == 0 || kind == cleaned) return fit_loaded(queue);
  expel(queue, doubtful, [&](Index curve, Index place) { add_thoroughly(curve, place); });
}

unsigned Grouper::load(Members& queue) {
  queue.fill(width_);

  if (queue.knots >= shortest_prefetched) {
    const auto aim = [&](math::Ahead array, Index count) {
      workspace_.set_ahead(array, prefetchers_[static_cast<int>(array)].advance(next_, count));
    };
    const Index slots = math::slots_for(queue.knots, plan_.method.growth);
    aim(math::Ahead::x, queue.knots);
    aim(math::Ahead::y, queue.knots);
    aim(math::Ahead::results, slots);
    aim(math::Ahead::degrees, slots);
    if (slots > queue.knots) {
      aim(math::Ahead::knot_x, slots);
      aim(math::Ahead::knot_y, slots);
    }
  }
  return workspace_.load(queue, {0, queue.knots, 0, queue.knots - 1});
}

void Grouper::fit_loaded(Members& queue) {
  Outcomes outcomes;
  workspace_.fit(outcomes);

  const Index slots = math::slots_for(queue.knots, plan_.method.growth);
  if (plan_.job.task != math::Task::fit) {
    Knot<>* const memory = tables_.reserve(slots * width_);
    std::array<Knot<>*, widest_group> tables{};
    for (int lane = 0; lane < width_; ++lane) tables[lane] = memory + lane * slots;
    workspace_.tabulate(tables.data());
    for (int lane = 0; lane < queue.size; ++lane)
      results_.from_table(queue.curve[lane], tables[lane], slots, outcomes[lane]);
  } else {
    results_.before_store(queue);
    workspace_.store(queue);

    results_.after_store(queue, outcomes);
  }
  queue.size = 0;
}

}  // namespace holdform::cpu
