// Delimited text, which is read in any dialect and written as CSV.

#include <fmt/core.h>

#include <array>
#include <utility>

#include "host/io/formats/format.hpp"
#include "host/io/output/csv_writer.hpp"
#include "host/io/text/date.hpp"
#include "host/io/text/preview.hpp"
#include "host/io/text/table.hpp"
#include "host/io/text/value_list.hpp"

namespace holdform::io {
namespace {

Metadata read_csv_table(InputFile file, const InputOptions& options, CurveStore& store,
                        Notes& notes) {
  return read_table(std::move(file).stream(), options, store, notes);
}

Values read_csv_values(InputFile file, const ValueRequest& request) {
  std::string name = file.name();
  ValueList list = read_value_list(std::move(file).stream(), request.text, request.wanted,
                                   {request.key_names, request.variable});
  return {std::make_shared<MemoryArray>(std::move(name), std::move(list.values)), list.axis,
          std::move(list.dates), std::move(list.keys), std::move(list.notes)};
}

/// Whether a table begins with three names, such as x,y,z.
bool seems_long(InputStream stream, const TextOptions& text) {
  for (const Row& row : read_preview(stream, text.separator).rows) {
    if (!row.is_comment()) return row.width() == 3 && row.count(Cell::text) == 3;
  }
  return false;
}

void prepare_csv_grid(InputFile file, InputOptions& options) {
  options.wide = options.wide && !seems_long(std::move(file).stream(), options.text);
}

std::vector<std::string> sample_columns(const Metadata& metadata, const SamplePlan& plan) {
  std::vector<std::string> names = metadata.y_names;
  names.insert(plan.points_are_y ? names.end() : names.begin(), metadata.x_name);
  return names;
}

class CsvSampleWriter final : public SampleWriter {
 public:
  CsvSampleWriter(OutputFile& file, const Metadata& metadata, const SamplePlan& plan)
      : plan_(plan),
        x_scale_(metadata.axis.scale),
        csv_(file, metadata, sample_columns(metadata, plan)) {}

  void write(const SampleBlock& block) override {
    std::vector<Slab<const double>> columns;
    for (Index y = 0; y < block.layout.variables; ++y) columns.push_back(block.values_of(y));
    const Slab<const double> own_points = block.own_points();
    const bool is_ragged = !block.offsets.empty();
    const std::span<const std::string> dates = is_ragged ? block.dates : plan_.dates;
    for (Index curve = 0; curve < block.curves(); ++curve) {
      bool has_results = false;
      for (Index y = 0; y < block.layout.variables; ++y)
        has_results |= block.status_of(y)[curve].ok();
      if (!has_results) continue;
      csv_.begin_curve(block.names[curve]);
      const auto [row, begin, end] = block.place_of(curve);
      for (Index j = begin; j < end; ++j) {
        csv_.begin_row();
        if (!dates.empty() && !dates[j].empty()) {
          csv_.text(dates[j]);
        } else {
          csv_.number(plan_.shares_points() ? plan_.shared_points[j] : own_points(row, j),
                      plan_.points_are_y ? Scale::number : x_scale_);
        }
        for (const auto& column : columns)
          csv_.number(column(row, j), plan_.points_are_y ? x_scale_ : Scale::number);
        csv_.end_row();
      }
    }
  }

  void finish() override { csv_.flush(); }

 private:
  SamplePlan plan_;
  Scale x_scale_;
  CsvWriter csv_;
};

/// A slope on a log scale must not pass for dy/dx.
std::string slope_heading(const Scales& scales) {
  if (scales.log_x) return scales.log_y ? "log_log_slope" : "log_x_slope";
  return scales.log_y ? "log_y_slope" : "slope";
}

class CsvKnotWriter final : public KnotWriter {
 public:
  CsvKnotWriter(OutputFile& file, const Metadata& metadata, const KnotPlan& plan)
      : x_scale_(metadata.axis.scale),
        csv_(file, metadata,
             std::array<std::string, 4>{metadata.x_name, metadata.y_name(),
                                        slope_heading(plan.scales), "degree"}) {}

  void write(const Names& names, const Splines& splines) override {
    for (Index curve = 0; curve < splines.size(); ++curve) {
      csv_.begin_curve(names[curve]);
      const auto [begin, end] = knots_of(splines, curve);
      for (std::size_t j = begin; j < end; ++j) {
        csv_.begin_row();
        csv_.number(splines.x[j], x_scale_);
        csv_.number(splines.y[j]);
        csv_.number(splines.slopes[j]);
        csv_.text(splines.degrees[j] == 0 ? "" : std::to_string(splines.degrees[j]));
        csv_.end_row();
      }
    }
  }

  void finish() override { csv_.flush(); }

 private:
  Scale x_scale_;
  CsvWriter csv_;
};

void write_wide_grid(OutputFile& file, const Metadata& metadata, const Surface& surface) {
  const std::string& corner = metadata.key_names.front();
  std::vector<std::string> header{corner == "curve" ? "y" : corner};
  for (const double x : surface.x) {
    const bool is_date = metadata.axis.scale != Scale::number;
    header.push_back(is_date ? format_date_time({x, metadata.axis.scale}) : fmt::format("{}", x));
  }
  CsvWriter writer(file, {}, header);
  for (Index row = 0; row < std::ssize(surface.y); ++row) {
    writer.number(surface.y[row]);
    for (Index column = 0; column < std::ssize(surface.x); ++column)
      writer.number(surface.at(row, column));
    writer.end_row();
  }
  writer.flush();
}

void write_long_grid(OutputFile& file, const Metadata& metadata, const Surface& surface) {
  CsvWriter writer(file, {},
                   std::array{metadata.key_names.front(), metadata.x_name, metadata.y_name()});
  for (Index column = 0; column < std::ssize(surface.x); ++column) {
    for (Index row = 0; row < std::ssize(surface.y); ++row) {
      writer.number(surface.x[column]);
      writer.number(surface.y[row], metadata.axis.scale);
      writer.number(surface.at(row, column));
      writer.end_row();
    }
  }
  writer.flush();
}

void write_csv_grid(OutputFile& file, const Metadata& metadata, const Surface& surface,
                    bool is_long) {
  (is_long ? write_long_grid : write_wide_grid)(file, metadata, surface);
}

}  // namespace

Format csv_format() {
  return {.name = "CSV",
          .read_table = read_csv_table,
          .read_values = read_csv_values,
          .prepare_grid = prepare_csv_grid,
          .extensions = {".csv"},
          .write_samples = make_writer<CsvSampleWriter>,
          .write_knots = make_writer<CsvKnotWriter>,
          .write_grid = write_csv_grid,
          .text = TextKind::csv};
}

}  // namespace holdform::io
