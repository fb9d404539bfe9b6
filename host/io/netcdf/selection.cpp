#include "host/io/netcdf/selection.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "host/io/cf/units.hpp"
#include "host/io/error.hpp"
#include "host/io/strings.hpp"

namespace holdform::io::netcdf {
namespace {

using Variables = std::vector<const Variable*>;

class Selector {
 public:
  Selector(std::shared_ptr<const InputDataset> file, const InputOptions& options, Notes& notes)
      : file_(*file), options_(options), notes_(notes), chosen_{std::move(file)} {}

  Selection select(const CurveArrays& given, const Selection* earlier) && {
    if (earlier != nullptr) {
      for (const Variable* y : earlier->all_y())
        named_y_.push_back(&variable("--y", earlier->file->path_of(*y)));
    } else if (!options_.y.empty()) {
      for (const std::string& name :
           file_.find(options_.y) != nullptr ? std::vector{options_.y} : split(options_.y, ','))
        named_y_.push_back(&variable("--y", name));
    }
    if (given.x && options_.formula)
      throw UsageError("--formula goes with --x, not with --x-file or --x-values");
    if (!given.x) chosen_.x = options_.x.empty() ? &usual_x() : &variable("--x", options_.x);
    if (!options_.tension.empty()) chosen_.tension = &variable("--tension", options_.tension);
    chosen_.dimension = dimension();
    read_x();

    const Variable* offsets = file_.find("offsets");
    const auto ragged = needed_.size() == 1 ? find_ragged(file_, chosen_.dimension) : std::nullopt;
    chosen_.has_offsets = given.offsets || (offsets != nullptr && !ragged &&
                                            !offsets->lies_on(chosen_.dimension) && is_flat());
    if (ragged && !given.offsets) chosen_.ragged = ragged->first;
    add_y();
    if (chosen_.ragged != nullptr)
      chosen_.sets.front().dimensions = {ragged->second, chosen_.dimension};
    return std::move(chosen_);
  }

 private:
  [[nodiscard]] Variables all_that(const std::function<bool(const Variable&)>& holds) const {
    Variables found;
    for (const Variable& one : file_.variables) {
      if (holds(one)) found.push_back(&one);
    }
    return found;
  }

  /// By its path, or by its name alone if only one group has it.
  [[nodiscard]] const Variable& variable(std::string_view flag, const std::string& name) const {
    if (const Variable* found = file_.find(name)) return *found;
    const Variables alike = all_that([&](const Variable& one) { return one.name == name; });
    if (alike.size() == 1) return *alike[0];
    if (alike.empty()) {
      throw FileError("{} has no variable {} for {}. It holds {}", file_.name(), excerpt(name),
                      flag, file_.all_signatures());
    }
    throw UsageError("{} has {}; give {} the path of one", file_.name(), file_.signatures(alike),
                     flag);
  }

  [[nodiscard]] bool suits_y(const Variable& x) const {
    return x.number_type() && !x.dimensions.empty() &&
           std::ranges::all_of(named_y_, [&](const Variable* y) {
             return y != &x && x.lies_within(y->dimensions);
           });
  }

  [[nodiscard]] const Variable& usual_x() const {
    const auto has_dimension = [&](const Variable& x) {
      return options_.dimension.empty() || named_among(x.dimensions);
    };
    const auto all_suited = [&](const std::function<bool(const Variable&)>& holds) {
      return all_that(
          [&](const Variable& x) { return suits_y(x) && has_dimension(x) && holds(x); });
    };
    const Variable* plain = file_.find("x");
    const std::string feature = lower_case(file_.groups[0].attributes.text("featureType"));
    Variables found;
    if (options_.formula) {
      found = all_suited([](const Variable& x) {
        return x.dimensions.size() == 1 && x.attributes.has("formula_terms");
      });
    } else if (!options_.dimension.empty() ||
               (!named_y_.empty() && named_y_[0]->dimensions.size() == 1)) {
      found = all_suited([&](const Variable& x) { return file_.is_coordinate(x); });
    }
    // On a map, x and y are coordinates, and no curve.
    const Variable* y = named_y_.empty() ? file_.find("y") : named_y_[0];
    if (!options_.formula && plain != nullptr && y != nullptr &&
        plain->lies_within(y->dimensions) && has_dimension(*plain))
      found = {plain};
    if (found.empty() && !options_.formula && feature.ends_with("profile"))
      found = all_suited(is_vertical);
    if (found.empty() && !options_.formula && (feature == "timeseries" || feature == "trajectory"))
      found =
          all_suited([&](const Variable& x) { return cf::is_time({x.attributes.text("units")}); });
    if (found.empty() && !options_.formula && !options_.cell_method.empty())
      found = all_suited(
          [](const Variable& x) { return is_vertical(x) && x.attributes.has("bounds"); });
    if (found.size() == 1) return *found[0];
    throw UsageError(
        "{} does not say which variable is x; give --x VAR, and --y VAR[,VAR] unless all are "
        "wanted. It holds {}",
        file_.name(), file_.all_signatures());
  }

  [[nodiscard]] std::optional<std::size_t> named_among(const Dimensions& some) const {
    for (const std::size_t place : some) {
      const Dimension& one = file_.dimensions[place];
      const std::string path = file_.path_of(one);
      if (options_.dimension == one.name || options_.dimension == path ||
          options_.dimension == "/" + path)
        return place;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::size_t dimension() {
    const Variable* guide =
        chosen_.x != nullptr ? chosen_.x : (named_y_.empty() ? nullptr : named_y_[0]);
    if (guide == nullptr && options_.dimension.empty()) guide = file_.find("y");
    if (guide == nullptr) {
      Dimensions all(file_.dimensions.size());
      for (std::size_t i = 0; i < all.size(); ++i) all[i] = i;
      if (const auto found = named_among(all)) return *found;
      throw UsageError("{}: give --dim and the name of a dimension, or --y. It holds {}",
                       file_.name(), file_.all_signatures());
    }
    if (guide->dimensions.empty())
      throw FileError("{} is a single number, not an array", file_.name_of(*guide));
    if (!options_.dimension.empty()) {
      if (const auto found = named_among(guide->dimensions)) return *found;
      throw UsageError("--dim {} is no dimension of {} in {}", excerpt(options_.dimension),
                       file_.signature(*guide), file_.name());
    }
    if (guide->dimensions.size() == 1) return guide->dimensions[0];
    if (chosen_.x != nullptr) return find_dimension(chosen_.file, *guide, notes_);
    notes_.push_back(fmt::format("curves run along the last dimension of {}; --dim names another",
                                 file_.signature(*guide)));
    return guide->dimensions.back();
  }

  void read_x() {
    const Variable* x = chosen_.x;
    needed_ = x != nullptr ? x->dimensions : Dimensions{chosen_.dimension};
    if (x == nullptr) return;
    if (options_.formula) {
      chosen_.terms = read_terms(file_, *x, notes_);
      needed_ = dimensions_of(*chosen_.terms, file_, *x);
    } else if (x->attributes.has("formula_terms")) {
      notes_.push_back(fmt::format(
          "x is {} as it is stored; with --formula it is what its formula_terms define", x->name));
    }
  }

  /// Whether y is one row, which offsets could cut into curves.
  [[nodiscard]] bool is_flat() const {
    const Variable* y = named_y_.empty() ? file_.find("y") : named_y_[0];
    return needed_.size() == 1 && y != nullptr && y->dimensions.size() == 1;
  }

  [[nodiscard]] bool has_all_of_x(const Variable& y) const {
    return Variable{.name = {}, .dimensions = needed_}.lies_within(y.dimensions);
  }

  [[nodiscard]] bool is_curves(const Variable& y) const {
    const bool must_be_flat = chosen_.ragged != nullptr || chosen_.has_offsets;
    return std::ranges::count(y.dimensions, chosen_.dimension) == 1 &&
           (!must_be_flat || y.dimensions.size() == 1);
  }

  [[nodiscard]] bool is_auxiliary(const Variable& one) const {
    return file_.is_coordinate(one) || file_.user_of(one, "coordinates") != nullptr;
  }

  /// Whether it only describes the old points, and so has no place among the results.
  [[nodiscard]] bool describes_points(const Variable& one) const {
    const Variable* user = file_.user_of(one, "formula_terms");
    const bool is_term = user != nullptr && user->lies_on(chosen_.dimension) &&
                         (chosen_.terms || one.dimensions.size() > 1);
    return &one == chosen_.x || &one == chosen_.tension || is_term || file_.is_coordinate(one) ||
           one.attributes.has("instance_dimension") || one.attributes.has("sample_dimension") ||
           file_.user_of(one, "bounds") != nullptr || file_.user_of(one, "climatology") != nullptr;
  }

  /// Where the quantities have units, a plain integer without any is a date, an index or a flag.
  [[nodiscard]] bool holds_codes(const Variable& one) const {
    const Attributes& attributes = one.attributes;
    if (attributes.has("flag_values") || attributes.has("flag_masks")) return true;
    return one.number_type()->is_integer() && !attributes.has("units") &&
           !attributes.has("scale_factor") && !attributes.has("add_offset") &&
           std::ranges::any_of(file_.variables, [&](const Variable& other) {
             return other.lies_on(chosen_.dimension) && other.attributes.has("units") &&
                    !describes_points(other);
           });
  }

  [[nodiscard]] Variables every_y() {
    const Variable* plain = file_.find("y");
    if (options_.y_count != YCount::any && plain != nullptr && plain != chosen_.x &&
        has_all_of_x(*plain) && !is_auxiliary(*plain))
      return {plain};
    Variables found;
    Variables left_out;
    for (const Variable& one : file_.variables) {
      if (!one.lies_on(chosen_.dimension) || describes_points(one)) continue;
      if (is_auxiliary(one) && !options_.resamples_coordinates) continue;
      if (is_longitude(one)) {
        note_left_out({&one}, "are longitudes, which may wrap,");
        continue;
      }
      (one.number_type() && !holds_codes(one) && is_curves(one) && has_all_of_x(one) ? found
                                                                                     : left_out)
          .push_back(&one);
    }
    if (found.empty()) {
      throw UsageError(
          "{} has no variable to take as y along {}; give --y, or another --x. It holds {}",
          file_.name(), file_.dimensions[chosen_.dimension].name, file_.all_signatures());
    }
    note_left_out(left_out, "hold text, flags or codes, or lack a dimension of x");
    if (options_.y_count == YCount::any) return found;

    std::size_t rank = 0;
    for (const Variable* one : found) rank = std::max(rank, one->dimensions.size());
    Variables fullest;
    left_out.clear();
    for (const Variable* one : found)
      (one->dimensions.size() == rank ? fullest : left_out).push_back(one);
    note_left_out(left_out, "have fewer dimensions than the rest");
    return fullest;
  }

  void note_left_out(const Variables& some, std::string_view reason) {
    if (!some.empty())
      notes_.push_back(
          fmt::format("variables that {} are left out: {}", reason, file_.signatures(some)));
  }

  [[nodiscard]] std::string describe_x() const {
    if (chosen_.x == nullptr) return {};
    Variables parts = chosen_.terms ? chosen_.terms->variables : Variables{chosen_.x};
    std::erase(parts, nullptr);
    return (chosen_.terms ? ", whose formula_terms are " : ", which is ") + file_.signatures(parts);
  }

  void add_y() {
    const Variables all = named_y_.empty() ? every_y() : named_y_;
    if (all.size() > 1 && options_.y_count == YCount::one)
      throw UsageError("this job takes one y; give --y one of {}", file_.signatures(all));
    for (const Variable* y : all) {
      if (std::ranges::count(all, y) > 1) throw UsageError("--y names {} twice", y->name);
      if (!is_curves(*y) || !(has_all_of_x(*y) || y->lies_within(needed_))) {
        throw UsageError("{}: {} must lie once on {}, and share its dimensions with x{}",
                         file_.name(), file_.signature(*y),
                         file_.dimensions[chosen_.dimension].name, describe_x());
      }
      const Dimensions& dimensions = has_all_of_x(*y) ? y->dimensions : needed_;
      if (chosen_.tension != nullptr && !(chosen_.tension->lies_on(chosen_.dimension) &&
                                          chosen_.tension->lies_within(dimensions))) {
        throw UsageError("{}: the tension {} does not go with {}", file_.name(),
                         file_.signature(*chosen_.tension), file_.signature(*y));
      }
      const auto set = std::ranges::find(chosen_.sets, dimensions, &VariableSet::dimensions);
      (set != chosen_.sets.end() ? *set : chosen_.sets.emplace_back(VariableSet{dimensions, {}}))
          .y.push_back(y);
    }
    if (chosen_.sets.size() > 1 && options_.y_count != YCount::any) {
      throw UsageError("{} have different dimensions; give --y some that are alike, or -o OUT.nc",
                       file_.signatures(all));
    }
  }

  const InputDataset& file_;
  const InputOptions& options_;
  Notes& notes_;
  Selection chosen_;
  Variables named_y_;
  Dimensions needed_;  ///< Those of x.
};

}  // namespace

std::vector<const Variable*> Selection::all_y() const {
  Variables all;
  for (const VariableSet& set : sets) all.insert(all.end(), set.y.begin(), set.y.end());
  return all;
}

Grid Selection::grid_of(const VariableSet& set) const {
  return {file->shape_of(set.dimensions),
          static_cast<std::size_t>(std::ranges::find(set.dimensions, dimension) -
                                   set.dimensions.begin())};
}

Selection select(std::shared_ptr<const InputDataset> file, const InputOptions& options,
                 const CurveArrays& given, const Selection* earlier, Notes& notes) {
  return Selector(std::move(file), options, notes).select(given, earlier);
}

}  // namespace holdform::io::netcdf
