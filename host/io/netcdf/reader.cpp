// Opens the variables of a selection as curves.

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/netcdf/bounds.hpp"
#include "host/io/netcdf/netcdf.hpp"
#include "host/io/netcdf/selection.hpp"
#include "host/io/strings.hpp"

namespace holdform::io::netcdf {
namespace {

class CurveOpener {
 public:
  CurveOpener(const Selection& selection, const InputOptions& options, const CurveArrays& given,
              const Metadata* earlier, Notes& notes)
      : selection_(selection),
        file_(*selection.file),
        options_(options),
        given_(given),
        earlier_(earlier),
        notes_(notes) {}

  Contents open() && {
    describe();
    if (!options_.cell_method.empty()) {
      bounds_ = at_bounds(selection_, notes_);
      check_cell_methods(selection_, options_.cell_method);
    }
    for (Index first_y = 0; const VariableSet& set : selection_.sets) {
      const bool is_ragged = selection_.ragged != nullptr || selection_.has_offsets;
      contents_.parts.push_back({is_ragged ? open_rows(set) : open_grid(set, first_y), first_y});
      contents_.parts.back().curves->release();
      first_y += std::ssize(set.y);
    }
    set_shape(contents_.metadata, selection_.grid_of(selection_.sets.front()));
    if (selection_.has_offsets) contents_.metadata.shape = {contents_.parts.front().curves->size()};
    file_.close();
    return std::move(contents_);
  }

 private:
  void describe() {
    Metadata& metadata = contents_.metadata;
    const Variable* x = selection_.x;
    if (x != nullptr) {
      metadata.x_name = clean_name(options_.x.empty() ? file_.path_of(*x) : options_.x);
      const Variable* with_units = selection_.terms ? selection_.terms->with_units : x;
      if (with_units != nullptr) metadata.axis.units = file_.units_of(*with_units);
    }
    metadata.y_names.clear();
    for (const Variable* y : selection_.all_y()) {
      metadata.y_names.push_back(
          clean_name(options_.y == "/" + file_.path_of(*y) ? options_.y : file_.path_of(*y)));
      metadata.y_units.push_back(file_.units_of(*y));
    }
    metadata.is_float32 = true;
    if (earlier_ == nullptr || earlier_->selections.empty()) return;
    const Selection& first = *earlier_->selections.front();
    first_name_ = first.file->name();
    metadata.axis.units = earlier_->axis.units;
    if (earlier_->y_units.size() == metadata.y_units.size()) metadata.y_units = earlier_->y_units;
    check_like(first);
  }

  void check_like(const Selection& first) const {
    if (!std::ranges::equal(first.sets, selection_.sets, [](const auto& a, const auto& b) {
          return a.y.size() == b.y.size();
        })) {
      throw FileError("{} has {}, but {} has {}; run them apart", first_name_,
                      first.file->signatures(first.all_y()), file_.name(),
                      file_.signatures(selection_.all_y()));
    }
    if (selection_.x == nullptr || selection_.terms) return;
    const std::string up = lower_case(first.x->attributes.text("positive"));
    const std::string own = lower_case(selection_.x->attributes.text("positive"));
    if (!up.empty() && !own.empty() && up != own)
      throw FileError("x is positive {} in {}, but {} in {}; run them apart", up, first_name_, own,
                      file_.name());
  }

  std::shared_ptr<Array> open_numbers(const Variable& variable, const Units& units) {
    std::shared_ptr<Array> array = open_variable(selection_.file, variable);
    notes_.insert(notes_.end(), array->notes().begin(), array->notes().end());
    array->encoding().add_missing(options_.missing_numbers);
    convert(*array, file_.units_of(variable), units, first_name_, notes_);
    return array;
  }

  std::shared_ptr<Array> open_y(const Variable& variable, Index place) {
    std::shared_ptr<Array> array = open_numbers(variable, contents_.metadata.y_units[place]);
    contents_.metadata.is_float32 &= array->encoding().is_float32();
    return array;
  }

  /// Notes how it is stored.
  std::shared_ptr<Array> as_x(std::shared_ptr<Array> x) {
    contents_.metadata.has_float32_x =
        x->encoding().is_float32() && x->encoding().conversion == Conversion{};
    return x;
  }

  /// A later input's is converted to the first's units, as its x and y are.
  std::shared_ptr<Array> open_extra(std::size_t kind) {
    const bool is_first = earlier_ == nullptr || earlier_->selections.empty();
    const Selection& first = is_first ? selection_ : *earlier_->selections.front();
    return open_numbers(*selection_.extras[kind], first.file->units_of(*first.extras[kind]));
  }

  CurveNames names_of(const VariableSet& set) {
    return selection_.sets.size() == 1 && !selection_.has_offsets
               ? name_features(selection_, set, contents_.metadata)
               : CurveNames{};
  }

  /// x itself, or one side of its bounds.
  Placed open_x(Index side) {
    const Variable& x = bounds_ ? *bounds_->x : *selection_.x;
    const Placed whole{as_x(open_numbers(x, contents_.metadata.axis.units)), x.dimensions};
    return bounds_ ? one_side(whole, selection_.dimension, side) : whole;
  }

  /// The same by the formula. `field` broadcasts an array.
  template <class Broadcast>
  std::unique_ptr<Field> open_formula(Index side, const Broadcast& field) {
    const Terms& chosen = selection_.terms.value();
    std::vector<std::unique_ptr<Field>> terms(chosen.variables.size());
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (chosen.variables[i] == nullptr) continue;
      const Placed whole =
          open_term(bounds_ ? *bounds_ : selection_, i, contents_.metadata.axis.units, notes_);
      const auto [array, own] = bounds_ ? one_side(whole, selection_.dimension, side) : whole;
      if (std::ranges::count(own, selection_.dimension) == 0 && !own.empty())
        array->encoding().add_missing(options_.missing_numbers);
      terms[i] = field(array, own);
      if (chosen.variables[i] == chosen.logarithm) terms[i] = exponential(std::move(terms[i]));
    }
    return cf::formula_field(*chosen.formula, std::move(terms));
  }

  std::unique_ptr<Curves> open_rows(const VariableSet& set) {
    if (selection_.terms)
      throw UsageError("--formula does not go with ragged curves, which {} has", file_.name());
    CurveArrays arrays = given_;
    arrays.x = given_.x ? as_x(given_.x) : open_x(0).first;
    for (const Variable* y : set.y) arrays.y.push_back(open_y(*y, std::ssize(arrays.y)));
    if (bounds_) arrays.y.push_back(open_x(1).first);
    for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
      if (selection_.extras[kind] != nullptr) arrays.extras[kind] = open_extra(kind);
    }
    if (selection_.ragged != nullptr) make_ragged(selection_, arrays);
    if (!arrays.offsets) arrays.offsets = open_variable(selection_.file, *file_.find("offsets"));
    arrays.names = names_of(set);
    return row_curves(std::move(arrays));
  }

  std::unique_ptr<Curves> open_grid(const VariableSet& set, Index first_y) {
    CurveFields fields{selection_.grid_of(set)};
    const Grid& grid = fields.grid;
    const std::string name = file_.name_of(*set.y.front());
    element_count(grid.shape, name);
    check_length(grid.points(), name);
    const Index extras = std::ranges::count_if(options_.extras, &ExtraSource::is_given);
    const Index memory = memory_for_each(std::ssize(set.y) + 1 + extras);
    const auto field = [&](const std::shared_ptr<const Array>& array, const Dimensions& own) {
      std::vector<std::size_t> axes;
      for (const std::size_t dimension : own) {
        const auto place = std::ranges::find(set.dimensions, dimension);
        axes.push_back(place != set.dimensions.end()
                           ? static_cast<std::size_t>(place - set.dimensions.begin())
                           : Grid::no_axis);
        if (std::ranges::count(own, dimension) > 1)
          throw FileError("{} lies twice on one dimension", array->name());
      }
      return broadcast(array, axes, grid, memory);
    };

    for (const Variable* y : set.y) fields.y.push_back(field(open_y(*y, first_y++), y->dimensions));
    const auto x_field = [&](Index side) {
      return selection_.terms ? open_formula(side, field) : std::apply(field, open_x(side));
    };
    fields.x = given_.x ? broadcast(as_x(given_.x), grid, memory) : x_field(0);
    if (bounds_) fields.y.push_back(x_field(1));
    for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
      if (given_.extras[kind]) fields.extras[kind] = broadcast(given_.extras[kind], grid, memory);
      if (const Variable* own = selection_.extras[kind])
        fields.extras[kind] = field(open_extra(kind), own->dimensions);
    }
    if (fields.x->is_shared() && grid.points() > 0 && contents_.parts.empty())
      find_range(*fields.x, grid.points());
    fields.names = names_of(set);
    return grid_curves(std::move(fields), name);
  }

  void find_range(Field& x, Index points) {
    std::vector<double> values(static_cast<std::size_t>(points));
    x.read(0, {values.data(), 1, points, false});
    std::erase_if(values, [](double value) { return !std::isfinite(value); });
    if (values.empty()) return;
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    contents_.metadata.x_range = {*low, *high};
  }

  const Selection& selection_;
  const InputDataset& file_;
  const InputOptions& options_;
  const CurveArrays& given_;
  const Metadata* earlier_;
  Notes& notes_;
  std::optional<Selection> bounds_;  ///< Of x, if those are read in its place.
  std::string first_name_;
  Contents contents_;
};

}  // namespace

Contents read_variables(InputFile input, const InputOptions& options, const CurveArrays& given,
                        const Metadata* earlier, Notes& notes) {
  if (options.axis)
    throw UsageError("{} is NetCDF, whose dimensions have names; give --dim, not --axis",
                     input.name());
  const Selection* first = earlier != nullptr && !earlier->selections.empty()
                               ? earlier->selections.front().get()
                               : nullptr;
  Notes found;
  const auto file = std::make_shared<InputDataset>(std::move(input));
  if (!given.x) align_plain_x(*file, options, found);
  const auto selection =
      std::make_shared<const Selection>(select(file, options, given, first, found));
  Contents contents = CurveOpener(*selection, options, given, earlier, found).open();
  contents.metadata.selections = {selection};
  for (std::string& note : found) {
    if (std::ranges::count(notes, note) == 0) notes.push_back(std::move(note));
  }
  return contents;
}

Values read_values(InputFile input, const ValueRequest& request) {
  const auto file = std::make_shared<InputDataset>(std::move(input));
  const Variable* variable = file->find(request.dataset);
  const Variable* namesake = file->find(request.variable);
  // On a map, x is a coordinate of its own.
  if (variable == nullptr || (namesake != nullptr && file->is_coordinate(*variable)))
    variable = namesake;
  if (variable == nullptr) {
    throw FileError("{} has no variable {}. It holds {}", file->name(),
                    excerpt(request.variable.empty() ? request.dataset : request.variable),
                    file->all_signatures());
  }
  Values values{open_variable(file, *variable), {.units = file->units_of(*variable)}};
  Notes unheard;
  if (request.wanted)
    convert(*values.array, values.axis.units, request.wanted->units, "the curves", unheard);
  return values;
}

}  // namespace holdform::io::netcdf
