#include "kernels/cpu/input.hpp"

#include <algorithm>

#include "kernels/math/given.hpp"
#include "kernels/math/workers.hpp"

namespace holdform::cpu {

void Input::load(const math::Job& job, const CurveSet& curves, bool with_chords) {
  stage(job, curves);
  if (!expects_dirt_ && tile_.shortest >= 2 && measure(with_chords)) return;
  compact(job);
  expects_dirt_ = !is_unchanged_;
  if (accepted_.count == 0 || measure(with_chords)) return;
  clean(job);
  if (accepted_.count > 0) measure(with_chords);
}

math::Spline<double*> Input::load_stored(const SplineView& splines, const CurveSet& curves) {
  given_ = accepted_ = curves;
  failures_.clear();
  points_.assign(splines.y, curves);
  columns_ = 0;
  for (const View* view : {&splines.x, &splines.y, &splines.slopes, &splines.degrees})
    stage_column(columns_++, *view);
  ++x_version_;
  show(staged_, points_);

  const Partition& rows = points_.rows();
  bool is_padded = points_.shortest() < 2;
  for (Index i = 1; i <= rows.count; ++i) is_padded |= std::isnan(staged_[0][rows.start[i] - 1]);
  if (!is_padded) return {rows.size(), staged_[0], staged_[1], staged_[2], staged_[3], {}};

  const Compaction job = compaction(1);
  drop_points(job);
  accept();
  return {tile_.knots.size(), job.to[0], job.to[1], job.to[2], job.to[3], {}};
}

void Input::stage(const math::Job& job, const CurveSet& curves) {
  const bool has_new_lengths = points_.assign(job.in.y, curves);
  const void* const x = math::row_of(job.in.x, curves[0]).data;
  const bool has_same_x =
      x == staged_x_ && curves.count == given_.count && curves.list == nullptr &&
      (!has_new_lengths || (curves.first == given_.first && job.in.x.curves > 1));
  if (has_new_lengths) bounded_ = nullptr;
  given_ = accepted_ = curves;
  staged_x_ = curves.list == nullptr ? x : nullptr;
  failures_.clear();

  const auto load = [&](int column, const View& view, math::Axis axis) {
    stage_column(column, view);
    if (!math::has_transform(job.settings)) return;
    const Index size = points_.rows().size();
    double* const copy = copies_[column].reserve(size);
    kernels_.transform(staged_[column], size, axis, job.settings, copy);
    staged_[column] = copy;
  };
  if (!has_same_x) {
    load(0, job.in.x, math::Axis::x);
    ++x_version_;
  }
  load(1, job.in.y, math::Axis::y);
  columns_ = 2;
  dydx_ = math::GivenSlopes::of(job.settings).column;
  for (int i = 0; i < job.settings.extras.size(); ++i) stage_column(columns_++, job.extras[i]);
  show(staged_, points_);
}

void Input::stage_column(int column, const View& view) {
  staged_[column] = load_column(kernels_, view, given_, points_.rows(), copies_[column]);
}

Compaction Input::compaction(int deciding) {
  const Partition& rows = points_.rows();
  Compaction job{.rows = rows, .columns = columns_, .deciding = deciding};
  for (int column = 0; column < columns_; ++column) {
    job.from[column] = staged_[column];
    job.to[column] = cleaned_[column].reserve(rows.size());
  }
  job.counts = counts_.reserve(rows.count);
  job.kept = kept_.reserve(kept_start(rows, rows.count));
  is_reversed_.reserve(rows.count);
  failures_.clear();
  return job;
}

void Input::drop_points(const Compaction& compaction) {
  kernels_.compact(compaction);
  for (Index i = 0; i < given_.count; ++i) {
    if (compaction.counts[i] < 2) failures_.emplace_back(given_[i], Failure::too_few_points);
  }
}

void Input::compact(const math::Job& job) {
  const Compaction columns = compaction(2);
  drop_points(columns);
  const double* const x = columns.to[0];
  bool any_reversed = false;
  Index size = 0;
  for (Index i = 0; i < given_.count; ++i) {
    const Index count = columns.counts[i];
    if (count == 1) {
      // A lone point that is infinite has another failure.
      const auto is_infinite = [](double number) { return std::isinf(number); };
      for (const double* const row : {staged_[0], staged_[1]}) {
        if (std::any_of(row + columns.rows.start[i], row + columns.rows.start[i + 1], is_infinite))
          return clean(job);
      }
    }
    if (count < 2) continue;
    if ((is_reversed_.data()[i] = x[size] > x[size + count - 1])) {
      any_reversed = true;
      for (int column = 0; column < columns_; ++column)
        kernels_.reverse(columns.to[column] + size, count);
    }
    size += count;
  }
  if (any_reversed || size < columns.rows.size() || !failures_.empty()) accept();
}

void Input::clean(const math::Job& job) {
  const Compaction columns = compaction(2);
  const Partition& rows = columns.rows;
  const Index longest = points_.longest();
  double* const spare = spare_.reserve(3 * longest);
  std::fill_n(columns.kept, kept_start(rows, rows.count), 0);
  Index size = 0;
  for (Index i = 0; i < rows.count; ++i) {
    double* const x = columns.to[0] + size;
    double* const y = columns.to[1] + size;
    std::copy_n(staged_[0] + rows.start[i], rows.length(i), x);
    std::copy_n(staged_[1] + rows.start[i], rows.length(i), y);
    const auto note = [&](Index knot, Index point) {
      columns.kept[kept_start(rows, i) + point / 8] |= 1U << point % 8;
      for (int column = 2; column < columns_; ++column)
        columns.to[column][size + knot] = staged_[column][rows.start[i] + point];
    };
    math::SlopeColumns<double*> slopes;
    if (dydx_ >= 0) {
      slopes = {{staged_[2 + dydx_] + rows.start[i], 1, Element::float64},
                columns.to[2 + dydx_] + size};
    }
    const math::Cleaned cleaned =
        math::clean(x, y, rows.length(i), {spare, spare + longest, spare + 2 * longest},
                    job.settings.duplicates, math::OneWorker{}, note, slopes);
    if (cleaned.failure != Failure::none) failures_.emplace_back(given_[i], cleaned.failure);
    size += columns.counts[i] = cleaned.failure == Failure::none ? cleaned.count : 0;
    is_reversed_.data()[i] = cleaned.descending;
  }
  accept();
}

/// Makes a tile of the cleaned curves that have two knots or more.
void Input::accept() {
  const Index* const counts = counts_.data();
  accepted_ = given_;
  if (failures_.empty()) {
    knots_.assign(given_.count, [=](Index i) { return counts[i]; });
  } else {
    Index* const list = accepted_list_.reserve(given_.count);
    accepted_ = {0, 0, list};
    for (Index i = 0; i < given_.count; ++i) {
      if (counts[i] >= 2) list[accepted_.count++] = i;
    }
    knots_.assign(accepted_.count, [&](Index i) { return counts[list[i]]; });
    accepted_points_.assign(accepted_.count,
                            [&](Index i) { return points_.rows().length(list[i]); });
    for (Index i = 0; i < accepted_.count; ++i) list[i] = given_[list[i]];
  }
  Columns columns{};
  for (int column = 0; column < columns_; ++column) {
    columns[column] = cleaned_[column].data();
    std::fill_n(columns[column] + knots_.rows().size(), turn + 1, 0.0);
  }
  bounded_ = nullptr;
  show(columns, knots_);
}

void Input::show(const Columns& columns, const Lengths& knots) {
  is_unchanged_ = &knots == &points_;
  tile_.knots = knots.rows();
  tile_.shortest = knots.shortest();
  tile_.longest = knots.longest();
  tile_.x = columns[0];
  tile_.y = columns[1];
  for (int i = 0; i < math::extra_kinds; ++i) tile_.extras[i] = columns[2 + i];
}

bool Input::measure(bool with_chords) {
  const Partition& knots = tile_.knots;
  const Index size = knots.size();
  const Lengths* const lengths = is_unchanged_ ? &points_ : &knots_;
  if (std::exchange(bounded_, lengths) != lengths) {
    double* const boundary = boundary_.reserve(size);
    std::fill_n(boundary, size, 0.0);
    std::fill_n(boundary + size, turn, math::not_a_number);
    for (Index i = 1; i <= knots.count; ++i) boundary[knots.start[i] - 1] = math::not_a_number;
    tile_.boundary = boundary;
    tile_.width = width_.reserve(size);
    tile_.chord = chord_.reserve(size);
    measured_version_ = -1;
  }
  const bool has_same_x = is_unchanged_ && measured_version_ == x_version_;
  measured_version_ = is_unchanged_ && with_chords ? x_version_ : -1;
  tile_.uses_of_x = has_same_x ? std::min(tile_.uses_of_x + 1, 3) : 1;
  if (has_same_x) tile_.per_width = per_width_.reserve(size);
  tile_.has_chords = with_chords;
  const bool is_clean = with_chords ? kernels_.measure(tile_) : kernels_.screen(tile_);
  if (dydx_ < 0 || !is_clean) return is_clean;
  return std::none_of(tile_.extras[dydx_], tile_.extras[dydx_] + size,
                      [](double slope) { return math::is_too_steep(slope); });
}

const double* Input::line_up(double* column, double blank) {
  if (is_unchanged_) return column;
  const Partition& rows = points_.rows();
  double* const lined_up = spare_.reserve(rows.size());
  double* to = lined_up;
  for (Index i = 0; i < rows.count; ++i) {
    const Index count = counts_.data()[i];
    if (count < 2) continue;
    if (is_reversed_.data()[i]) kernels_.reverse(column, count);
    kernels_.expand(column, kept_.data() + kept_start(rows, i), rows.length(i), blank, to);
    column += count;
    to += rows.length(i);
  }
  return lined_up;
}

}  // namespace holdform::cpu
