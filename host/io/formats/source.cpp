#include "host/io/formats/source.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/fill_finder.hpp"
#include "host/io/formats/table.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/curve_store.hpp"
#include "host/io/text/number.hpp"
#include "host/io/text/value_list.hpp"

namespace holdform::io {
namespace {

void check_no_dimensions(const InputOptions& options, std::string_view file) {
  if (!options.dimension.empty() || options.formula) {
    throw UsageError("--dim and --formula go with NetCDF, which {} is not; an array takes --axis",
                     file);
  }
}

void check_text_options(const InputOptions& options, std::string_view file) {
  check_no_dimensions(options, file);
  if (options.axis) throw UsageError("--axis goes with .npy and HDF5, and {} is text", file);
  if (!options.x_file.empty() || !options.offsets_file.empty()) {
    throw UsageError("--x-file and --offsets-file go with .npy and HDF5 input, and {} is text",
                     file);
  }
  for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
    if ((options.wide ? options.extras[kind].column : options.extras[kind].file).empty()) continue;
    throw UsageError("a long table has its {0} in a column, --{0}, and a wide one in --{0}-file",
                     extra_name(kind));
  }
  if (!options.x_values.empty() && !options.wide) {
    throw UsageError("--x-values goes with --wide, where each row of {} is a curve", file);
  }
}

void check_array_options(const InputOptions& options, std::string_view file) {
  if (options.curve) throw UsageError("--curve names columns, and {} is an array", file);
  if (!options.offsets_file.empty() && options.paths.size() > 1) {
    throw UsageError("--offsets-file goes with one input, not {}", options.paths.size());
  }
}

/// Tables are joined column by column, so other names would mean other quantities.
void check_alike(const Metadata& first, const Metadata& other, std::string_view first_file,
                 std::string_view other_file) {
  const auto columns = [](const Metadata& metadata) {
    std::vector<std::string> names = metadata.key_names;
    names.push_back(metadata.x_name);
    names.insert(names.end(), metadata.y_names.begin(), metadata.y_names.end());
    return names;
  };
  if (!std::ranges::equal(columns(first), columns(other), {}, fold, fold)) {
    throw FileError("{} gives the columns {}, but {} gives {}; run them apart", first_file,
                    excerpts(columns(first)), other_file, excerpts(columns(other)));
  }
  if (first.axis.scale != other.axis.scale) {
    throw FileError("{} and {} have different kinds of x, such as numbers and dates", first_file,
                    other_file);
  }
}

Values given_x(const InputOptions& options) {
  if (!options.x_file.empty()) return open_values(options.x_file, {"x", options.text});
  if (options.x_values.empty()) return {};
  ValueList list = parse_value_list("--x-values", options.x_values, options.text.date_order);
  return {std::make_shared<MemoryArray>("--x-values", std::move(list.values)), list.axis};
}

/// Null if `path` is empty.
std::shared_ptr<Array> given_numbers(const std::string& path, const std::string& dataset,
                                     const TextOptions& text) {
  return path.empty() ? nullptr : open_values(path, {dataset, text, Axis{}}).array;
}

/// A column of numbers that is the key only by its place may well be x.
void note_lone_points(const CurveArrays& arrays, const Metadata& metadata, Notes& notes) {
  const Index curves = arrays.offsets->size() - 1;
  if (curves < 2 || arrays.x->size() >= 2 * curves) return;
  Names names;
  read_names(arrays.names, 0, 1, names);
  if (!could_be_number(names[0])) return;
  notes.push_back(fmt::format(
      "with {} as the key, most curves have one point; for one curve, give --x, --y and --curve ''",
      excerpts(metadata.key_names)));
}

/// Looks at all of a small array, and at parts of a large one.
void note_fills(const Array& array, Notes& notes) {
  constexpr Index parts = 64;
  constexpr Index length = 4096;
  // Parts that lay apart would each cost a chunk.
  const Index step = std::max(length, array.chunking().chunks.empty() ? array.size() / parts : 0);
  FillFinder finder;
  std::vector<double> values;
  for (Index first = 0; first < std::min(array.size(), parts * step); first += step) {
    values.resize(static_cast<std::size_t>(std::min(length, array.size() - first)));
    try {
      array.read(first, values);
    } catch (const FileError&) {
      break;  // It is for the batch that needs these values to report.
    }
    for (const double value : values) finder.add(value);
  }
  array.release();
  finder.add_notes(array.name(), notes, array.encoding().is_float32());
}

void open_extra_files(const InputOptions& options, CurveArrays& arrays) {
  for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
    if (options.extras[kind].file.empty()) continue;
    arrays.extras[kind] = given_numbers(options.extras[kind].file, extra_name(kind), options.text);
    for (const std::string& word : options.missing) {
      if (const auto number = parse_number(word))
        arrays.extras[kind]->encoding().add_missing(std::vector{*number});
    }
  }
}

Grid grid_of(const Array& y, Index axis) {
  const Index rank = std::ssize(y.shape());
  if (axis < -rank || axis >= rank) {
    throw UsageError("--axis is {}, but {} has the shape {}", axis, y.name(),
                     describe_shape(y.shape()));
  }
  return {y.shape(), static_cast<std::size_t>(axis < 0 ? axis + rank : axis)};
}

std::unique_ptr<Curves> curves_along(const Grid& grid, CurveArrays arrays) {
  if (grid.axis + 1 == grid.shape.size() || arrays.offsets) return row_curves(std::move(arrays));
  const Index memory = memory_for_each(std::ssize(arrays.y) + 1 + arrays.extra_count());
  CurveFields fields{grid, broadcast(arrays.x, grid, memory)};
  for (const auto& y : arrays.y) fields.y.push_back(broadcast(y, grid, memory));
  for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
    if (arrays.extras[kind]) fields.extras[kind] = broadcast(arrays.extras[kind], grid, memory);
  }
  return grid_curves(std::move(fields), arrays.y.front()->name());
}

/// For a format whose axes have no names.
Contents contents_of(CurveArrays arrays, const InputOptions& options, Notes& notes) {
  const Array& first = *arrays.y.front();
  if (first.shape().empty()) throw FileError("{} is a single number, not an array", first.name());
  Contents contents;
  Metadata& metadata = contents.metadata;
  if (!options.x.empty()) metadata.x_name = clean_name(options.x);
  if (!options.y.empty()) metadata.y_names = {clean_name(options.y)};
  if (arrays.y.size() > 1) {
    if (options.y_count == YCount::one) throw UsageError("this job takes one --y, not several");
    metadata.y_names = split(metadata.y_name(), ',');
  }
  metadata.has_float32_x = arrays.x->encoding().is_float32();
  metadata.is_float32 = true;
  for (const auto& y : arrays.y) {
    if (y->shape() != first.shape()) {
      throw FileError("{} has the shape {}, but {} has {}", first.name(),
                      describe_shape(first.shape()), y->name(), describe_shape(y->shape()));
    }
    y->encoding().add_missing(options.missing_numbers);
    metadata.is_float32 = metadata.is_float32 && y->encoding().is_float32();
    notes.insert(notes.end(), y->notes().begin(), y->notes().end());
    note_fills(*y, notes);
  }
  if (arrays.x->encoding().missing.empty())
    arrays.x->encoding().add_missing(options.missing_numbers);
  notes.insert(notes.end(), arrays.x->notes().begin(), arrays.x->notes().end());
  note_fills(*arrays.x, notes);

  const Grid grid = grid_of(first, options.axis.value_or(arrays.axis.value_or(-1)));
  const bool is_ragged = arrays.offsets != nullptr;
  contents.parts.push_back({curves_along(grid, std::move(arrays))});
  set_shape(metadata, grid);
  if (is_ragged) metadata.shape = {contents.parts.front().curves->size()};
  return contents;
}

}  // namespace

struct Source::Input {
  InputFile file;
  const Format* format;

  [[nodiscard]] bool is_table() const { return format->read_table != nullptr; }
};

/// Opens the inputs in turn, and keeps count of the bytes read.
class Source::Opener {
 public:
  explicit Opener(const InputOptions& options) : options_(options) {
    for (const std::string& path : options.paths) {
      struct stat status{};
      if (path == "-" || ::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
        total_ = 0;
        break;
      }
      total_ += status.st_size;
    }
  }

  std::optional<Input> next() {
    if (opened_ == options_.paths.size()) return std::nullopt;
    InputFile file(options_.paths[opened_++], [this](std::int64_t count) {
      done_ += count;
      if (options_.on_progress) options_.on_progress(done_, total_);
    });
    const Format& format = input_format(file);
    Input input{std::move(file), &format};
    if (opened_ == 1) is_table_ = input.is_table();
    if (is_table_ != input.is_table()) {
      throw UsageError("{} and {} cannot go together: one is text, and the other an array",
                       options_.paths.front(), input.file.name());
    }
    return input;
  }

 private:
  const InputOptions& options_;
  std::size_t opened_ = 0;
  bool is_table_ = false;
  std::int64_t done_ = 0;
  std::int64_t total_ = 0;
};

Source::Source(const InputOptions& options, RowOrder order) : order_(order) {
  Opener opener(options);
  auto first = opener.next();
  if (!first) throw UsageError("no input is given");
  const bool is_table = first->is_table();
  if (is_table) {
    open_tables(std::move(*first), opener, options);
  } else {
    open_arrays(std::move(*first), opener, options);
  }
  std::ranges::stable_sort(parts_, {}, &Part::first_y);
  for (const Part& part : parts_) {
    firsts_.push_back(firsts_.back() + part.curves->size());
    metadata_.points += part.curves->points_before(part.curves->size());
    metadata_.longest = std::max(metadata_.longest, part.curves->longest());
  }
  metadata_.curves = firsts_.back();
  if (is_table || parts_.size() > 1) {
    metadata_.shape = {metadata_.curves};
    metadata_.axes_after = 0;
  }
  if (metadata_.shape.empty() && !metadata_.is_named) metadata_.key_names.clear();
}

void Source::open_tables(Input first, Opener& opener, const InputOptions& options) {
  const std::string first_name = first.file.name();
  check_text_options(options, first_name);
  CurveStore store(!options.wide);
  const auto read = [&](Input input) {
    return input.format->read_table(std::move(input.file), options, store, notes_);
  };
  metadata_ = read(std::move(first));
  while (auto input = opener.next()) {
    const std::string name = input->file.name();
    check_alike(metadata_, read(std::move(*input)), first_name, name);
  }
  metadata_.longest_name = store.longest_name();
  CurveArrays arrays = std::move(store).finish(notes_);
  if (!options.curve) note_lone_points(arrays, metadata_, notes_);
  open_extra_files(options, arrays);
  parts_.push_back({row_curves(std::move(arrays))});
}

void Source::open_arrays(Input first, Opener& opener, InputOptions options) {
  const std::string first_name = first.file.name();
  check_array_options(options, first_name);
  for (const std::string& word : options.missing) {
    const auto number = parse_number(word);
    if (!number)
      throw UsageError("--missing {} is not a number, and the input is an array", excerpt(word));
    options.missing_numbers.push_back(*number);
  }
  const Values x = given_x(options);
  CurveArrays given{.x = x.array};
  if (given.x) given.x->encoding().add_missing(options.missing_numbers);
  open_extra_files(options, given);
  given.offsets = given_numbers(options.offsets_file, "offsets", options.text);
  for (std::optional input = std::move(first); input; input = opener.next()) {
    const std::string name = input->file.name();
    const Format& format = *input->format;
    if (format.read_variables != nullptr) {
      add(format.read_variables(std::move(input->file), options, given,
                                parts_.empty() ? nullptr : &metadata_, notes_),
          name, first_name);
    } else {
      check_no_dimensions(options, name);
      add(contents_of(format.read_arrays(std::move(input->file), options, given), options, notes_),
          name, first_name);
    }
  }
  if (given.x) metadata_.axis = x.axis;
}

void Source::add(Contents contents, std::string_view name, std::string_view first_name) {
  Metadata& other = contents.metadata;
  if (!other.is_named) other.key_names = {"curve"};
  if (parts_.empty()) {
    metadata_ = std::move(other);
  } else {
    for (const auto names : {&Metadata::key_names, &Metadata::y_names}) {
      if ((metadata_.*names).size() == (other.*names).size() &&
          metadata_.is_named == other.is_named)
        continue;
      throw FileError("{} gives {}, but {} gives {}; run them apart", first_name,
                      excerpts(metadata_.*names), name, excerpts(other.*names));
    }
    metadata_.is_float32 = metadata_.is_float32 && other.is_float32;
    metadata_.has_float32_x = metadata_.has_float32_x && other.has_float32_x;
    metadata_.longest_name = std::max(metadata_.longest_name, other.longest_name);
    auto& range = metadata_.x_range;
    if (range && other.x_range) {
      range = {std::min(range->first, other.x_range->first),
               std::max(range->second, other.x_range->second)};
    } else {
      range.reset();
    }
    auto& selections = metadata_.selections;
    selections.insert(selections.end(), other.selections.begin(), other.selections.end());
  }
  ++metadata_.inputs;
  for (Part& part : contents.parts) parts_.push_back(std::move(part));
}

Index Source::points_before(Index curve) const {
  Index points = 0;
  for (std::size_t i = 0; i < parts_.size() && firsts_[i] < curve; ++i) {
    points += parts_[i].curves->points_before(std::min(curve, firsts_[i + 1]) - firsts_[i]);
  }
  return points;
}

CurveRange Source::share(int part, int parts) const {
  const auto boundary = [&](int place) {
    if (place == parts) return metadata_.curves;
    const Index total = points_before(metadata_.curves);
    const Index target = (total / parts * place) + (total % parts * place / parts);
    Index low = 0;
    for (Index high = metadata_.curves; low < high;) {
      const Index middle = low + ((high - low) / 2);
      if (points_before(middle) < target) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  };
  return {boundary(part), boundary(part + 1)};
}

bool Source::read(CurveRange& range, Budget budget, Batch& batch) {
  if (range.empty()) return false;
  const auto first = std::ranges::upper_bound(firsts_, range.begin) - 1;
  const Part& part = parts_[static_cast<std::size_t>(first - firsts_.begin())];
  if (last_read_ != nullptr && last_read_ != part.curves.get()) last_read_->release();
  last_read_ = part.curves.get();
  part.curves->read(range.begin - *first, range.end - range.begin, budget, batch);

  const auto first_alike = std::ranges::lower_bound(parts_, part.first_y, {}, &Part::first_y);
  batch.names.first = range.begin - firsts_[static_cast<std::size_t>(first_alike - parts_.begin())];
  batch.layout.first_y = part.first_y;
  range.begin += batch.size();
  batch.has_float32_x = metadata_.has_float32_x;
  batch.has_float32_y = metadata_.is_float32;
  batch.is_sorted = false;
  batch.disorder = {};
  if (!batch.layout.is_level_major && order_ == RowOrder::sorted) sort_by_x(batch);
  return true;
}

}  // namespace holdform::io
