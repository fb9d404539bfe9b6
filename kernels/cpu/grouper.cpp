#include "kernels/cpu/grouper.hpp"

#include <algorithm>
#include <utility>

#include "kernels/math/chords.hpp"

namespace holdform::cpu {
namespace {

/// Cleaned curves wait in a store of this many points, which stays in a core's own cache.
constexpr Index cleaned_points = 8 * math::longest_whole_curve;

/// After a group with no clean curve in it, more are likely to follow.
constexpr int curves_to_distrust = 64;

bool has_bit(unsigned bits, int lane) { return (bits >> lane & 1U) != 0; }

}  // namespace

void Grouper::finish() {
  for (Index points = 0; points < std::ssize(stored_); ++points) {
    while (stored_[points].size > 0) run_stored(points);
  }
  finish_cleaned();
}

void Grouper::finish_cleaned() {
  for (Index knots = 0; knots < std::ssize(cleaned_); ++knots) {
    while (cleaned_[knots].size > 0) run_cleaned(knots);
  }
}

void Grouper::add_dirty(Index curve, Index points) {
  distrusted_ = std::max(distrusted_ - 1, 0);
  if (!cleaner_.has_room_for(points)) {
    finish_cleaned();
    cleaner_.clear(std::max(cleaned_points, 2 * points));
  }
  Source source{};
  const Failure failure = cleaner_.clean(curve, source);
  if (failure != Failure::none) return results_.fail(curve, failure);
  auto& queue = queue_for(cleaned_, source.count);
  queue.items[queue.size++] = source;
  if (queue.size == plan_.kernels.width) run_cleaned(source.count);
}

// In both of these, a group with a doubtful curve loses it, and the rest go back to waiting.

void Grouper::run_stored(Index points) {
  auto& queue = stored_[points];
  const int count = std::exchange(queue.size, 0);
  const bool descending = Source::seems_descending(plan_.job, queue.items[0], points);
  std::array<Source, widest_group> sources;
  for (int i = 0; i < count; ++i)
    sources[i] = Source::as_stored(plan_.job, queue.items[i], points, descending);

  const unsigned doubtful = load(sources.data(), count);
  if (doubtful == 0) return fit_loaded(count);
  for (int i = 0; i < count; ++i) {
    if (has_bit(doubtful, i)) {
      add_dirty(sources[i].curve, points);
    } else {
      queue.items[queue.size++] = sources[i].curve;
    }
  }
  if (queue.size == 0) distrusted_ = curves_to_distrust;
}

void Grouper::run_cleaned(Index knots) {
  auto& queue = cleaned_[knots];
  const int count = std::exchange(queue.size, 0);
  const unsigned doubtful = load(queue.items.data(), count);
  for (int i = 0; i < count && doubtful != 0; ++i) {
    const Source source = queue.items[i];
    if (has_bit(doubtful, i) && math::overflows(source.x, source.y, knots)) {
      results_.fail(source.curve, Failure::overflow);
    } else {
      queue.items[queue.size++] = source;
    }
  }
  if (doubtful == 0 || queue.size == count) {
    queue.size = 0;
    fit_loaded(count);
  }
}

unsigned Grouper::load(const Source* sources, int count) {
  for (int lane = 0; lane < plan_.kernels.width; ++lane)
    pieces_[lane] = {sources + std::min(lane, count - 1), 0};
  const Index knots = sources[0].count;
  return workspace_.load(pieces_, {0, knots, 0, knots - 1});
}

void Grouper::fit_loaded(int count) {
  Outcomes outcomes;
  workspace_.fit(outcomes);
  if (!results_.needs_table()) {
    for (int i = 0; i < count; ++i) results_.before_store(*pieces_[i].source);
    workspace_.store(pieces_);
    for (int i = 0; i < count; ++i) results_.after_store(pieces_[i].source->curve, outcomes[i]);
    return;
  }
  const int width = plan_.kernels.width;
  const Index slots = math::slots_for(pieces_[0].source->count, plan_.method.growth);
  Knot<>* const memory = tables_.reserve(slots * width);
  std::array<Knot<>*, widest_group> tables{};
  for (int lane = 0; lane < width; ++lane) tables[lane] = memory + lane * slots;
  workspace_.tabulate(tables.data());
  for (int i = 0; i < count; ++i)
    results_.from_table(pieces_[i].source->curve, tables[i], slots, outcomes[i]);
}

}  // namespace holdform::cpu
