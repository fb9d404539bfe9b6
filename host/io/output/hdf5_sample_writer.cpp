// The leader lays the file out and closes it. Then every rank writes its own rows as plain bytes,
// so MPI needs no parallel build of HDF5, and a full disk is an ordinary write error.

#include <algorithm>

#include "host/io/array/hdf5.hpp"
#include "host/io/output/region.hpp"
#include "host/io/output/sample_writer.hpp"
#include "host/io/text/strings.hpp"

namespace holdform::io {
namespace {

struct Addresses {
  std::int64_t points = 0;
  std::int64_t values = 0;
  std::int64_t status = 0;
  std::int64_t warnings = 0;
  std::int64_t names = 0;
};

Index name_width(const Layout& layout) { return std::max<Index>(layout.longest_name, 1); }

Addresses lay_out(OutputFile& output, const Layout& layout, const SamplePlan& plan) {
  const Shape rows = layout.shape_with({plan.count});
  const Shape shared{plan.count};
  const bool is_inverse = plan.quantity == Quantity::inverse;
  const Index cells = element_count(rows, output.name());

  auto file = hdf5::File::create(output.temporary_path(), output.name());
  const auto reserve = [&](const char* name, hid_t type, const Shape& shape) {
    return file.reserve(name, type, shape).address();
  };
  Addresses at;
  at.points =
      reserve(is_inverse ? "y" : "x", H5T_NATIVE_DOUBLE, plan.shares_points() ? shared : rows);
  at.status = reserve("status", H5T_NATIVE_UINT8, layout.shape);
  at.warnings = reserve("warnings", H5T_NATIVE_UINT8, layout.shape);
  if (layout.is_named) {
    at.names = reserve("names", hdf5::string_type(name_width(layout)),
                       {layout.curves, std::ssize(layout.key_names)});
  }
  const bool narrow = is_narrow(layout, plan);
  at.values = reserve(is_inverse ? "x" : "y", narrow ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE, rows);
  file.set_attribute("quantity", name(plan.quantity));
  if (layout.axis.scale != Scale::number) {
    file.set_attribute("x_units",
                       layout.axis.scale == Scale::clock ? "days" : "days since 1970-01-01");
  }
  file.close();
  output.reserve(at.values + (cells * (narrow ? 4 : 8)));
  return at;
}

Addresses lay_out_together(OutputFile& output, const Layout& layout, const SamplePlan& plan) {
  Addresses at = output.team().is_leader() ? lay_out(output, layout, plan) : Addresses{};
  const std::span bytes = writable_bytes_of(std::span(&at, 1));
  output.team().from_leader({bytes.begin(), bytes.end()}).copy(bytes.data(), bytes.size());
  return at;
}

class Hdf5SampleWriter final : public SampleWriter {
 public:
  Hdf5SampleWriter(OutputFile& file, const Layout& layout, const SamplePlan& plan)
      : file_(file),
        layout_(layout),
        plan_(plan),
        at_(lay_out_together(file, layout, plan)),
        points_(file, at_.points, false),
        values_(file, at_.values, is_narrow(layout, plan)) {
    if (file.team().is_leader()) points_.write(0, plan.shared_points);
  }

  void write(const SampleBlock& block) override {
    const Index first = block.names.first;
    if (!plan_.shares_points()) points_.write(first * plan_.count, block.points);
    values_.write(first * plan_.count, block.values);

    std::string bytes(block.status.size(), '\0');
    std::ranges::transform(block.status, bytes.begin(),
                           [](Status s) { return static_cast<char>(s.failure); });
    file_.write_at(at_.status + first, bytes);
    std::ranges::transform(block.status, bytes.begin(),
                           [](Status s) { return static_cast<char>(s.warnings); });
    file_.write_at(at_.warnings + first, bytes);
    if (layout_.is_named) write_names(block.names, std::ssize(block.status));
  }

 private:
  void write_names(const Names& names, Index curves) {
    constexpr std::size_t block = std::size_t{1} << 20;
    const Index width = name_width(layout_);
    std::int64_t address = at_.names + (names.first * std::ssize(layout_.key_names) * width);
    std::string padded;
    for (Index curve = 0; curve < curves; ++curve) {
      for (std::string& key : split(names[curve], Names::separator)) {
        key.resize(static_cast<std::size_t>(width));
        padded += key;
      }
      if (padded.size() < block && curve + 1 < curves) continue;
      file_.write_at(address, padded);
      address += std::ssize(padded);
      padded.clear();
    }
  }

  OutputFile& file_;
  const Layout& layout_;
  SamplePlan plan_;
  Addresses at_;
  Region points_;
  Region values_;
};

}  // namespace

std::unique_ptr<SampleWriter> make_hdf5_sample_writer(OutputFile& file, const Layout& layout,
                                                      const SamplePlan& plan) {
  return std::make_unique<Hdf5SampleWriter>(file, layout, plan);
}

}  // namespace holdform::io
