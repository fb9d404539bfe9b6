#include "host/io/saved/reader.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "host/io/error.hpp"
#include "host/io/limits.hpp"
#include "host/io/saved/format.hpp"
#include "host/io/saved/scales.hpp"
#include "host/io/strings.hpp"

namespace holdform::io {
namespace {

constexpr Index most_axes = 64;

bool is_whole(double value, double least, double most) {
  return value >= least && value <= most && value == std::floor(value);
}

std::vector<double> part_of(const Array& array, Index first, Index count) {
  std::vector<double> values(static_cast<std::size_t>(count));
  array.read(first, values);
  return values;
}

int version_of(const hdf5::File& file, const std::string& path) {
  if (file.text_attribute("format") != saved::format) throw_not_a_fit(path);
  const double version = file.number_attribute("format_version").value_or(0);
  if (version > saved::format_version) {
    throw FileError(
        "{} has format version {}, and this holdform reads up to version {}; "
        "it needs a newer release",
        path, version, saved::format_version);
  }
  if (!is_whole(version, 1, saved::format_version))
    throw FileError("{} is inconsistent: it has no valid format_version", path);
  return static_cast<int>(version);
}

/// Whether the last knot is the first, one period on, up to the rounding of a float32.
bool closes_period(const Splines& splines, Index first, Index last) {
  const double end = splines.x[first] + splines.scales.x_period;
  return splines.y[last] == splines.y[first] &&
         std::abs(splines.x[last] - end) <= 1e-6 * (std::abs(splines.x[first]) + std::abs(end));
}

bool is_known(Status status) {
  for (unsigned bit = 1; bit <= status.warnings; bit *= 2) {
    if ((status.warnings & bit) != 0 && name(static_cast<Warning>(bit)).empty()) return false;
  }
  return !name(status.failure).empty();
}

}  // namespace

void throw_not_a_fit(std::string_view path) {
  throw FileError("{} is not a saved fit; `holdform fit IN -o FIT.h5` makes one", path);
}

SavedFit::SavedFit(const std::string& path)
    : file_(hdf5::File::open(path)),
      version_(version_of(file_, path)),
      scales_(saved::read_scales(file_, version_)),
      offsets_(list("offsets")),
      x_(list("x")),
      y_(list("y", x_->size())),
      slopes_(list("slopes", x_->size())),
      degrees_(list("degrees", x_->size())) {
  if (offsets_->size() == 0) inconsistent("offsets is empty");
  metadata_.curves = offsets_->size() - 1;
  metadata_.points = x_->size();
  status_ = list("status", metadata_.curves);
  warnings_ = list("warnings", metadata_.curves);
  if (file_.has("full_status")) {
    full_status_ = hdf5::open_array(file_.dataset("full_status"));
    if (full_status_->shape() != Shape{metadata_.curves, 2})
      inconsistent("full_status lacks two numbers for each curve");
  }
  if (offsets_->at(0) != 0 || offsets_->at(metadata_.curves) != static_cast<double>(x_->size()))
    inconsistent(fmt::format("offsets must run from 0 to {}, the number of knots", x_->size()));
  read_layout();
  open_names();
}

void SavedFit::inconsistent(std::string_view fault) const {
  throw FileError("{} is inconsistent: {}", file_.name(), fault);
}

SavedFit::Numbers SavedFit::list(const char* name, std::optional<Index> length) const {
  Numbers array = hdf5::open_array(file_.dataset(name));
  if (array->shape() != Shape{length.value_or(array->size())}) {
    inconsistent(fmt::format("{} has the shape {}, and not ({},)", name,
                             describe_shape(array->shape()), length.value_or(array->size())));
  }
  return array;
}

void SavedFit::read_layout() {
  const auto text = [&](const char* attribute) {
    const auto value = file_.text_attribute(attribute);
    if (!value) inconsistent(fmt::format("it lacks the attribute {}", attribute));
    return clean_name(*value);
  };
  const auto choice = [&](const char* attribute, std::span<const std::string_view> words) {
    const std::string word = text(attribute);
    const auto found = std::ranges::find(words, word);
    if (found == words.end()) inconsistent(fmt::format("{} is {}", attribute, excerpt(word)));
    return found - words.begin();
  };
  metadata_.x_name = text("x_name");
  metadata_.y_names = {text("y_name")};
  metadata_.axis = {static_cast<Scale>(choice("x_scale", saved::scales)),
                    static_cast<DateOrder>(choice("date_order", saved::date_orders)),
                    {.text = file_.text_attribute("x_units").value_or(""),
                     .calendar = file_.text_attribute("x_calendar").value_or(""),
                     .leap_year = file_.number_attribute("x_leap_year"),
                     .leap_month = file_.number_attribute("x_leap_month")}};
  if (file_.has("x_month_lengths"))
    metadata_.axis.units.month_lengths = list("x_month_lengths", 12)->read_all();
  metadata_.is_float32 = choice("y_precision", saved::precisions) == 1;

  const Numbers shape = list("shape");
  if (shape->size() > most_axes) inconsistent("shape has too many axes");
  for (const double length : part_of(*shape, 0, shape->size())) {
    if (!is_whole(length, 0, limits::array_elements)) inconsistent("shape is no list of lengths");
    metadata_.shape.push_back(static_cast<Index>(length));
  }
  const double axes_after = file_.number_attribute("axes_after").value_or(0);
  if (!is_whole(axes_after, 0, static_cast<double>(shape->size())))
    inconsistent("axes_after is more than shape has");
  metadata_.axes_after = static_cast<Index>(axes_after);
  if (element_count(metadata_.shape, shape->name()) != metadata_.curves) {
    inconsistent(fmt::format("shape is {}, but there are {} curves",
                             describe_shape(metadata_.shape), metadata_.curves));
  }
}

void SavedFit::open_names() {
  // The keys of a curve once stood on one line of text, each padded here to the longest.
  const auto check_row = [&](const hdf5::Dataset& strings, Index keys) {
    const auto most = static_cast<Index>(limits::line_bytes);
    if (keys > static_cast<Index>(limits::columns) || keys * strings.string_width() > most)
      throw FileError("{} declares names past the limit of {} bytes", strings.name(), most);
  };
  const hdf5::Dataset key_names = file_.dataset("key_names");
  if (key_names.shape().size() != 1) inconsistent("key_names is no list");
  const Index keys = key_names.shape()[0];
  check_row(key_names, keys);
  for (const std::string& key : key_names.read_strings(0, keys))
    metadata_.key_names.push_back(clean_name(key));

  metadata_.is_named = file_.has("names");
  if (!metadata_.is_named) {
    if (keys > 1) inconsistent("it has several key_names, but no names");
    return;
  }
  names_.emplace(file_.dataset("names"));
  if (keys == 0 || names_->shape() != Shape{metadata_.curves, keys}) {
    inconsistent(fmt::format("names has the shape {}, but there are {} curves and {} key_names",
                             describe_shape(names_->shape()), metadata_.curves, keys));
  }
  check_row(*names_, keys);
  metadata_.longest_name = names_->string_width();
}

bool SavedFit::read(CurveRange& range, Budget budget, Names& names, Splines& splines) const {
  if (range.empty()) return false;
  Index first_knot = 0;
  splines.scales = scales_;
  read_offsets(range, budget, splines, first_knot);
  read_status(range.begin, splines);
  read_knots(range.begin, first_knot, splines);
  read_names(range.begin, splines.size(), names);
  range.begin += splines.size();
  return true;
}

void SavedFit::read_offsets(CurveRange range, Budget budget, Splines& splines,
                            Index& first_knot) const {
  const Index name_numbers = std::ssize(metadata_.key_names) * metadata_.longest_name / 8;
  const Index per_curve = budget.per_curve + name_numbers + 16;
  const Index most = std::clamp<Index>(budget.numbers / per_curve, 1, range.end - range.begin);
  const std::vector<double> offsets = part_of(*offsets_, range.begin, most + 1);
  double least = 0;
  for (const double offset : offsets) {
    if (!is_whole(offset, least, static_cast<double>(x_->size())))
      inconsistent(
          fmt::format("offsets must ascend from 0 to {}, but hold {}", x_->size(), offset));
    least = offset;
  }
  first_knot = static_cast<Index>(offsets[0]);
  splines.offsets.clear();
  for (const double offset : offsets) {
    const Index knots = static_cast<Index>(offset) - first_knot;
    if (splines.size() >= 1 && knots > budget.numbers) break;
    splines.offsets.push_back(knots);
  }
}

void SavedFit::read_status(Index first, Splines& splines) const {
  std::vector<double> failures = part_of(*status_, first, splines.size());
  std::vector<double> warnings = part_of(*warnings_, first, splines.size());
  if (full_status_) {
    const std::vector<double> pairs = part_of(*full_status_, 2 * first, 2 * splines.size());
    for (std::size_t i = 0; i < pairs.size(); ++i)
      (i % 2 == 0 ? failures : warnings)[i / 2] = pairs[i];
  }
  splines.status.clear();
  for (std::size_t i = 0; i < failures.size(); ++i) {
    const Index curve = first + static_cast<Index>(i);
    const bool are_bytes = is_whole(failures[i], 0, 255) && is_whole(warnings[i], 0, 255);
    const Status status = are_bytes ? Status{static_cast<Failure>(static_cast<int>(failures[i])),
                                             static_cast<std::uint8_t>(warnings[i])}
                                    : Status{};
    if (!are_bytes || !is_known(status)) {
      throw FileError(
          "{}: curve {} has status {} and warnings {}, which this release does not know",
          file_.name(), curve, failures[i], warnings[i]);
    }
    const Index knots = splines.offsets[i + 1] - splines.offsets[i];
    if (status.ok() ? knots < (scales_.keeps_lone_samples ? 1 : 2) : knots > 0) {
      inconsistent(fmt::format("curve {} has the status {}, but {} knots", curve,
                               name(status.failure), knots));
    }
    splines.status.push_back(status);
  }
}

void SavedFit::read_knots(Index first, Index first_knot, Splines& splines) const {
  const Index count = splines.offsets.back();
  splines.x = part_of(*x_, first_knot, count);
  splines.y = part_of(*y_, first_knot, count);
  splines.slopes = part_of(*slopes_, first_knot, count);
  const std::vector<double> degrees = part_of(*degrees_, first_knot, count);
  splines.degrees.clear();
  for (Index curve = 0; curve < splines.size(); ++curve) {
    const Index end = splines.offsets[curve + 1];
    for (Index j = splines.offsets[curve]; j < end; ++j) {
      const auto require = [&](bool holds, const char* fault) {
        if (!holds)
          inconsistent(
              fmt::format("knot {}, of curve {}, {}", first_knot + j, first + curve, fault));
      };
      const bool is_last = j + 1 == end;
      require(std::isfinite(splines.x[j]) && std::isfinite(splines.y[j]) &&
                  std::isfinite(splines.slopes[j]),
              "has an x, y or slope that is not finite");
      require(is_last || !(splines.x[j + 1] <= splines.x[j]),
              "has an x that is not below the next");
      require((!scales_.log_x || splines.x[j] > 0) && (!scales_.log_y || splines.y[j] > 0),
              "is not positive on a log scale");
      require(
          !is_last || scales_.x_period == 0 || closes_period(splines, splines.offsets[curve], j),
          "does not close the period");
      require(is_whole(degrees[j], is_last || version_ < 2 ? 0 : saved::lowest_degree,
                       is_last ? 0 : std::numeric_limits<std::int32_t>::max()),
              "has an impossible degree");
      splines.degrees.push_back(static_cast<std::int32_t>(degrees[j]));
    }
  }
}

void SavedFit::read_names(Index first, Index count, Names& names) const {
  names = {.first = first};
  if (!names_) return;
  const Index keys = std::ssize(metadata_.key_names);
  names.offsets.push_back(0);
  Index column = 0;
  for (const std::string& key : names_->read_strings(first * keys, count * keys)) {
    names.text += clean_name(key);
    if (++column % keys == 0) {
      names.offsets.push_back(std::ssize(names.text));
    } else {
      names.text += Names::separator;
    }
  }
}

}  // namespace holdform::io
