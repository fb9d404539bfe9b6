#include <netcdf.h>

#include <algorithm>
#include <cmath>

#include "host/io/array/by_index.hpp"
#include "host/io/error.hpp"
#include "host/io/netcdf/selection.hpp"
#include "host/io/strings.hpp"

namespace holdform::io::netcdf {
namespace {

/// The dimension that an attribute of a count or index variable names: the nearest of that name.
std::optional<std::size_t> dimension_in(const InputDataset& file, const Variable& variable,
                                        std::string_view attribute) {
  const std::string name = variable.attributes.text(attribute);
  if (name.empty() || variable.dimensions.size() != 1) return std::nullopt;
  for (std::size_t group = variable.group;; group = file.groups[group].parent) {
    for (std::size_t i = 0; i < file.dimensions.size(); ++i) {
      const Dimension& one = file.dimensions[i];
      if ((one.group == group && one.name == name) || "/" + file.path_of(one) == name) return i;
    }
    if (group == 0) break;
  }
  throw FileError("{}: its {} is {}, which is no dimension", file.name_of(variable), attribute,
                  excerpt(name));
}

std::shared_ptr<const Array> offsets_of(const Array& counts, Index samples) {
  const auto offsets = std::make_shared<SpooledArray>();
  double total = 0;
  offsets->append(0);
  for (const double count : counts.read_all()) {
    if (count < 0 || count > std::floor(count))
      throw FileError("{} holds {}, which is no count", counts.name(), count);
    total += std::isnan(count) ? 0 : count;
    if (total > static_cast<double>(samples))
      throw FileError("{} counts more than the {} samples that there are", counts.name(), samples);
    offsets->append(static_cast<Index>(total));
  }
  return offsets;
}

std::vector<std::string> read_identifiers(const std::shared_ptr<const InputDataset>& file,
                                          const Variable& variable) {
  const Shape shape = file->shape_of(variable.dimensions);
  const auto size = static_cast<std::size_t>(element_count(shape, file->name_of(variable)));
  if (const hdf5::Storage* storage = file->storage_of(variable))
    storage->check(shape, file->name_of(variable));
  std::vector<std::string> texts;
  if (variable.type == NC_CHAR) {
    const auto width = static_cast<std::size_t>(shape.empty() ? 1 : shape.back());
    std::string all(size, '\0');
    file->read(variable, Box::whole(shape), NC_CHAR, std::string(1, '\0'), all.data());
    for (std::size_t start = 0; start < size; start += width)
      texts.push_back(clean_name(all.substr(start, width).c_str()));
  } else if (variable.type == NC_STRING) {
    std::vector<char*> all(size);
    file->read(variable, Box::whole(shape), NC_STRING, std::string(sizeof(char*), '\0'),
               static_cast<void*>(all.data()));
    for (const char* text : all) texts.push_back(clean_name(text != nullptr ? text : ""));
    nc_free_string(size, all.data());
  } else {
    // A double cannot tell all 64-bit integers apart.
    std::vector<std::int64_t> exact(variable.type == NC_INT64 || variable.type == NC_UINT64 ? size
                                                                                            : 0);
    if (!exact.empty())
      file->read(variable, Box::whole(shape), variable.type, std::string(8, '\0'), exact.data());
    for (std::size_t i = 0; const double number : open_variable(file, variable)->read_all()) {
      std::string text = fmt::format("{}", number);
      if (variable.type == NC_INT64) text = std::to_string(exact[i]);
      if (variable.type == NC_UINT64) text = std::to_string(static_cast<std::uint64_t>(exact[i]));
      texts.push_back(std::isnan(number) ? "" : text);
      ++i;
    }
  }
  return texts;
}

/// An identifier for each element of some dimensions.
struct Key {
  std::string name;
  Dimensions dimensions;
  std::vector<std::string> texts;
};

std::optional<Key> key_of(const std::shared_ptr<const InputDataset>& file,
                          const Variable& identifier, const Dimensions& others) {
  Variable bare{.name = {}, .dimensions = identifier.dimensions};
  if (identifier.type == NC_CHAR && !bare.dimensions.empty()) bare.dimensions.pop_back();
  if (bare.lies_within(others))
    return Key{identifier.name, bare.dimensions, read_identifiers(file, identifier)};

  // The station or the trajectory that a profile belongs to.
  for (const Variable& index : file->variables) {
    if (bare.dimensions.size() != 1 || !index.lies_within(others) ||
        dimension_in(*file, index, "instance_dimension") != bare.dimensions[0])
      continue;
    const std::vector<std::string> owners = read_identifiers(file, identifier);
    Key key{identifier.name, index.dimensions, {}};
    for (const double owner : open_variable(file, index)->read_all())
      key.texts.push_back(owner >= 0 && owner < static_cast<double>(owners.size())
                              ? owners[static_cast<std::size_t>(owner)]
                              : "");
    return key;
  }
  return std::nullopt;
}

}  // namespace

bool is_identifier(const Variable& variable) {
  const std::string role = variable.attributes.text("cf_role");
  return (role == "profile_id" || role == "timeseries_id" || role == "trajectory_id") &&
         variable.type <= NC_STRING;
}

std::optional<std::pair<const Variable*, std::size_t>> find_ragged(const InputDataset& file,
                                                                   std::size_t sample_dimension) {
  for (const Variable& variable : file.variables) {
    if (dimension_in(file, variable, "sample_dimension") == sample_dimension)
      return std::pair{&variable, variable.dimensions[0]};
    if (!variable.lies_on(sample_dimension)) continue;
    if (const auto instances = dimension_in(file, variable, "instance_dimension"))
      return std::pair{&variable, *instances};
  }
  return std::nullopt;
}

void make_ragged(const Selection& selection, CurveArrays& arrays) {
  const Shape shape = selection.grid_of(selection.sets.front()).shape;
  const std::shared_ptr<const Array> ragged = open_variable(selection.file, *selection.ragged);
  if (!selection.ragged->lies_on(selection.dimension)) {
    arrays.offsets = offsets_of(*ragged, shape[1]);
    arrays.has_spare_points = true;
    return;
  }
  if (shape[0] < 0 || shape[0] > std::max<Index>(shape[1], Index{1} << 24))
    throw FileError("{} declares {} curves for {} points", ragged->name(), shape[0], shape[1]);
  const PointIndex index(ragged, shape[0]);
  const auto grouped = [&](const std::shared_ptr<const Array>& array) {
    if (array->shape() != ragged->shape())
      throw FileError("{} must have the shape of {}", array->name(), ragged->name());
    return index.grouped(array);
  };
  arrays.offsets = index.offsets();
  arrays.x = grouped(arrays.x);
  for (std::shared_ptr<Array>& y : arrays.y) y = grouped(y);
  for (std::shared_ptr<Array>& extra : arrays.extras) {
    if (extra) extra = grouped(extra);
  }
}

CurveNames name_features(const Selection& selection, const VariableSet& set, Metadata& metadata) {
  const InputDataset& file = *selection.file;
  Dimensions others = set.dimensions;
  std::erase(others, selection.dimension);
  std::vector<Key> keys;
  Dimensions unnamed = others;
  for (const Variable& variable : file.variables) {
    auto key = is_identifier(variable) ? key_of(selection.file, variable, others) : std::nullopt;
    if (!key) continue;
    for (const std::size_t dimension : key->dimensions) std::erase(unnamed, dimension);
    keys.insert(variable.attributes.text("cf_role") == "profile_id" ? keys.end() : keys.begin(),
                std::move(*key));
  }
  if (keys.empty()) return {};
  metadata.is_named = true;
  for (const Key& key : keys) metadata.key_names.push_back(clean_name(key.name));
  if (!unnamed.empty()) metadata.key_names.emplace_back("curve");

  const auto text = std::make_shared<Spool>();
  const auto offsets = std::make_shared<SpooledArray>();
  offsets->append(0);
  Shape places(file.dimensions.size());
  for (Index curve = 0, curves = selection.grid_of(set).curves(); curve < curves; ++curve) {
    Index rest = curve;
    for (std::size_t axis = others.size(); axis-- > 0; rest /= file.dimensions[others[axis]].length)
      places[others[axis]] = rest % file.dimensions[others[axis]].length;
    std::vector<std::string> parts;
    for (const Key& key : keys) {
      std::size_t element = 0;
      for (const std::size_t dimension : key.dimensions)
        element = (element * file.dimensions[dimension].length) + places[dimension];
      parts.push_back(element < key.texts.size() ? key.texts[element] : "");
    }
    if (!unnamed.empty()) parts.push_back(std::to_string(curve));
    const std::string name = join(parts, {&Names::separator, 1});
    metadata.longest_name = std::max(metadata.longest_name, std::ssize(name));
    text->append(name);
    offsets->append(text->size());
  }
  return {text, offsets};
}

}  // namespace holdform::io::netcdf
