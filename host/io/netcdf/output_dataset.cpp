#include "host/io/netcdf/output_dataset.hpp"

#include <netcdf.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/io/array/hdf5_chunks.hpp"
#include "host/io/error.hpp"
#include "host/io/netcdf/joining.hpp"
#include "host/io/netcdf/user_types.hpp"

namespace holdform::io::netcdf {
namespace {

int mode_of(int format) {
  switch (format) {
    case NC_FORMAT_64BIT_OFFSET:
      return NC_64BIT_OFFSET;
    case NC_FORMAT_64BIT_DATA:
      return NC_64BIT_DATA;
    case NC_FORMAT_NETCDF4:
      return NC_NETCDF4;
    case NC_FORMAT_NETCDF4_CLASSIC:
      return NC_NETCDF4 | NC_CLASSIC_MODEL;
    default:
      return 0;
  }
}

bool is_resampled(const Origin& origin) {
  return origin.kind != Origin::Kind::copy && origin.kind != Origin::Kind::converted_copy;
}

std::string blank_of(const Variable& variable) {
  const Attribute* fill = variable.attributes.find("_FillValue");
  const std::string usual = default_fill(variable.type).value().bytes;
  return fill != nullptr && fill->type == variable.type && fill->bytes.size() == usual.size()
             ? fill->bytes
             : usual;
}

}  // namespace

OutputDataset::OutputDataset(OutputFile& output, const OutputSchema& schema)
    : schema_(schema),
      name_(output.name()),
      path_(local_path(output.temporary_path())),
      what_("cannot write " + name_) {
  double bytes = 0;
  for (std::size_t i = 0; i < schema.variables.size(); ++i) {
    if (!is_resampled(schema.origins[i])) continue;
    const Variable* source = schema.origins[i].source;
    const hdf5::Storage* storage = source != nullptr ? schema.first().storage_of(*source) : nullptr;
    constexpr double best_compression = 1000;
    bytes += static_cast<double>(element_count(grid_of(i).shape, output.name())) *
             schema.variables[i].number_type()->bytes /
             (storage != nullptr && storage->chunking.is_compressed ? best_compression : 1);
  }
  output.require_room(bytes);
  try {
    int status = define(schema.first().format());
    for (const int larger : {NC_FORMAT_64BIT_OFFSET, NC_FORMAT_64BIT_DATA}) {
      if (status == NC_EVARSIZE) status = define(larger);
    }
    check(status, what_);
    Index offset = 0;
    for (const auto& input : schema.inputs) {
      for (std::size_t i = 0; i < schema.variables.size(); ++i) {
        if (is_resampled(schema.origins[i])) continue;
        const Variable& source = *schema.origins[i].source;
        if (input == schema.inputs.front() || source.lies_on(*schema.joined)) {
          copy(i, input->file, offset);
        } else {
          check_same_coordinate(source, input->file);
        }
      }
      offset += input->grid_of(input->sets[0]).shape[0];
      input->file->close();
    }
  } catch (...) {
    abandon();
    throw;
  }
}

int OutputDataset::define(int format) {
  abandon();
  const InputDataset& input = schema_.first();
  int root = 0;
  std::size_t buffer = classic_buffer_bytes;
  check(nc__create(path_.c_str(), NC_CLOBBER | mode_of(format), 0, &buffer, &root), what_);
  group_ids_ = {root};
  int old_mode = 0;
  if (!input.is_hdf5())
    check(nc_set_fill(root, NC_NOFILL, &old_mode), what_);  // All will be written.
  for (std::size_t i = 0; i < schema_.groups.size(); ++i) {
    const Group& group = schema_.groups[i];
    if (i > 0)
      check(nc_def_grp(group_ids_[group.parent], group.name.c_str(), &group_ids_.emplace_back()),
            what_);
    if (input.is_hdf5()) copy_types(input.id_of(i), group_ids_[i], type_ids_, what_);
    put_attributes(group.attributes, group_ids_[i], NC_GLOBAL, input.id_of(i), NC_GLOBAL);
  }
  std::vector<int> dimension_ids;
  for (const Dimension& dimension : schema_.dimensions) {
    const std::size_t length =
        dimension.is_unlimited ? NC_UNLIMITED : static_cast<std::size_t>(dimension.length);
    check(nc_def_dim(group_ids_[dimension.group], dimension.name.c_str(), length,
                     &dimension_ids.emplace_back()),
          what_);
  }
  variable_ids_.clear();
  for (std::size_t i = 0; i < schema_.variables.size(); ++i) define_variable(i, dimension_ids);
  return nc_enddef(root);
}

void OutputDataset::define_variable(std::size_t variable, const std::vector<int>& dimension_ids) {
  const Variable& own = schema_.variables[variable];
  const Variable* source = schema_.origins[variable].source;
  std::vector<int> dimensions;
  for (const std::size_t dimension : own.dimensions) dimensions.push_back(dimension_ids[dimension]);
  const int group = group_ids_[own.group];
  check(nc_def_var(
            group, own.name.c_str(), type_ids_.contains(own.type) ? type_ids_[own.type] : own.type,
            static_cast<int>(dimensions.size()), dimensions.data(), &variable_ids_.emplace_back()),
        what_ + ":" + own.name);
  if (schema_.first().is_hdf5()) define_storage(variable);
  put_attributes(own.attributes, group, variable_ids_.back(),
                 schema_.first().id_of(source != nullptr ? source->group : 0),
                 source != nullptr ? source->id : NC_GLOBAL);
}

void OutputDataset::define_storage(std::size_t variable) {
  const Variable& own = schema_.variables[variable];
  const Origin& origin = schema_.origins[variable];
  const int group = group_ids_[own.group];
  const int id = variable_ids_[variable];
  Chunking chunking =
      origin.source != nullptr ? schema_.first().storage_of(*origin.source)->chunking : Chunking{};
  if (is_resampled(origin)) {
    check(nc_def_var_fill(group, id, NC_NOFILL, nullptr), what_);  // All of it will be written.
    const bool is_unlimited = std::ranges::any_of(own.dimensions, [&](std::size_t dimension) {
      return schema_.dimensions[dimension].is_unlimited;
    });
    chunking.chunks =
        chunking.is_compressed || is_unlimited ? tiling_of(variable).extent() : Shape{};
    // Readers of maps take a level at a time, so a chunk is one level unless that would be tiny.
    const std::size_t axis = grid_of(variable).axis;
    if (!chunking.chunks.empty() && Grid{chunking.chunks, axis}.inner() >= 2048)
      chunking.chunks[axis] = 1;
  }
  if (chunking.chunks.empty()) return;
  for (std::size_t axis = 0; axis < own.dimensions.size(); ++axis) {
    const Dimension& dimension = schema_.dimensions[own.dimensions[axis]];
    if (!dimension.is_unlimited)
      chunking.chunks[axis] = std::clamp<Index>(dimension.length, 1, chunking.chunks[axis]);
  }
  check(nc_def_var_chunking(group, id, NC_CHUNKED,
                            Hyperslab(Box::whole(chunking.chunks)).count.data()),
        what_);
  if (!chunking.is_compressed || own.type > NC_UINT64) return;

  const int from = schema_.first().id_of(origin.source->group);
  int shuffles = 0;
  int deflates = 0;
  int level = 0;
  int has_checksum = 0;
  check(nc_inq_var_deflate(from, origin.source->id, &shuffles, &deflates, &level), what_);
  check(nc_inq_var_fletcher32(from, origin.source->id, &has_checksum), what_);
  if (has_checksum != 0) check(nc_def_var_fletcher32(group, id, 1), what_);
  // Any other compressor becomes the one that every reader has.
  if (deflates != 0 || has_checksum == 0)
    check(nc_def_var_deflate(group, id, shuffles, 1, std::max(level, 1)), what_);
}

void OutputDataset::put_attributes(const Attributes& attributes, int group, int variable,
                                   int from_group, int from_variable) {
  for (const Attribute& attribute : attributes.list) {
    const char* name = attribute.name.c_str();
    const auto one = default_fill(attribute.type);
    const int status =
        one ? nc_put_att(group, variable, name, attribute.type,
                         attribute.bytes.size() / one->bytes.size(), attribute.bytes.data())
            : nc_copy_att(from_group, from_variable, name, group, variable);
    // Some tools copy names that netCDF-C keeps for itself, such as _NCProperties, into classic
    // files.
    if (status != NC_ENAMEINUSE) check(status, fmt::format("{}: the attribute {}", what_, name));
  }
}

void OutputDataset::copy(std::size_t variable, const std::shared_ptr<const InputDataset>& from,
                         Index offset) {
  const Variable& own = schema_.variables[variable];
  const Origin& origin = schema_.origins[variable];
  const Variable& source = schema_.counterpart(*origin.source, *from);
  const Shape shape = from->shape_of(source.dimensions);
  const hdf5::Storage* storage = from->storage_of(source);
  if (storage != nullptr && storage->bytes == 0 && schema_.first().is_hdf5())
    return;  // It stays unwritten.
  element_count(shape, from->name_of(source));
  if (storage != nullptr) storage->check(shape, from->name_of(source));

  std::shared_ptr<Array> converted;
  if (origin.kind == Origin::Kind::converted_copy)
    converted = open_like(schema_.first(), *origin.source, from, source);
  std::size_t width = 0;
  int kind = 0;
  check(nc_inq_type(group_ids_[0], type_ids_.contains(own.type) ? type_ids_[own.type] : own.type,
                    nullptr, &width),
        what_);
  if (own.type > NC_STRING)
    check(nc_inq_user_type(from->id_of(0), own.type, nullptr, nullptr, nullptr, nullptr, &kind),
          what_);
  const std::string blank = own.type <= NC_UINT64 ? blank_of(own) : std::string(width, '\0');

  const auto elements =
      static_cast<Index>((std::size_t{8} << 20) / std::max<std::size_t>(width, 8));
  const Shape extent = storage != nullptr ? grow(storage->chunking.chunks, shape,
                                                 std::min(elements, storage->elements_at_once()))
                                          : grow({}, shape, elements);
  std::vector<double> buffer;
  for_each_tile(Box::whole(shape), extent, [&](const Box& box) {
    const auto size = static_cast<std::size_t>(box.size());
    buffer.resize((size * width / 8) + 1);
    Box to = box;
    if (offset > 0) to.start[*own.axis_of(*schema_.joined)] += offset;
    if (converted) {
      converted->read_box(box, Element::float64, buffer.data());
      converted->encoding().decode(std::span(buffer).first(size));
      return write(variable, to, std::span(buffer).first(size));
    }
    void* const elements_read = buffer.data();
    from->read(source, box, source.type, blank, elements_read);
    put(variable, to, elements_read);
    if (own.type == NC_STRING) nc_free_string(size, static_cast<char**>(elements_read));
    if (kind == NC_VLEN) nc_free_vlens(size, static_cast<nc_vlen_t*>(elements_read));
  });
}

void OutputDataset::check_same_coordinate(const Variable& variable,
                                          const std::shared_ptr<const InputDataset>& other) const {
  const InputDataset& first = schema_.first();
  if (!variable.number_type() ||
      (!first.is_coordinate(variable) && first.user_of(variable, "coordinates") == nullptr))
    return;
  const std::vector<double> expected =
      open_variable(schema_.inputs.front()->file, variable)->read_all();
  const std::shared_ptr<Array> array =
      open_like(first, variable, other, schema_.counterpart(variable, *other));
  const auto agree = [](double a, double b) {
    return a == b || std::abs(a - b) <= 1e-6 * std::abs(a) || (std::isnan(a) && std::isnan(b));
  };
  if (!std::ranges::equal(expected, array->read_all(), agree))
    throw FileError("{} and {} cannot be joined: their coordinate {} differs", first.name(),
                    other->name(), variable.name);
}

Grid OutputDataset::grid_of(std::size_t variable) const {
  const Variable& own = schema_.variables[variable];
  return {schema_.shape_of(own.dimensions), own.axis_of(schema_.dimension).value()};
}

Tiling OutputDataset::tiling_of(std::size_t variable) const {
  constexpr Index elements_in_all = Index{8} << 20;
  const Grid grid = grid_of(variable);
  return {grid,
          {},
          std::min(grid.elements_at_once(),
                   elements_in_all / std::ranges::count_if(schema_.origins, is_resampled))};
}

void OutputDataset::write(std::size_t variable, const Box& box, std::span<double> values) {
  const Variable& own = schema_.variables[variable];
  Notes unheard;
  const Encoding encoding = Schema::encoding_of(own, own.name, unheard);
  stored_.resize(values.size() * static_cast<std::size_t>(encoding.type.bytes));
  encoding.encode(values);
  store(values, encoding.type, blank_of(own), stored_.data());
  if (!put_deflated(variable, box)) put(variable, box, stored_.data());
}

bool OutputDataset::put_deflated(std::size_t variable, const Box& box) {
  const Variable& own = schema_.variables[variable];
  const Origin& origin = schema_.origins[variable];
  const hdf5::Storage* storage = origin.kind == Origin::Kind::results && origin.source != nullptr
                                     ? schema_.first().storage_of(*origin.source)
                                     : nullptr;
  // netCDF-C stores a variable that has a dimension's name under another.
  if (storage == nullptr || !storage->chunking.is_compressed ||
      std::ranges::count(schema_.dimensions, own.name, &Dimension::name) > 0)
    return false;
  const std::optional<hdf5::File> file = hdf5::File::find_open(path_, name_);
  return file && hdf5::deflate_chunks(file->dataset(schema_.path_of(own)),
                                      schema_.shape_of(own.dimensions), box, stored_.data());
}

void OutputDataset::put(std::size_t variable, const Box& box, const void* elements) {
  const auto [start, count] = Hyperslab(box);
  check(nc_put_vara(group_ids_[schema_.variables[variable].group], variable_ids_[variable],
                    start.data(), count.data(), elements),
        what_);
}

void OutputDataset::close() { check(nc_close(std::exchange(group_ids_, {}).front()), what_); }

void OutputDataset::abandon() {
  // Not nc_abort(), which removes a new file, and so the permissions that it was given.
  if (!group_ids_.empty()) nc_close(std::exchange(group_ids_, {}).front());
}

}  // namespace holdform::io::netcdf
