#include "kernels/cpu/single/worker.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "kernels/cpu/layout.hpp"
#include "kernels/math/workers.hpp"

namespace holdform::cpu {
namespace {

constexpr auto blank = static_cast<float>(math::not_a_number);

const float* floats_of(const View& view, Index curve) {
  return static_cast<const float*>(view.data) + view.start(curve);
}

Index whole_runs(Index count) { return (count + TargetBlock::run - 1) & -Index{TargetBlock::run}; }

template <class From, class To>
void copy(const From* from, Index from_step, Index count, To* to, Index to_step) {
  if (from_step == 1 && to_step == 1) {
    std::copy_n(from, count, to);
  } else {
    for (Index i = 0; i < count; ++i) to[i * to_step] = static_cast<To>(from[i * from_step]);
  }
}

void store_row(const float* from, Index count, const math::MutableRow& to) {
  if (to.element == Element::float32)
    return copy(from, 1, count, static_cast<float*>(to.data), to.step);
  if (to.element == Element::float64)
    return copy(from, 1, count, static_cast<double*>(to.data), to.step);
  copy(from, 1, count, static_cast<std::int32_t*>(to.data), to.step);
}

void store_blanks(const MutableView& view, Index curve, Index first) {
  if (view.data == nullptr) return;
  const math::MutableRow row = math::row_of(view, curve);
  for (Index j = first; j < view.length(curve); ++j)
    row.set(j, view.element == Element::int32 ? 0 : blank);
}

EvenTargets even_of(const float* targets, Index count) {
  if (count < 2) return {};
  const float per_step = static_cast<float>(count - 1) / (targets[count - 1] - targets[0]);
  if (!std::isnormal(per_step)) return {};
  float off = 0;
  for (Index j = 0; j < count; ++j)
    off = std::max(off, std::abs((targets[j] - targets[0]) * per_step - static_cast<float>(j)));
  const float doubt = off + 4 * math::epsilon_of<float> * static_cast<float>(count);
  return doubt < 0.01F ? EvenTargets{targets[0], per_step, doubt} : EvenTargets{};
}

}  // namespace

SingleWorker::SingleWorker(const math::Job& job, const SingleKernels& kernels)
    : job_(job),
      kernels_(kernels),
      options_(job),
      usable_(job.settings),
      shares_targets_(job.task == math::Task::resample && !job.at.is_even &&
                      job.at.view.curves == 1 && job.at.length(0) <= TargetBlock::most_targets) {
  if (job.task == math::Task::fit) return;
  const int width = kernels.width;
  const Index most = std::min(job.out.points, TargetBlock::most_targets);
  const Index pitch = whole_runs(most + TargetBlock::run);
  block_.has_bounded_segments = job.has_bounded_segments();
  block_.targets = {targets_.reserve(width * pitch), pitch};
  block_.results = {results_.reserve(width * pitch), pitch};
  for (int i = 0; i < 2; ++i) block_.deferred[i] = deferred_[i].reserve(width * pitch);
  for (int lane = 0; lane < width && shares_targets_; ++lane) {
    block_.count[lane] = job.at.length(0);
    load_targets(lane, 0, 0);
  }
  if (shares_targets_ && block_.ascending != 0)
    block_.even = even_of(block_.targets[0], job.at.length(0));
}

void SingleWorker::add(Index first, Index last) {
  while (first < last) {
    const Index end = std::min(first + kernels_.width, last);
    if (try_in_place(first, static_cast<int>(end - first))) first = end;
    while (first < end) enqueue(first++);
  }
}

const Summary& SingleWorker::finish() {
  for (Index knots = 0; knots < std::ssize(queues_); ++knots) run_queue(queues_[knots], knots);
  return summary_;
}

/// For equally long curves that are clean, and all ascend or all descend.
bool SingleWorker::try_in_place(Index first, int size) {
  const View& x = job_.in.x;
  const View& y = job_.in.y;
  const Index knots = y.length(first);
  if (knots < 2 || knots > math::longest_single_curve) return false;
  const bool descends = floats_of(x, first)[0] > floats_of(x, first)[(knots - 1) * x.point_stride];
  if (descends && job_.task == math::Task::fit && !job_.stores_knots()) return false;
  for (Index curve = first; y.offsets != nullptr && curve < first + size; ++curve) {
    if (y.length(curve) != knots) return false;
  }
  const auto point_at = [&](const View& view, auto& rows) {
    const float* const row =
        floats_of(view, first) + (descends ? knots - 1 : 0) * view.point_stride;
    const Index step = size > 1 ? view.start(first + 1) - view.start(first) : 0;
    for (int lane = 0; lane < size; ++lane) rows[lane] = row + lane * step;
  };
  point_at(x, x_);
  point_at(y, y_);
  Curves curves{.size = size};
  std::iota(curves.numbers.begin(), curves.numbers.end(), first);
  curves.are_consecutive = true;
  reserve(knots);
  const Index way = descends ? -1 : 1;
  if (measure(curves, way * x.point_stride, way * y.point_stride) != 0) return false;
  complete(curves);
  return true;
}

void SingleWorker::enqueue(Index curve) {
  const Index length = job_.in.y.length(curve);
  const float* const x = floats_of(job_.in.x, curve);
  const float* const y = floats_of(job_.in.y, curve);
  const Index x_step = job_.in.x.point_stride;
  const Index y_step = job_.in.y.point_stride;
  Index points = 0;
  for (Index i = 0; i < length; ++i) points += usable_.count(x[i * x_step], y[i * y_step]);
  if (points > math::longest_single_curve) return too_long_.push_back(curve);
  if (points < 2) return run_alone(curve, points);
  if (points >= std::ssize(queues_)) queues_.resize(points + 1);
  queues_[points].add(curve);
  if (queues_[points].size == kernels_.width) run_queue(std::exchange(queues_[points], {}), points);
}

void SingleWorker::run_queue(Curves curves, Index knots) {
  Curves doubtful;
  while (curves.size > 0) {
    reserve(knots);
    for (int lane = 0; lane < curves.size; ++lane) stage(lane, curves.numbers[lane], knots, true);
    const unsigned doubts = measure(curves, 1, 1);
    if (doubts == 0) {
      complete(curves);
      break;
    }
    const Curves all = std::exchange(curves, {});
    for (int lane = 0; lane < all.size; ++lane)
      ((doubts >> lane & 1U) != 0 ? doubtful : curves).add(all.numbers[lane]);
  }
  for (int i = 0; i < doubtful.size; ++i) run_alone(doubtful.numbers[i], knots);
}

/// Through math::clean(), which may merge points.
void SingleWorker::run_alone(Index curve, Index points) {
  reserve(points);
  stage(0, curve, points, false);
  float* const x = staged_.data();
  float* const y = x + pitch_;
  float* const spare = y + pitch_;
  Index* const places = places_.data();
  Index* const old_places = std::copy_n(places, points, places + points) - points;
  const math::Cleaned cleaned = math::clean(
      x, y, points, {spare, spare + points, spare + 2 * points}, job_.settings.duplicates,
      math::OneWorker{}, [&](Index knot, Index point) { places[knot] = old_places[point]; });
  if (cleaned.failure != Failure::none) return fail(curve, cleaned.failure);
  group_.knots = cleaned.count;
  const Curves alone{{curve}, 1};
  measure(alone, 1, 1);
  complete(alone);
}

/// Gives a lane the curve's usable points, of which there are so many.
void SingleWorker::stage(int lane, Index curve, Index points, bool may_reverse) {
  const float* const from_x = floats_of(job_.in.x, curve);
  const float* const from_y = floats_of(job_.in.y, curve);
  const Index x_step = job_.in.x.point_stride;
  const Index y_step = job_.in.y.point_stride;
  if (may_reverse && points == job_.in.y.length(curve) && x_step == 1 && y_step == 1 &&
      from_x[0] < from_x[1]) {
    x_[lane] = from_x;
    y_[lane] = from_y;
    return;
  }
  float* const x = staged_.data() + Index{2} * lane * pitch_;
  float* const y = x + pitch_;
  Index* const places = places_.data() + lane * pitch_;
  const math::UsablePoints usable = usable_;
  for (Index i = 0, kept = 0; kept < points; ++i) {
    const float own_x = from_x[i * x_step];
    const float own_y = from_y[i * y_step];
    x[kept] = own_x;
    y[kept] = own_y;
    places[kept] = i;
    kept += usable.count(own_x, own_y);
  }
  if (may_reverse && x[0] > x[points - 1]) {
    std::reverse(x, x + points);
    std::reverse(y, y + points);
    std::reverse(places, places + points);
  }
  x_[lane] = x;
  y_[lane] = y;
  staged_lanes_ |= 1U << lane;
}

void SingleWorker::reserve(Index knots) {
  staged_lanes_ = 0;
  if (knots == group_.knots && group_.columns != nullptr) return;
  const int width = group_.width = kernels_.width;
  group_.knots = knots;
  pitch_ = whole_runs(group_.capacity());
  group_.columns = columns_.reserve(CurveGroup::column_count * pitch_ * width);
  rows_.reserve(pitch_ * width);
  staged_.reserve(2 * pitch_ * width);
  places_.reserve(pitch_ * width);
  block_.first_target = first_target_.reserve(pitch_ * width);
  block_.unprepared = unprepared_.reserve(pitch_);
}

/// Returns a bit for each curve that may need cleaning.
unsigned SingleWorker::measure(const Curves& curves, Index x_step, Index y_step) {
  group_.size = curves.size;
  std::fill(x_.begin() + curves.size, x_.begin() + kernels_.width, x_[curves.size - 1]);
  std::fill(y_.begin() + curves.size, y_.begin() + kernels_.width, y_[curves.size - 1]);
  kernels_.load(x_.data(), x_step, group_.knots, group_.column(CurveGroup::x));
  kernels_.load(y_.data(), y_step, group_.knots, group_.column(CurveGroup::y));
  return ~kernels_.measure(group_, job_) & ((1U << curves.size) - 1);
}

void SingleWorker::complete(const Curves& curves) {
  kernels_.fit(group_, job_);
  block_.failed = 0;
  job_.task == math::Task::fit ? store_fits(curves) : sample(curves);
  Summary part;
  for (int lane = 0; lane < curves.size; ++lane) {
    if ((block_.failed >> lane & 1U) != 0) {
      fail(curves.numbers[lane], Failure::out_of_range);
      continue;
    }
    const auto warnings = static_cast<std::uint8_t>(group_.warnings[lane]);
    if (job_.status != nullptr) job_.status[curves.numbers[lane]] = {Failure::none, warnings};
    ++part.curves;
    part.warned += warnings != 0 ? 1 : 0;
    part.highest_degree =
        std::max(part.highest_degree, static_cast<std::int32_t>(group_.highest_degree[lane]));
  }
  summary_ += part;
}

void SingleWorker::store_fits(const Curves& curves) {
  const unsigned scattered = job_.stores_knots() ? 0 : staged_lanes_;
  Index counts[most_single_lanes];
  for (int lane = 0; lane < curves.size; ++lane)
    counts[lane] = (scattered >> lane & 1U) != 0 ? 0 : group_.knots;
  const auto store_column = [&](int column, const MutableView& view) {
    if (view.data == nullptr) return;
    const LaneRows rows{rows_.data(), pitch_};
    kernels_.to_rows(group_.column(column), group_.knots, rows);
    store(curves, rows, counts, view, 0);
    for (int lane = 0; lane < curves.size; ++lane) {
      if (counts[lane] == view.length(curves.numbers[lane])) continue;
      store_blanks(view, curves.numbers[lane], counts[lane]);
      const math::MutableRow row = math::row_of(view, curves.numbers[lane]);
      for (Index j = counts[lane]; j < group_.knots; ++j)
        row.set(places_.data()[lane * pitch_ + j], rows[lane][j]);
    }
  };
  store_column(CurveGroup::x, job_.fitted.x);
  store_column(CurveGroup::y, job_.fitted.y);
  store_column(CurveGroup::slope, job_.fitted.slopes);
  store_column(CurveGroup::degree, job_.fitted.degrees);
}

void SingleWorker::look_ahead(Index next) {
  const Index share = (group_.width << 16) / static_cast<int>(group_.knots - 1);
  const auto aim = [&](int i, const auto& view) {
    const Index bytes = view.points * math::bytes_of(view.element);
    const bool is_dense = view.curves > 1 && view.offsets == nullptr && is_packed(view);
    if (is_dense)
      block_.ahead[i] = {reinterpret_cast<std::uintptr_t>(view.data) + next * bytes,
                         bytes * share >> 16};
  };
  aim(0, job_.in.x);
  aim(1, job_.in.y);
  aim(2, job_.out);
}

void SingleWorker::sample(const Curves& curves) {
  look_ahead(curves.numbers[curves.size - 1] + 1);
  Index most = 0;
  for (int lane = 0; lane < curves.size; ++lane)
    most = std::max(most, job_.out.length(curves.numbers[lane]));
  for (Index first = 0; first < most; first += TargetBlock::most_targets) {
    for (int lane = 0; lane < group_.width && !shares_targets_; ++lane) {
      const Index left = lane < curves.size ? job_.out.length(curves.numbers[lane]) - first : 0;
      block_.count[lane] = std::clamp<Index>(left, 0, TargetBlock::most_targets);
      load_targets(lane, curves.numbers[lane], first);
    }
    kernels_.sample(group_, job_, options_, block_);
    for (int lane = 0; lane < curves.size; ++lane) {
      if ((reversed_targets_ >> lane & 1U) != 0)
        std::reverse(block_.results[lane], block_.results[lane] + block_.count[lane]);
    }
    store(curves, block_.results, block_.count, job_.out, first);
  }
}

/// Targets that descend are turned round.
void SingleWorker::load_targets(int lane, Index curve, Index first) {
  const Index count = block_.count[lane];
  float* const targets = block_.targets[lane];
  if (job_.at.is_even) {
    const float* const x = group_.column(CurveGroup::x) + lane;
    for (Index j = 0; j < count; ++j)
      targets[j] =
          math::even_point(job_.at.evenly, first + j, x[0], x[(group_.knots - 1) * group_.width]);
  } else if (count > 0) {
    const math::Row row = math::row_of(job_.at.view, curve).from(first);
    row.element == Element::float32
        ? copy(static_cast<const float*>(row.data), row.step, count, targets, 1)
        : copy(static_cast<const double*>(row.data), row.step, count, targets, 1);
  }
  std::fill_n(targets + count, TargetBlock::run, static_cast<float>(math::infinity));
  const bool descend = count > 1 && targets[0] > targets[count - 1];
  if (descend) std::reverse(targets, targets + count);
  unsigned ascend = 1;
  for (Index j = 0; j < count; ++j) ascend &= targets[j] <= targets[j + 1] ? 1U : 0U;
  const unsigned others = ~(1U << lane);
  block_.ascending = (block_.ascending & others) | ascend << lane;
  reversed_targets_ = (reversed_targets_ & others) | (descend ? 1U : 0U) << lane;
}

void SingleWorker::store(const Curves& curves, const LaneRows& rows, const Index* counts,
                         const MutableView& view, Index first) const {
  const auto start = [&] {
    return static_cast<float*>(math::row_of(view, curves.numbers[0]).from(first).data);
  };
  if (curves.are_consecutive && curves.size == kernels_.width && is_level_major(view) &&
      view.element == Element::float32) {
    return kernels_.store_levels(rows, counts[0], start(), view.point_stride);
  }
  if (curves.are_consecutive && view.element == Element::float32 && view.point_stride == 1 &&
      view.offsets == nullptr && counts[0] >= kernels_.width) {
    return kernels_.store_rows(rows, curves.size, counts[0], start(), view.curve_stride);
  }
  for (int lane = 0; lane < curves.size; ++lane) {
    if (counts[lane] > 0)
      store_row(rows[lane], counts[lane], math::row_of(view, curves.numbers[lane]).from(first));
  }
}

void SingleWorker::fail(Index curve, Failure failure) {
  const SplineBuffers& fit = job_.fitted;
  for (const MutableView* view : {&fit.x, &fit.y, &fit.slopes, &fit.degrees, &job_.out})
    store_blanks(*view, curve, 0);
  if (job_.status != nullptr) job_.status[curve] = {failure};
  summary_ += {1, 1, 0, 0};
}

}  // namespace holdform::cpu
