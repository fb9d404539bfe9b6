// HDF5. To write it, rank 0 lays the file out and closes it. Then every rank writes its own rows as
// raw bytes, so MPI needs no parallel build of HDF5, and a full disk is an ordinary write error.

#include "host/io/array/hdf5.hpp"
#include "host/io/formats/format.hpp"
#include "host/io/output/array_writer.hpp"
#include "host/io/output/hdf5_curves.hpp"
#include "host/io/saved/writer.hpp"
#include "host/io/strings.hpp"

namespace holdform::io {
namespace {

bool has_hdf5_signature(InputFile& file) {
  constexpr std::string_view signature = "\x89HDF\r\n\x1A\n";
  constexpr std::size_t user_block = 512;  // Where MATLAB puts the signature.
  const std::string_view head = file.peek(user_block + signature.size());
  return head.starts_with(signature) || head.find(signature) == user_block;
}

CurveArrays read_hdf5_arrays(InputFile file, const InputOptions& options, CurveArrays arrays) {
  const auto container = hdf5::File::open(file.name());
  const auto dataset = [&](const std::string& given, const char* usual) {
    return hdf5::open_array(container.dataset(given.empty() ? usual : given));
  };
  const std::vector<std::string> y_names =
      container.has(options.y) ? std::vector{options.y} : split(options.y, ',');
  for (const std::string& name : y_names) arrays.y.push_back(dataset(name, "y"));
  if (!arrays.x) {
    arrays.x = dataset(options.x, "x");
    arrays.axis = container.dataset(y_names[0].empty() ? "y" : y_names[0])
                      .axis_of(container.dataset(options.x.empty() ? "x" : options.x));
  }
  for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
    const std::string& name = options.extras[kind].column;
    if (name.empty()) continue;
    arrays.extras[kind] = dataset(name, "");
    arrays.extras[kind]->encoding().add_missing(options.missing_numbers);
  }
  if (!arrays.offsets && container.has("offsets")) arrays.offsets = dataset("", "offsets");
  return arrays;
}

Values read_hdf5_values(InputFile file, const ValueRequest& request) {
  return {hdf5::open_array(hdf5::File::open(file.name()).dataset(request.dataset)), {}};
}

struct Addresses {
  std::int64_t points = 0;
  std::int64_t values = 0;
  CurveAddresses curves;
};

Addresses lay_out(OutputFile& output, const Metadata& metadata, const SamplePlan& plan) {
  const Shape rows = metadata.shape_of_results(plan.count);
  const Shape results = metadata.for_each_y(rows);
  const Shape shared{plan.count};
  const bool points_are_y = plan.points_are_y;
  const Index cells = element_count(results, output.name());

  auto file = hdf5::File::create(output.temporary_path(), output.name());
  const auto reserve = [&](const char* name, hid_t type, const Shape& shape) {
    return file.reserve(name, type, shape).address();
  };
  Addresses at;
  at.points =
      reserve(points_are_y ? "y" : "x", H5T_NATIVE_DOUBLE, plan.shares_points() ? shared : rows);
  at.curves = CurveAddresses::reserve(file, metadata, metadata.for_each_y(metadata.shape));
  const bool narrow = is_narrow(metadata, plan);
  at.values =
      reserve(points_are_y ? "x" : "y", narrow ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE, results);
  file.set_attribute("quantity", plan.quantity_name);
  if (metadata.y_names.size() > 1) file.set_attribute("y_names", join(metadata.y_names, ","));
  const Units& units = metadata.axis.units;
  if (!units.text.empty()) file.set_attribute("x_units", units.text);
  if (!units.calendar.empty()) file.set_attribute("x_calendar", units.calendar);
  if (metadata.axis.scale != Scale::number) {
    file.set_attribute("x_units",
                       metadata.axis.scale == Scale::clock ? "days" : "days since 1970-01-01");
  }
  file.close();
  output.reserve(at.values + (cells * (narrow ? 4 : 8)));
  return at;
}

class Hdf5SampleWriter final : public SampleWriter {
 public:
  Hdf5SampleWriter(OutputFile& file, const Metadata& metadata, const SamplePlan& plan)
      : file_(file),
        metadata_(metadata),
        plan_(plan),
        at_(lay_out_on_root(file.comm(), [&] { return lay_out(file, metadata, plan); })),
        points_(file, at_.points, false),
        values_(file, at_.values, is_narrow(metadata, plan)) {
    if (file.comm().is_root()) points_.write(0, plan.shared_points);
  }

  void write(const SampleBlock& block) override {
    if (!plan_.shares_points())
      points_.write(block.names.first, block.own_points(), inner_of(metadata_));
    values_.write(block, metadata_);
    for (Index y = 0; y < block.layout.variables; ++y)
      at_.curves.write(file_, metadata_, block.names, block.status_of(y), y);
  }

 private:
  OutputFile& file_;
  const Metadata& metadata_;
  SamplePlan plan_;
  Addresses at_;
  ArrayWriter points_;
  ArrayWriter values_;
};

std::unique_ptr<KnotWriter> save_fit(OutputFile& file, const Metadata& metadata,
                                     const KnotPlan& plan) {
  return make_saved_fit_writer(file, metadata, plan.options, plan.version, plan.scales);
}

}  // namespace

Format hdf5_format() {
  return {.name = "HDF5",
          .detect = has_hdf5_signature,
          .needs_regular_file = true,
          .read_arrays = read_hdf5_arrays,
          .read_values = read_hdf5_values,
          .holds_saved_fits = true,
          .extensions = {".h5", ".hdf5"},
          .write_samples = make_writer<Hdf5SampleWriter>,
          .write_knots = save_fit};
}

}  // namespace holdform::io
