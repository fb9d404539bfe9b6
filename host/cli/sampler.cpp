#include "host/cli/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "host/cli/console.hpp"
#include "host/cli/stored_views.hpp"
#include "host/io/error.hpp"
#include "host/io/formats/table.hpp"
#include "host/io/limits.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/date.hpp"
#include "host/io/text/value_list.hpp"
#include "kernels/math/quantities.hpp"

namespace holdform::cli {
namespace {

/// An array of points is one row, or is shaped like the results, or has a row for each curve.
io::Grid grid_of_points(const io::Array& array, const io::Metadata& metadata) {
  const io::Shape shape = array.shape().empty() ? io::Shape{1} : array.shape();
  io::Grid grid{shape, shape.size() - 1};
  const auto after = static_cast<std::size_t>(metadata.axes_after);
  const bool is_like_results =
      shape.size() > after && shape == metadata.shape_of_results(shape[grid.axis - after]);
  if (is_like_results) grid.axis -= after;
  if (grid.points() == 0 || grid.points() > io::limits::points_asked) {
    throw io::FileError("{} has {} points for a curve; from 1 to the limit of {} may be asked for",
                        array.name(), grid.points(), io::limits::points_asked);
  }
  if (!is_like_results && grid.curves() != 1 &&
      shape != io::Shape{metadata.curves, grid.points()}) {
    throw io::FileError("{} has the shape {}; give one row of points, or one for each curve: {}",
                        array.name(), io::describe_shape(shape),
                        io::describe_shape(metadata.shape_of_results(grid.points())));
  }
  return grid;
}

/// A spreadsheet saves a date that has lost its format as days since 1899-12-30. On an axis in
/// CF's time units, which takes numbers too, that would pass for another time.
void check_for_serial_dates(io::Values& values,
                            const std::optional<std::pair<double, double>>& x_range) {
  constexpr double serial_of_1970 = 25569;
  const auto is_within = [&](double x) {
    return x_range && x >= x_range->first && x <= x_range->second;
  };
  for (Index i = 0; i < std::ssize(values.dates); ++i) {
    const double number = values.array->at(i);
    if (!values.dates[i].empty() || !(number >= 10'000 && number < 80'000)) continue;  // 1927-2119
    const std::string date = io::format_date_time({number - serial_of_1970, io::Scale::date});
    double as_date = 0;
    try {
      as_date = io::parse_value_list("", date, io::DateOrder::unknown, values.axis).values.front();
    } catch (const io::UsageError&) {
      continue;  // The axis has no such date.
    }
    if (as_date == number || (is_within(number) && !is_within(as_date))) return;
    const std::string doubt =
        fmt::format("{}: {} would be a spreadsheet's {}, but a number counts {}",
                    values.array->name(), number, date, io::printable(values.axis.units.text));
    if (is_within(as_date) && !is_within(number))
      throw io::FileError("{}, and lies outside x; write dates as year-month-day", doubt);
    values.notes.push_back(doubt + "; if it is a date, write it as year-month-day");
    return;
  }
}

}  // namespace

Sampler::Sampler(const EvaluationArguments& arguments, const io::TextOptions& text,
                 const io::Metadata& metadata, io::OutputFile& output, const io::Format& format,
                 io::SamplePlan plan)
    : plan_(std::move(plan)),
      comm_(output.comm()),
      is_even_(arguments.points.has_value()),
      fills_gaps_(arguments.fills_gaps) {
  plan_.quantity = arguments.query.quantity;
  plan_.quantity_name = name(plan_.quantity);
  plan_.points_are_y = math::traits_of(plan_.quantity).target_axis == math::Axis::y;
  if (fills_gaps_) {
    plan_.count = 1 + (metadata.points / std::max<Index>(metadata.curves, 1));
  } else if (!is_even_) {
    open_points(arguments, text, metadata);
    if (keyed_) io::require_csv(output.name(), "an --at-file with key columns");
  } else if (plan_.count = *arguments.points; format.continues_input && metadata.x_range) {
    // A coordinate that all curves share stays one.
    is_even_ = false;
    points_.resize(static_cast<std::size_t>(plan_.count));
    spread_points({points_.data(), 1, plan_.count, false}, 1,
                  [&](Index, Index) { return *metadata.x_range; });
    plan_.shared_points = points_;
  }
  io::element_count(metadata.shape_of_results(plan_.count), "the results");
  writer_ = format.write_samples(output, metadata, plan_);
}

void Sampler::open_points(const EvaluationArguments& arguments, const io::TextOptions& text,
                          const io::Metadata& metadata) {
  const bool points_are_y = plan_.points_are_y;
  const io::Units y_units = metadata.y_units.empty() ? io::Units{} : metadata.y_units.front();
  const io::Axis axis = points_are_y ? io::Axis{.units = y_units} : metadata.axis;
  if (arguments.at_file.empty()) {
    io::ValueList list = io::parse_value_list("--at", arguments.at, text.date_order, axis);
    points_ = std::move(list.values);
    dates_ = std::move(list.dates);
  } else {
    io::Values values =
        io::open_values(arguments.at_file,
                        {points_are_y ? "y" : "x", text, axis,
                         points_are_y ? metadata.y_name() : metadata.x_name, metadata.key_names});
    if (!points_are_y) check_for_serial_dates(values, metadata.x_range);
    for (const std::string& note : values.notes) {
      if (comm_.is_root()) say("note: " + note);
    }
    if (!values.keys.offsets.empty()) {
      plan_.count = 1 + (values.array->size() / std::max<Index>(metadata.curves, 1));
      keyed_.emplace(std::move(values));
      return;
    }
    const io::Grid grid = grid_of_points(*values.array, metadata);
    plan_.count = grid.points();
    const io::Encoding& encoding = values.array->encoding();
    has_float32_points_ = encoding.is_float32() && encoding.conversion == io::Conversion{};
    if (grid.curves() != 1) {
      own_points_ = io::broadcast(values.array, grid, io::memory_for_each(4));
      return;
    }
    points_ = values.array->read_all();
    dates_ = std::move(values.dates);
  }
  plan_.count = std::ssize(points_);
  plan_.shared_points = points_;
  plan_.dates = dates_;
}

View Sampler::as_stored(const View& points) {
  return has_float32_points_ ? as_float32(points, float32_points_) : points;
}

Index Sampler::numbers_per_curve() const { return plan_.count * (plan_.shares_points() ? 1 : 2); }

void Sampler::spread_points(const io::Slab<double>& points, Index variables,
                            const Extent& extent) const {
  const Evenly evenly{plan_.count};
  for (Index curve = 0; curve < points.curves; ++curve) {
    auto [first, last] = extent(curve, 0);
    for (Index y = 1; y < variables; ++y) {
      const auto [low, high] = extent(curve, y);
      first = std::fmin(first, low);
      last = std::fmax(last, high);
    }
    if (plan_.x_period > 0) last = first + plan_.x_period;
    for (Index j = 0; j < plan_.count; ++j) points(curve, j) = evenly.point(j, first, last);
  }
}

void Sampler::take_x_of(const io::Batch& batch) {
  points_.clear();
  for (Index curve = 0; curve < batch.size(); ++curve) {
    const std::span<const double> x = batch.x_of(curve);
    points_.insert(points_.end(), x.begin(), x.end());
  }
  offsets_ = batch.offsets;
}

Summary Sampler::write_ragged(const io::Names& names, io::Layout layout,
                              std::span<const Status> status, const Evaluate& evaluate) {
  if (keyed_)
    keyed_->look_up(names, std::ssize(status) / layout.variables, offsets_, points_, dates_);
  const std::size_t size = points_.size();
  points_.reserve(1);  // A view of no points still needs an address.
  values_.reserve(1);
  values_.resize(static_cast<std::size_t>(layout.variables) * size);
  std::vector<MutableView> out;
  for (Index y = 0; y < layout.variables; ++y)
    out.push_back(
        ragged(std::span(values_).subspan(static_cast<std::size_t>(y) * size, size), offsets_));
  const Summary summary = evaluate(ragged(points_, offsets_), out);
  writer_->write({names, layout, offsets_.back(), status, points_, values_, offsets_, dates_});
  return summary;
}

Summary Sampler::write(const io::Names& names, io::Layout layout, std::span<const Status> status,
                       const Evaluate& evaluate, const Extent& extent) {
  if (is_ragged()) return write_ragged(names, layout, status, evaluate);
  const Index curves = std::ssize(status) / layout.variables;
  const Index size = curves * plan_.count;
  const auto slab = [&](double* data) {
    return io::Slab<double>{data, curves, plan_.count, layout.is_level_major};
  };
  values_.resize(static_cast<std::size_t>(layout.variables * size));
  std::vector<MutableView> out;
  for (Index y = 0; y < layout.variables; ++y)
    out.push_back(slab(values_.data() + (y * size)).view());
  if (plan_.shares_points()) {
    const Summary summary = evaluate(as_stored(points_), out);
    writer_->write({names, layout, plan_.count, status, {}, values_});
    return summary;
  }

  // The engine spaces the points itself, unless several y must agree on them, or its last knot
  // may be a period's end only up to rounding.
  const bool is_left_to_engine = is_even_ && layout.variables == 1 && plan_.x_period == 0;
  if (!is_left_to_engine || writer_->needs_points()) points_.resize(static_cast<std::size_t>(size));
  const io::Slab<double> points = slab(points_.data());
  if (own_points_) own_points_->read(names.first, points);
  if (is_even_ && !is_left_to_engine) spread_points(points, layout.variables, extent);
  const Summary summary = evaluate(
      is_left_to_engine ? Points(Evenly{plan_.count}) : Points(as_stored(points.view())), out);
  if (is_even_ && layout.variables == 1 && writer_->needs_points()) {
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    spread_points(points, 1, [&](Index curve, Index y) {
      return status[curve].ok() ? extent(curve, y) : std::pair{none, none};
    });
  }
  writer_->write({names, layout, plan_.count, status, points_, values_});
  return summary;
}

void Sampler::finish() {
  if (keyed_) keyed_->report_unused(comm_);
  writer_->finish();
  for (const std::string& note : writer_->notes()) say("note: " + note);
}

}  // namespace holdform::cli
