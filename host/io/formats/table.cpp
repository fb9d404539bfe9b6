#include "host/io/formats/table.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "host/io/error.hpp"
#include "host/io/strings.hpp"

namespace holdform::io {
namespace {

using namespace std::string_view_literals;

/// The first row that matches is taken, and CSV if none does.
const std::vector<Format>& formats() {
  static const std::vector<Format> table{
      csv_format(),
      npy_format(),
      netcdf_format(),
      hdf5_format(),
      {.name = "JSON", .extensions = {".json"}, .text = TextKind::json},

      // These are known only so as to be refused, and not taken for CSV.
      {.name = "a zip archive, such as .xlsx or .npz",
       .detect = by_signature({"PK\3\4"}),
       .extensions = {".zip", ".xlsx", ".npz"}},
      {.name = "an Excel workbook",
       .detect = by_signature({"\xD0\xCF\x11\xE0"}),
       .extensions = {".xls"}},
      {.name = "a Parquet file", .detect = by_signature({"PAR1\x15"}), .extensions = {".parquet"}},
      {.name = "compressed with xz",
       .detect = by_signature({"\xFD\x37zXZ\0"sv}),
       .extensions = {".xz"}},
      {.name = "compressed with bzip2",
       .detect = by_signature({"BZh91AY"}),
       .extensions = {".bz2"}},
      {.name = "compressed with zstd",
       .detect = by_signature({"\x28\xB5\x2F\xFD"}),
       .extensions = {".zst"}},
      {.name = "a gzipped array", .extensions = {".npy.gz", ".h5.gz"}},
      {.name = "a MATLAB file", .extensions = {".mat"}},
      {.name = "separated by tabs", .extensions = {".tsv"}},

      // Text with a header of its own kind. No binary file gets this far.
      seabird_format(),
      las_format(),
      fixed_width_format(),
  };
  return table;
}

const Format& first_or_csv(const std::function<bool(const Format&)>& matches) {
  const auto found = std::ranges::find_if(formats(), matches);
  return found != formats().end() ? *found : formats().front();
}

const Format& format_named_by(std::string_view path) {
  const std::string name = lower_case(path);
  return first_or_csv([&](const Format& format) {
    return std::ranges::any_of(format.extensions,
                               [&](std::string_view ending) { return name.ends_with(ending); });
  });
}

bool has_reader(const Format& format) {
  return format.read_table != nullptr || format.read_arrays != nullptr ||
         format.read_variables != nullptr;
}

/// Lists and grids in text are never more than delimited, whatever they look like.
const Format& plain_input_format(InputFile& file) {
  const Format& format = input_format(file);
  return format.read_table != nullptr ? formats().front() : format;
}

// `can` is a predicate, or the member that a format must have set.
template <class Can>
std::vector<std::string> names_with(Can can) {
  std::vector<std::string> names;
  for (const Format& format : formats()) {
    if (std::invoke(can, format)) names.emplace_back(format.name);
  }
  return names;
}

template <class Can>
std::vector<std::string> extensions_with(Can can) {
  std::vector<std::string> extensions;
  for (const Format& format : formats()) {
    if (!std::invoke(can, format)) continue;
    extensions.emplace_back(format.extensions.front());
    if (format.text != TextKind::none) extensions.push_back(extensions.back() + ".gz");
  }
  return extensions;
}

/// "a, b or c"
std::string join_words(const std::vector<std::string>& words, std::string_view conjunction) {
  std::string text = words.front();
  for (std::size_t i = 1; i < words.size(); ++i)
    text += (i + 1 < words.size() ? ", " : fmt::format(" {} ", conjunction)) + words[i];
  return text;
}

/// The format that a path names, which must have this writer.
template <class Writer>
const Format& output_format(std::string_view path, Writer Format::* writer) {
  const Format& format = format_named_by(path);
  if (format.*writer == nullptr) {
    throw UsageError("cannot write {}: the formats are {}", path,
                     join_words(extensions_with(writer), "and"));
  }
  return format;
}

}  // namespace

std::function<bool(InputFile&)> by_signature(std::vector<std::string_view> signatures) {
  return [known = std::move(signatures)](InputFile& file) {
    return std::ranges::any_of(
        known, [&](std::string_view bytes) { return file.peek(bytes.size()) == bytes; });
  };
}

const Format& input_format(InputFile& file) {
  const Format& format =
      first_or_csv([&](const Format& row) { return row.detect && row.detect(file); });
  if (!has_reader(format)) {
    std::vector<std::string> readable = names_with(has_reader);
    readable.emplace_back("gzip");
    throw FileError("{} is {}; holdform reads {}", file.name(), format.name,
                    join_words(readable, "and"));
  }
  if (format.needs_regular_file && !file.is_regular()) {
    throw FileError("{}: {} must be a plain file, not a pipe or a gzip file", file.name(),
                    format.name);
  }
  return format;
}

Values open_values(const std::string& path, const ValueRequest& request) {
  InputFile file(path);
  const Format& format = plain_input_format(file);
  if (format.read_values == nullptr) {
    throw FileError("{} is {}, but a list of values is {}", file.name(), format.name,
                    join_words(names_with(&Format::read_values), "or"));
  }
  return format.read_values(std::move(file), request);
}

void prepare_grid(InputOptions& options) {
  InputFile file(options.paths.front());
  const Format& format = plain_input_format(file);
  if (format.prepare_grid == nullptr) {
    throw FileError("{} is {}, but a grid is {}", file.name(), format.name,
                    join_words(names_with(&Format::prepare_grid), "or"));
  }
  format.prepare_grid(std::move(file), options);
}

const Format& sample_format(std::string_view path) {
  return output_format(path, &Format::write_samples);
}

WriteKnots knot_writer_for(std::string_view path) {
  return output_format(path, &Format::write_knots).write_knots;
}

WriteGrid grid_writer_for(std::string_view path) {
  const Format& format = output_format(path, &Format::write_samples);
  if (format.write_grid == nullptr) {
    throw UsageError("refine writes {}, and {} is {}",
                     join_words(names_with(&Format::write_grid), "or"), path, format.name);
  }
  return format.write_grid;
}

TextKind text_kind_of(std::string_view path) {
  const TextKind kind = format_named_by(path).text;
  return kind != TextKind::none ? kind : output_format(path, &Format::write_samples).text;
}

void require_csv(std::string_view path, std::string_view option) {
  if (output_format(path, &Format::write_samples).text != TextKind::csv)
    throw UsageError("{} writes CSV, and {} names another format", option, path);
}

std::string sample_extensions() {
  return join_words(extensions_with(&Format::write_samples), "or");
}

}  // namespace holdform::io
