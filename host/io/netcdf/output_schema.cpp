#include "host/io/netcdf/output_schema.hpp"

#include <netcdf.h>

#include <algorithm>
#include <cmath>

#include "host/io/cf/units.hpp"
#include "host/io/error.hpp"
#include "host/io/netcdf/attributes.hpp"
#include "host/io/netcdf/bounds.hpp"
#include "host/io/netcdf/joining.hpp"
#include "host/io/strings.hpp"

namespace holdform::io::netcdf {
namespace {

bool holds_exactly(const Variable& variable, std::span<const double> points) {
  Notes unheard;
  Encoding encoding = Schema::encoding_of(variable, variable.name, unheard);
  std::vector<double> again(points.begin(), points.end());
  encoding.encode(again);
  if (encoding.is_float32()) {
    for (double& value : again) value = static_cast<float>(value);
  }
  return std::ranges::equal(again, points);
}

/// Whether the variable's attributes would have one of these numbers read as missing.
bool marks_any(const Variable& variable, std::span<const double> numbers) {
  Notes unheard;
  const Encoding encoding = Schema::encoding_of(variable, variable.name, unheard);
  return std::ranges::any_of(numbers, [&](double number) {
    const double stored = encoding.is_float32() ? static_cast<float>(number) : number;
    return std::ranges::count(encoding.fills, stored) > 0;
  });
}

/// As CF has it, that of the attributes that pack it.
int unpacked_type(const Variable& variable) {
  bool is_single = variable.number_type()->fits_float32();
  for (const char* name : {"scale_factor", "add_offset"}) {
    if (const Attribute* factor = variable.attributes.find(name))
      is_single &= factor->type == NC_FLOAT;
  }
  return is_single ? NC_FLOAT : NC_DOUBLE;
}

class Planner {
 public:
  Planner(OutputSchema& out, const Metadata& metadata, const SamplePlan& plan)
      : out_(out),
        metadata_(metadata),
        plan_(plan),
        chosen_(*out.inputs.front()),
        file_(*chosen_.file),
        all_y_(chosen_.all_y()),
        x_is_time_(cf::is_time(metadata.axis.units)) {}

  void plan() {
    out_.groups = file_.groups;
    out_.dimensions = file_.dimensions;
    out_.dimension = chosen_.dimension;
    if (!plan_.shares_points() && chosen_.sets.size() > 1) {
      throw UsageError(
          "where each curve has its own points, give --y some of {} that have the same dimensions",
          file_.signatures(all_y_));
    }
    if (out_.inputs.size() > 1) join_inputs();
    if (plan_.shares_points() && !is_strictly_monotone(plan_.shared_points))
      out_.notes.emplace_back("the points neither rise nor fall, as CF asks of a coordinate");
    if (chosen_.x == nullptr) add_points();
    for (const Variable& variable : file_.variables) {
      if (&variable == chosen_.x) add_points();
      if (const auto y = std::ranges::find(all_y_, &variable); y != all_y_.end()) {
        add_results(variable, y - all_y_.begin());
      } else if (!variable.lies_on(chosen_.dimension) && &variable != chosen_.ragged) {
        add_copy(variable);
      }
    }
    name_dimension();
    mend_references();
    if (!plan_.cell_method.empty()) describe_layers();
    continue_history(out_.groups[0].attributes, plan_.command, x_is_time_);
  }

 private:
  void add(Variable variable, Origin origin) {
    out_.variables.push_back(std::move(variable));
    out_.origins.push_back(origin);
  }

  void join_inputs() {
    const std::size_t joined = chosen_.sets.front().dimensions.front();
    const std::string& name = file_.dimensions[joined].name;
    const bool is_referred_to = std::ranges::any_of(file_.variables, [&](const Variable& one) {
      return &one != chosen_.ragged &&
             (one.attributes.has("instance_dimension") || one.attributes.has("sample_dimension"));
    });
    for (const VariableSet& set : chosen_.sets) {
      if (set.dimensions.front() == joined && joined != chosen_.dimension && !is_referred_to)
        continue;
      throw UsageError(
          "several inputs are joined along the first dimension of every y, which the curves must "
          "not run along or be indexed by, and "
          "{} has {}; join the files first, or run them apart",
          file_.name(), file_.signatures(all_y_));
    }
    out_.joined = joined;
    out_.dimensions[joined].length = 0;
    for (const auto& input : out_.inputs) {
      for (std::size_t i = 0; i < chosen_.sets.size(); ++i) {
        const Grid own = input->grid_of(input->sets[i]);
        Grid first = chosen_.grid_of(chosen_.sets[i]);
        first.shape[0] = own.shape[0];
        if (own.axis == first.axis && own.other_axes() == first.other_axes()) continue;
        throw FileError("{} and {} cannot be joined along {}: {} has other dimensions in each",
                        file_.name(), input->file->name(), name, chosen_.sets[i].y[0]->name);
      }
      out_.dimensions[joined].length += input->grid_of(input->sets[0]).shape[0];
    }
    out_.notes.push_back(fmt::format(
        "the inputs are joined along {}; what does not lie on it is from {}", name, file_.name()));
    forget_time_coverage(out_.groups[0].attributes);
    check_joined_coordinate(out_.inputs, joined, out_.notes);
    note_later_variables(out_.inputs, out_.notes);
  }

  /// Whether its stored numbers mean the same in every input.
  [[nodiscard]] bool is_stored_alike(const Variable& variable) const {
    Notes unheard;
    return std::ranges::all_of(out_.inputs, [&](const auto& input) {
      const Variable* other = input->file->find(file_.path_of(variable));
      return other != nullptr && other->type == variable.type &&
             (!variable.number_type() ||
              (input->file->units_of(*other) == file_.units_of(variable) &&
               Schema::encoding_of(*other, other->name, unheard) ==
                   Schema::encoding_of(variable, variable.name, unheard)));
    });
  }

  void add_copy(const Variable& source) {
    Variable variable = source;
    const bool is_joined = out_.joined && source.lies_on(*out_.joined);
    if (is_joined) variable.attributes.erase("actual_range");
    if (!is_joined || is_stored_alike(source)) return add(variable, {Origin::Kind::copy, &source});
    unpack(variable, NC_DOUBLE);
    if (source.attributes.has("_FillValue") || source.attributes.has("missing_value"))
      ensure_fill(variable);
    add(variable, {Origin::Kind::converted_copy, &source});
  }

  /// x as a variable of plain doubles, not yet on any dimension.
  [[nodiscard]] Variable new_x() const {
    Variable x =
        chosen_.x != nullptr ? *chosen_.x : Variable{file_.dimensions[chosen_.dimension].name};
    if (chosen_.x == nullptr && metadata_.axis.scale != Scale::number)
      x.attributes.set("units",
                       metadata_.axis.scale == Scale::clock ? "days" : "days since 1970-01-01");
    if (chosen_.x == nullptr && metadata_.axis.scale == Scale::number)
      x.attributes.set("units", metadata_.axis.units.text);
    unpack(x, NC_DOUBLE);
    if (!chosen_.terms) return x;
    const bool is_pressure = chosen_.terms->formula->is_pressure();
    x.attributes = {};
    x.attributes.set("standard_name", chosen_.terms->standard_name);
    x.attributes.set("long_name", is_pressure ? "pressure" : "height");
    x.attributes.set("units", metadata_.axis.units.text);
    x.attributes.set("positive", is_pressure ? "down" : "up");
    x.attributes.set("axis", "Z");
    return x;
  }

  void forget(Variable& variable) const {
    forget_old_points(variable, file_.dimensions[chosen_.dimension].name, x_is_time_);
  }

  void add_points() {
    const Variable* source = plan_.points_are_y ? all_y_.front() : chosen_.x;
    Variable points = plan_.points_are_y ? *source : new_x();
    unpack(points, NC_DOUBLE);
    forget(points);
    points.attributes.erase(
        "coordinates ancillary_variables cell_measures cell_methods grid_mapping");
    if (plan_.shares_points()) {
      points.group = file_.dimensions[chosen_.dimension].group;
      points.dimensions = {chosen_.dimension};
      // The type of level numbers says nothing of the pressures that a formula makes of them.
      if (source != nullptr && !(source->number_type()->is_integer() &&
                                 (chosen_.terms || source->attributes.has("scale_factor"))))
        points.type = source->type;
      if (!holds_exactly(points, plan_.shared_points)) points.type = NC_DOUBLE;
    } else {
      points.group = all_y_.front()->group;
      points.dimensions = chosen_.sets.front().dimensions;
      ensure_fill(points);
    }
    points_ = out_.variables.size();
    add(points, {Origin::Kind::points, source});
  }

  void add_results(const Variable& y, Index place) {
    Variable results = plan_.points_are_y ? new_x() : y;
    results.group = y.group;
    for (const VariableSet& set : chosen_.sets) {
      if (std::ranges::count(set.y, &y) > 0) results.dimensions = set.dimensions;
    }
    if (plan_.points_are_y) {
      results.attributes.erase("axis");
      for (const char* name : {"coordinates", "grid_mapping"})
        results.attributes.set(name, y.attributes.text(name));
    } else if (!plan_.is_bounded || !is_stored_alike(y)) {
      const bool keeps_marks = plan_.quantity == Quantity::value &&
                               !y.number_type()->is_integer() &&
                               !y.attributes.has("scale_factor") &&
                               !y.attributes.has("add_offset") && !marks_any(y, plan_.fills);
      if (keeps_marks) {
        results.attributes.erase("valid_range valid_min valid_max");
      } else {
        unpack(results, unpacked_type(y));
      }
      if (plan_.quantity != Quantity::value)
        describe_calculus(results, plan_.quantity, metadata_.y_units[place], metadata_.axis.units,
                          metadata_.x_name);
    } else if (y.number_type()->is_integer() && !y.attributes.has("scale_factor")) {
      out_.notes.push_back(
          fmt::format("{} keeps its integer type, so its results are rounded", y.name));
    }
    forget(results);
    ensure_fill(results);
    add(results, {Origin::Kind::results, plan_.points_are_y ? chosen_.x : &y, place});
  }

  /// Shared points are the dimension's coordinate, and so give it their name. No other variable may
  /// have that name.
  void name_dimension() {
    Dimension& dimension = out_.dimensions[chosen_.dimension];
    Variable& points = out_.variables[points_];
    const auto is_taken = [&](const std::string& name) {
      return std::ranges::any_of(out_.dimensions,
                                 [&](const Dimension& other) {
                                   return &other != &dimension && other.group == dimension.group &&
                                          other.name == name;
                                 }) ||
             std::ranges::any_of(out_.variables, [&](const Variable& other) {
               return !(plan_.shares_points() && &other == &points) &&
                      other.group == dimension.group && other.name == name;
             });
    };
    if (plan_.shares_points()) dimension.name = points.name;
    for (int attempt = 0; is_taken(dimension.name); ++attempt)
      dimension.name = "point" + (attempt > 0 ? std::to_string(attempt) : "");
    if (plan_.shares_points()) points.name = dimension.name;
    dimension.length = plan_.count;
    dimension.is_unlimited = dimension.is_unlimited && chosen_.ragged == nullptr;
  }

  void mend_references() {
    const Variable points = out_.variables[points_];
    for (std::size_t i = 0; i < out_.variables.size(); ++i) {
      Variable& variable = out_.variables[i];
      const bool has_results = out_.origins[i].kind == Origin::Kind::results;
      prune_references(variable, [&](std::string_view attribute, const std::string& reference) {
        const Variable* old = file_.resolve(variable, reference);
        // Cell measures may lie in other files, and a volume is then that of the old layers.
        if (old == nullptr) return !(has_results && !x_is_time_ && reference.starts_with("vol"));
        if (!old->lies_on(chosen_.dimension)) return old != chosen_.ragged;
        const Variable* kept = out_.resolve(variable, reference);
        if (kept == nullptr || kept == &variable) return false;
        if (attribute == "coordinates") return true;
        return plan_.quantity == Quantity::value && (attribute != "cell_measures" || x_is_time_);
      });
      if (!has_results || plan_.shares_points()) continue;
      std::vector<std::string> names = variable.attributes.words("coordinates");
      const std::string name =
          variable.group == points.group ? points.name : "/" + out_.path_of(points);
      if (std::ranges::count(names, name) == 0) names.push_back(name);
      variable.attributes.set("coordinates", join(names, " "));
    }
  }

  /// Gives the points their bounds, and the results their cell method.
  void describe_layers() {
    const std::string& dimension = out_.dimensions[chosen_.dimension].name;
    for (std::size_t i = 0; i < out_.variables.size(); ++i) {
      if (out_.origins[i].kind != Origin::Kind::results) continue;
      std::vector<std::string> words = out_.variables[i].attributes.words("cell_methods");
      words.push_back(fmt::format("{}: {}", dimension, plan_.cell_method));
      out_.variables[i].attributes.set("cell_methods", join(words, " "));
    }
    Variable& points = out_.variables[points_];
    Variable bounds{points.name + "_bnds", points.group, 0, NC_DOUBLE, points.dimensions};
    bounds.dimensions.push_back(bounds_of(file_, *chosen_.x).dimensions.back());
    if (!plan_.shares_points()) ensure_fill(bounds);
    points.attributes.set("bounds", bounds.name);
    add(std::move(bounds), {Origin::Kind::bounds});
  }

  OutputSchema& out_;
  const Metadata& metadata_;
  const SamplePlan& plan_;
  const Selection& chosen_;
  const InputDataset& file_;
  std::vector<const Variable*> all_y_;
  bool x_is_time_;
  std::size_t points_ = 0;
};

}  // namespace

OutputSchema::OutputSchema(const Metadata& metadata, const SamplePlan& plan)
    : inputs(metadata.selections) {
  if (inputs.empty() || std::ssize(inputs) != metadata.inputs)
    throw UsageError(
        "NetCDF output continues NetCDF input; for this input, write .csv, .npy or .h5");
  for (const auto& input : inputs) {
    if (input->has_offsets)
      throw UsageError(
          "NetCDF output takes ragged curves from CF's count or index variable, not from offsets; "
          "write .h5");
    if (std::ranges::count(input->all_y(), input->x) > 0)
      throw UsageError("{} cannot be both x and y in NetCDF output", input->x->name);
  }
  Planner(*this, metadata, plan).plan();
}

const Variable& OutputSchema::counterpart(const Variable& variable,
                                          const InputDataset& other) const {
  const Variable* found = other.find(first().path_of(variable));
  Shape expected = first().shape_of(variable.dimensions);
  for (const auto& input : inputs) {
    const auto axis = joined ? variable.axis_of(*joined) : std::nullopt;
    if (axis && input->file.get() == &other)
      expected[*axis] = input->grid_of(input->sets[0]).shape[0];
  }
  if (found == nullptr || other.shape_of(found->dimensions) != expected) {
    throw FileError(
        "{} and {} cannot be joined: {} is absent from the second, or has another shape there",
        first().name(), other.name(), first().signature(variable));
  }
  return *found;
}

}  // namespace holdform::io::netcdf
