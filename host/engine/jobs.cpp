#include "host/engine/jobs.hpp"

#include <algorithm>
#include <cstdint>

#include "holdform/holdform.hpp"
#include "host/engine/precision.hpp"
#include "host/engine/refuse.hpp"
#include "host/engine/scales.hpp"
#include "host/engine/settings.hpp"
#include "kernels/math/quantities.hpp"
#include "kernels/math/rows.hpp"

namespace holdform::engine {
namespace {

/// Bytes and the sums of a few counts then fit in an Index.
constexpr Index most_elements = Index{1} << 56;

struct Argument {
  const char* name;
  View view;
};

enum class Sharing : std::uint8_t { own_rows, may_share };

bool is_empty(const View& view) { return view.curves == 0 || view.points == 0; }

void check_offsets(const Argument& argument) {
  const auto& [name, view] = argument;
  Index previous = 0;
  for (Index i = 0; i <= view.curves; previous = view.offsets[i++]) {
    if (view.offsets[i] < previous || view.offsets[i] > view.points) {
      refuse(name, ": offsets[", i, "] is ", view.offsets[i], ", but must be from ", previous,
             " to the number of values, ", view.points);
    }
  }
}

/// The checks on the arguments of one call, which has so many curves.
struct Checker {
  Index curves;
  Memory memory;

  void rows(const Argument& argument, Sharing sharing, bool integers = false) const {
    const auto& [name, view] = argument;
    if (view.curves == -1)
      refuse(name, ": offsets is empty, but needs one entry more than there are curves");
    const Index row_count = view.offsets != nullptr ? 1 : std::max<Index>(view.curves, 1);
    if (view.curves < 0 || view.points < 0 || view.curves > most_elements ||
        view.points > most_elements / row_count) {
      refuse(name, " has the impossible shape of ", view.curves, " curves and ", view.points,
             " points");
    }
    if (view.curves != curves && !(sharing == Sharing::may_share && view.curves == 1)) {
      refuse(name, " has ", view.curves, " rows, but there are ", curves, " curves");
    }
    if (view.offsets != nullptr && memory == Memory::host) check_offsets(argument);
    if (is_empty(view)) return;
    if (view.data == nullptr) refuse(name, " is a null pointer");
    if (integers ? view.element != Element::int32
                 : view.element != Element::float64 && view.element != Element::float32) {
      refuse(name, " must hold ", integers ? "int32" : "float64 or float32");
    }
    if (reinterpret_cast<std::uintptr_t>(view.data) % math::bytes_of(view.element) != 0) {
      refuse(name, " is at ", view.data, ", which is not aligned for its type");
    }
  }

  void output(const Argument& argument, bool integers = false) const {
    rows(argument, Sharing::own_rows, integers);
    const auto& [name, view] = argument;
    if (is_empty(view)) return;
    if ((view.point_stride == 0 && view.points > 1) ||
        (view.offsets == nullptr && view.curve_stride == 0 && view.curves > 1)) {
      refuse(name, " has a stride of 0, so results would overwrite each other");
    }
  }

  /// Calls compare(curve, its length in a, its length in b) as often as can make a difference.
  template <class Compare>
  void lengths(const View& a, const View& b, Compare compare) const {
    const bool any_ragged = a.offsets != nullptr || b.offsets != nullptr;
    if (any_ragged && memory == Memory::device) return;
    const bool all_alike = !any_ragged || (a.offsets == b.offsets && a.curves == b.curves);
    for (Index curve = 0; curve < (all_alike ? std::min<Index>(curves, 1) : curves); ++curve) {
      compare(curve, a.length(curve), b.length(curve));
    }
  }

  void same_lengths(const Argument& a, const Argument& b) const {
    lengths(a.view, b.view, [&](Index curve, Index in_a, Index in_b) {
      if (in_a != in_b)
        refuse(a.name, " has ", in_a, " points for curve ", curve, ", but ", b.name, " has ", in_b);
    });
  }

  void optional(const Argument& argument, const Argument& shape) const {
    if (argument.view.data == nullptr && is_empty(argument.view)) return;
    rows(argument, Sharing::may_share);
    same_lengths(argument, shape);
  }

  void data(const View& x, const View& y) const {
    rows({"y", y}, Sharing::own_rows);
    rows({"x", x}, Sharing::may_share);
    same_lengths({"x", x}, {"y", y});
  }

  /// The part of a job that says what to fit.
  [[nodiscard]] math::Job fitting(const View& x, const View& y, const Options& options) const {
    data(x, y);
    for (const auto& [name, view] : math::extra_inputs) optional({name, options.*view}, {"y", y});
    math::Job job{.settings = make_settings(options, x.element, y.element), .in = {x, y}};
    job.in.scales = scales_of(x, options);
    job.method = traits_of(job.settings);
    View* extra = job.extras;
    for (const auto& [name, view] : math::extra_inputs) {
      if ((options.*view).data != nullptr) *extra++ = options.*view;
    }
    check_precision(job);
    return job;
  }

  /// Returns the shape of the results.
  [[nodiscard]] View points(const Points& at) const {
    View shape = at.view;
    if (at.is_even) {
      if (at.evenly.count < 0 || at.evenly.count > most_elements / std::max<Index>(curves, 1)) {
        refuse("at asks for the impossible number of ", at.evenly.count, " points");
      }
      shape.curves = 1;
      shape.points = at.evenly.count;
    } else {
      rows({"at", at.view}, Sharing::may_share);
    }
    return shape;
  }

  /// Adds the part that says what to evaluate.
  [[nodiscard]] math::Job sampling(math::Job job, math::Task task, const Points& at,
                                   const MutableView& out, std::span<Status> status,
                                   const Query& query) const {
    check(query);
    if (at.is_even && math::traits_of(query.quantity).target_axis != math::Axis::x)
      refuse("at is evenly spaced in x, but an ", name(query.quantity), " needs values of y");
    const Argument shape{"at", points(at)};
    output({"out", out});
    same_lengths({"out", out}, shape);
    optional({"from", query.from}, shape);
    job.task = task;
    job.at = at;
    job.query = query;
    check_precision(job);
    job.out = out;
    job.status = statuses(status);
    complete_query(job);
    return job;
  }

  [[nodiscard]] Status* statuses(std::span<Status> status) const {
    if (status.empty()) return nullptr;
    if (std::ssize(status) != curves)
      refuse("status has ", status.size(), " entries, but there are ", curves, " curves");
    return status.data();
  }
};

}  // namespace

math::Job fit_job(const View& x, const View& y, const SplineBuffers& out, std::span<Status> status,
                  const Options& options, Memory memory) {
  const Checker check{y.curves, memory};
  math::Job job = check.fitting(x, y, options);
  job.status = check.statuses(status);
  const int growth = job.method.growth;
  const bool is_periodic = options.x_period.has_value();
  const char* const adds_knots =
      growth > 1 ? "this rule inserts knots" : (is_periodic ? "x_period adds a knot" : nullptr);

  const Argument slopes{"out.slopes", out.slopes};
  check.output(slopes);
  check.output({"out.degrees", out.degrees}, true);
  check.same_lengths({"out.degrees", out.degrees}, slopes);
  if (is_empty(out.x) && is_empty(out.y)) {
    if (adds_knots != nullptr && !is_empty(y))
      refuse("out.x and out.y are empty, but ", adds_knots);
    if (options.smoothing != Smoothing::off && !is_empty(y))
      refuse("out.x and out.y are empty, but smoothing changes y");
    check.same_lengths(slopes, {"y", y});
    job.fitted = {.slopes = out.slopes, .degrees = out.degrees};
    return job;
  }
  for (const Argument& knots : {Argument{"out.x", out.x}, Argument{"out.y", out.y}}) {
    check.output(knots);
    check.same_lengths(knots, slopes);
  }
  if (adds_knots != nullptr && y.offsets != nullptr && y.offsets == out.slopes.offsets) {
    refuse("out has the offsets of y, but ", adds_knots);
  }
  check.lengths(out.slopes, y, [&](Index curve, Index room, Index points) {
    const Index needed = math::knot_room(points, growth, is_periodic);
    if (room < needed)
      refuse("out has room for ", room, " knots of curve ", curve, ", but it may get ", needed);
  });
  job.fitted = out;
  return job;
}

math::Job resample_job(const View& x, const View& y, const Points& at, const MutableView& out,
                       std::span<Status> status, const Options& options, const Query& query,
                       Memory memory) {
  const Checker check{y.curves, memory};
  return check.sampling(check.fitting(x, y, options), math::Task::resample, at, out, status, query);
}

math::Job evaluate_job(const SplineView& splines, const Points& at, const MutableView& out,
                       std::span<Status> status, const Query& query, Memory memory) {
  const Checker check{splines.y.curves, memory};
  check_splines(splines, memory);
  return check.sampling({.in = splines}, math::Task::evaluate, at, out, status, query);
}

void check_splines(const SplineView& splines, Memory memory) {
  const Checker check{splines.y.curves, memory};
  check.data(splines.x, splines.y);
  check_scales(splines.scales);
  check.rows({"slopes", splines.slopes}, Sharing::own_rows);
  check.rows({"degrees", splines.degrees}, Sharing::own_rows, true);
  check.same_lengths({"slopes", splines.slopes}, {"y", splines.y});
  check.same_lengths({"degrees", splines.degrees}, {"y", splines.y});
}

void check_curves(const View& y, const char* name) {
  Checker{y.curves, Memory::host}.rows({name, y}, Sharing::own_rows);
}

void check_shapes(const View& y, const Points& at) {
  const Checker check{y.curves, Memory::device};
  check.rows({"y", y}, Sharing::own_rows);
  static_cast<void>(check.points(at));
}

void check_row(const char* name, const View& row, bool is_output) {
  if (row.curves != 1 || row.offsets != nullptr) refuse(name, " must be a single dense row");
  const Checker check{1, Memory::device};
  is_output ? check.output({name, row}) : check.rows({name, row}, Sharing::own_rows);
}

void check_rows(const char* name, const View& view, Role role, Index curves, Memory memory) {
  const Checker check{curves, memory};
  if (role == Role::output) return check.output({name, view});
  check.rows({name, view}, role == Role::input ? Sharing::own_rows : Sharing::may_share);
}

void check_points(const Points& at, Index curves) {
  static_cast<void>(Checker{curves, Memory::host}.points(at));
}

}  // namespace holdform::engine
