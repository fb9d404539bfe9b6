// NumPy's .npy: one array, which is y.

#include "host/io/array/npy.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "host/io/array/npy_header.hpp"
#include "host/io/error.hpp"
#include "host/io/formats/format.hpp"
#include "host/io/limits.hpp"
#include "host/io/output/array_writer.hpp"

namespace holdform::io {
namespace {

CurveArrays read_npy_arrays(InputFile file, const InputOptions& options, CurveArrays arrays) {
  if (!options.x.empty() || !options.y.empty()) {
    throw UsageError("{} is an array of y, with no columns for --x and --y; give x with --x-file",
                     file.name());
  }
  for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
    if (!options.extras[kind].column.empty())
      throw UsageError("{0} has no column for {1}; give {1}-file", file.name(), extra_flag(kind));
  }
  if (!arrays.x) throw UsageError("{} holds y; give x with --x-file or --x-values", file.name());
  arrays.y = {open_npy(std::move(file).seekable())};
  return arrays;
}

Values read_npy_values(InputFile file, const ValueRequest& /*request*/) {
  return {open_npy(std::move(file).seekable()), {}};
}

/// "0,1,2", for the columns of an array.
std::string column_numbers(const Array& array) {
  if (array.shape().size() != 2 || array.size() > limits::grid_values) {
    throw FileError("{} has the shape {}, but a grid has two axes and at most {} values",
                    array.name(), describe_shape(array.shape()), limits::grid_values);
  }
  std::string numbers = "0";
  for (Index i = 1; i < array.shape()[1] && array.size() > 0; ++i) numbers += fmt::format(",{}", i);
  return numbers;
}

void prepare_npy_grid(InputFile file, InputOptions& options) {
  if (options.x_values.empty())
    options.x_values = column_numbers(*open_npy(std::move(file).seekable()));
}

class NpySampleWriter final : public SampleWriter {
 public:
  NpySampleWriter(OutputFile& file, const Metadata& metadata, const SamplePlan& plan)
      : metadata_(metadata),
        values_(ArrayWriter::npy(file, metadata.for_each_y(metadata.shape_of_results(plan.count)),
                                 is_narrow(metadata, plan))) {}

  [[nodiscard]] bool needs_points() const override { return false; }
  void write(const SampleBlock& block) override { values_.write(block, metadata_); }

 private:
  const Metadata& metadata_;
  ArrayWriter values_;
};

/// (curves, knots, 4): x, y, slope and degree, then NaN where a curve has fewer knots.
class NpyKnotWriter final : public KnotWriter {
 public:
  NpyKnotWriter(OutputFile& file, const Metadata& metadata, const KnotPlan& plan)
      : row_(plan.capacity * fields),
        knots_(ArrayWriter::npy(file, metadata.shape_with({plan.capacity, fields}), false)) {}

  void write(const Names& names, const Splines& splines) override {
    const Index rows_at_once = std::max<Index>((Index{1} << 16) / std::max<Index>(row_, 1), 1);
    for (Index first = 0; first < splines.size(); first += rows_at_once) {
      const Index rows = std::min(rows_at_once, splines.size() - first);
      block_.assign(static_cast<std::size_t>(rows * row_),
                    std::numeric_limits<double>::quiet_NaN());
      for (Index row = 0; row < rows; ++row)
        fill(splines, first + row, block_.data() + (row * row_));
      knots_.write((names.first + first) * row_, block_);
    }
  }

 private:
  static constexpr Index fields = 4;

  static void fill(const Splines& splines, Index curve, double* out) {
    const auto [begin, end] = knots_of(splines, curve);
    for (std::size_t j = begin; j < end; ++j) {
      *out++ = splines.x[j];
      *out++ = splines.y[j];
      *out++ = splines.slopes[j];
      *out++ = splines.degrees[j];
    }
  }

  Index row_;
  ArrayWriter knots_;
  std::vector<double> block_;
};

void write_npy_grid(OutputFile& file, const Metadata& metadata, const Surface& surface,
                    bool /*is_long*/) {
  const std::array<Index, 2> shape{std::ssize(surface.y), std::ssize(surface.x)};
  ArrayWriter::npy(file, shape, metadata.is_float32).write(0, surface.z);
}

}  // namespace

Format npy_format() {
  return {.name = ".npy",
          .detect = by_signature({npy_signature}),
          .read_arrays = read_npy_arrays,
          .read_values = read_npy_values,
          .prepare_grid = prepare_npy_grid,
          .extensions = {".npy"},
          .write_samples = make_writer<NpySampleWriter>,
          .write_knots = make_writer<NpyKnotWriter>,
          .write_grid = write_npy_grid};
}

}  // namespace holdform::io
