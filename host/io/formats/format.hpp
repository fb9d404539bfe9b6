// What a file format can do. Each has a file in this folder, and a row in table.cpp.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "holdform/surface.hpp"
#include "host/io/array/contents.hpp"
#include "host/io/batch.hpp"
#include "host/io/input_file.hpp"
#include "host/io/input_options.hpp"
#include "host/io/output/knot_writer.hpp"
#include "host/io/output/output_file.hpp"
#include "host/io/output/sample_writer.hpp"
#include "host/io/saved/options.hpp"

namespace holdform::io {

class CurveStore;

struct KnotPlan {
  Index capacity = 0;  ///< The most knots that a curve can get.
  std::vector<RecordedOption> options{};
  std::string version{};  ///< Of holdform.
  Scales scales{};
};

/// Adds a file's rows to `store`. Returns the names of its columns and the kind of its x.
using ReadTable = Metadata (*)(InputFile, const InputOptions&, CurveStore& store, Notes&);

/// Completes `given`, which holds the arrays that --x-file and the like name.
using ReadArrays = CurveArrays (*)(InputFile, const InputOptions&, CurveArrays given);

/// For a file that names its dimensions and units. `earlier` is null for the first input. A later
/// one must give the same y, and is converted to the same units.
using ReadVariables = Contents (*)(InputFile, const InputOptions&, const CurveArrays& given,
                                   const Metadata* earlier, Notes&);

using ReadValues = Values (*)(InputFile, const ValueRequest&);

/// Changes the options so that each line of the file's grid is read as a curve.
using PrepareGrid = void (*)(InputFile, InputOptions&);

using WriteSamples = std::unique_ptr<SampleWriter> (*)(OutputFile&, const Metadata&,
                                                       const SamplePlan&);
using WriteKnots = std::unique_ptr<KnotWriter> (*)(OutputFile&, const Metadata&, const KnotPlan&);

/// `is_long` says that the input was a list of x, y and z.
using WriteGrid = void (*)(OutputFile&, const Metadata&, const Surface&, bool is_long);

/// The text that a caller may write to a file by itself, as for a report.
enum class TextKind : std::uint8_t { none, csv, json };

/// Whatever is left unset is refused, with a message that names the formats that have it.
struct Format {
  std::string_view name;  ///< Completes "data.bin is ...".

  std::function<bool(InputFile&)> detect{};
  bool needs_regular_file = false;  ///< Its library opens the file by name.
  ReadTable read_table = nullptr;   ///< A format has at most one of these three.
  ReadArrays read_arrays = nullptr;
  ReadVariables read_variables = nullptr;
  ReadValues read_values = nullptr;
  PrepareGrid prepare_grid = nullptr;
  bool holds_saved_fits = false;

  std::vector<std::string_view> extensions{};  ///< In lower case. Messages give the first.
  WriteSamples write_samples = nullptr;
  bool continues_input = false;  ///< Results take the place of the curves in a copy of the input.
  WriteKnots write_knots = nullptr;
  WriteGrid write_grid = nullptr;
  TextKind text = TextKind::none;
};

/// Detects a file that begins with any of these.
std::function<bool(InputFile&)> by_signature(std::vector<std::string_view> signatures);

/// Makes a WriteSamples or a WriteKnots of a class with that constructor.
template <class Writer, class Base, class Plan>
std::unique_ptr<Base> make_writer(OutputFile& file, const Metadata& metadata, const Plan& plan) {
  return std::make_unique<Writer>(file, metadata, plan);
}

Format csv_format();
Format fixed_width_format();
Format hdf5_format();
Format las_format();
Format netcdf_format();
Format npy_format();
Format seabird_format();

}  // namespace holdform::io
