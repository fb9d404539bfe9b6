// The number of knots is known only at the end, so they wait in spools. Then rank 0 makes room
// for them, and every rank writes its own as raw bytes.
#include "host/io/saved/writer.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "host/io/output/hdf5_curves.hpp"
#include "host/io/saved/format.hpp"
#include "host/io/saved/scales.hpp"

namespace holdform::io {
namespace {

struct KnotAddresses {
  std::int64_t offsets = 0;
  std::int64_t x = 0;
  std::int64_t y = 0;
  std::int64_t slopes = 0;
  std::int64_t degrees = 0;
  std::int64_t full_status = 0;
};

/// What is known only once every curve is fitted.
struct Totals {
  Index knots = 0;
  bool needs_version_2 = false;
  bool needs_full_status = false;
};

Status as_in_version_1(Status status) {
  return {status.failure > saved::last_failure_of_version_1 ? Failure::overflow : status.failure,
          static_cast<std::uint8_t>(status.warnings & saved::warnings_of_version_1)};
}

bool has_lone_sample_or_step(const Splines& splines) {
  const auto is_lone = [](Index first, Index end) { return end - first == 1; };
  return std::ranges::adjacent_find(splines.offsets, is_lone) != splines.offsets.end() ||
         std::ranges::any_of(splines.degrees, [](std::int32_t degree) { return degree < 0; });
}

void write_key_names(hdf5::File& file, const Metadata& metadata) {
  std::size_t width = 1;
  for (const std::string& key : metadata.key_names) width = std::max(width, key.size());
  std::string padded;
  for (const std::string& key : metadata.key_names)
    padded += key + std::string(width - key.size(), '\0');
  file.write("key_names", hdf5::string_type(static_cast<Index>(width)),
             std::ssize(metadata.key_names), padded.data());
}

void write_units(hdf5::File& file, const Units& units) {
  if (!units.text.empty()) file.set_attribute("x_units", units.text);
  if (!units.calendar.empty()) file.set_attribute("x_calendar", units.calendar);
  if (units.leap_year) file.set_attribute("x_leap_year", *units.leap_year);
  if (units.leap_month) file.set_attribute("x_leap_month", *units.leap_month);
  if (const auto& months = units.month_lengths; !months.empty())
    file.write("x_month_lengths", H5T_NATIVE_DOUBLE, std::ssize(months), months.data());
}

CurveAddresses lay_out_header(OutputFile& output, const Metadata& metadata,
                              std::span<const RecordedOption> options, std::string_view version) {
  auto file = hdf5::File::create(output.temporary_path(), output.name());
  file.set_attribute("format", saved::format);
  file.set_attribute("holdform_version", version);
  file.set_attribute("x_name", metadata.x_name);
  file.set_attribute("y_name", metadata.y_name());
  file.set_attribute("x_scale", saved::scales.at(static_cast<std::size_t>(metadata.axis.scale)));
  file.set_attribute("date_order",
                     saved::date_orders.at(static_cast<std::size_t>(metadata.axis.order)));
  file.set_attribute("y_precision", saved::precisions.at(metadata.is_float32 ? 1 : 0));
  if (metadata.axes_after > 0) file.set_attribute("axes_after", std::int64_t{metadata.axes_after});
  write_units(file, metadata.axis.units);
  file.add_group("options");
  for (const RecordedOption& option : options) {
    std::visit([&](auto value) { file.set_attribute(option.name, value, "options"); },
               option.value);
  }
  file.write("shape", H5T_NATIVE_INT64, std::ssize(metadata.shape), metadata.shape.data());
  write_key_names(file, metadata);
  const auto addresses = CurveAddresses::reserve(file, metadata, {metadata.curves});
  file.close();
  return addresses;
}

KnotAddresses lay_out_knots(OutputFile& output, Index curves, const Totals& totals,
                            const Scales& scales) {
  auto file = hdf5::File::reopen(output.temporary_path(), output.name());
  saved::write_scales(file, scales, totals.needs_version_2 || !scales.is_plain() ? 2 : 1);
  const Index knots = totals.knots;
  const auto reserve = [&](const char* name, hid_t type, Index count) {
    return file.reserve(name, type, std::array{count}).address();
  };
  KnotAddresses at{reserve("offsets", H5T_NATIVE_INT64, curves + 1),
                   reserve("x", H5T_NATIVE_DOUBLE, knots), reserve("y", H5T_NATIVE_DOUBLE, knots),
                   reserve("slopes", H5T_NATIVE_DOUBLE, knots),
                   reserve("degrees", H5T_NATIVE_INT32, knots)};
  if (totals.needs_full_status)
    at.full_status = file.reserve("full_status", H5T_NATIVE_UINT8, Shape{curves, 2}).address();
  file.close();
  return at;
}

class SavedFitWriter final : public KnotWriter {
 public:
  SavedFitWriter(OutputFile& file, const Metadata& metadata,
                 std::span<const RecordedOption> options, std::string_view version,
                 const Scales& scales)
      : file_(file),
        metadata_(metadata),
        scales_(scales),
        curves_(lay_out_on_root(
            file.comm(), [&] { return lay_out_header(file, metadata, options, version); })) {}

  void write(const Names& names, const Splines& splines) override {
    std::vector<Status> status = splines.status;
    if (scales_.is_plain()) std::ranges::transform(status, status.begin(), as_in_version_1);
    curves_.write(file_, metadata_, names, status);
    full_status_.append(bytes_of(std::span(splines.status)));
    own_.needs_full_status |= status != splines.status;
    own_.needs_version_2 |= has_lone_sample_or_step(splines);
    if (ends_.size() == 0) first_curve_ = names.first;
    std::vector<Index> ends(splines.offsets.begin() + 1, splines.offsets.end());
    for (Index& end : ends) end += own_.knots;
    own_.knots += splines.offsets.back();
    ends_.append(bytes_of(std::span(ends)));
    x_.append(bytes_of(std::span(splines.x)));
    y_.append(bytes_of(std::span(splines.y)));
    slopes_.append(bytes_of(std::span(splines.slopes)));
    degrees_.append(bytes_of(std::span(splines.degrees)));
  }

  void finish() override {
    Communicator& comm = file_.comm();
    Index before = 0;
    Totals total;
    int rank = 0;
    for (const std::string& bytes : comm.all_gather(std::string(bytes_of(std::span(&own_, 1))))) {
      if (rank++ == comm.rank()) before = total.knots;
      Totals other;
      bytes.copy(writable_bytes_of(std::span(&other, 1)).data(), sizeof(other));
      total.knots += other.knots;
      total.needs_version_2 |= other.needs_version_2;
      total.needs_full_status |= other.needs_full_status;
    }
    const auto at = lay_out_on_root(
        comm, [&] { return lay_out_knots(file_, metadata_.curves, total, scales_); });
    if (comm.is_root()) file_.write_at(at.offsets, std::string(sizeof(Index), '\0'));
    copy_spool<Index>(ends_, at.offsets, first_curve_ + 1, before);
    copy_spool<double>(x_, at.x, before);
    copy_spool<double>(y_, at.y, before);
    copy_spool<double>(slopes_, at.slopes, before);
    copy_spool<std::int32_t>(degrees_, at.degrees, before);
    static_assert(sizeof(Status) == 2);
    if (total.needs_full_status)
      copy_spool<std::uint8_t>(full_status_, at.full_status, 2 * first_curve_);
  }

 private:
  /// Copies a spool to a dataset, from its element `first` on, adding `shift` to each number.
  template <class T>
  void copy_spool(const Spool& spool, std::int64_t address, Index first, T shift = 0) {
    constexpr Index size = sizeof(T);
    constexpr Index block = Index{1} << 17;
    std::vector<T> numbers;
    for (Index done = 0; done < spool.size() / size; done += block) {
      numbers.resize(static_cast<std::size_t>(std::min(block, spool.size() / size - done)));
      spool.read_at(done * size, writable_bytes_of(std::span(numbers)));
      if (shift != 0) {
        for (T& number : numbers) number += shift;
      }
      file_.write_at(address + (first + done) * size, bytes_of(std::span(numbers)));
    }
  }

  OutputFile& file_;
  const Metadata& metadata_;
  Scales scales_;
  CurveAddresses curves_;
  Index first_curve_ = 0;
  Totals own_;  ///< Of this rank.
  Spool ends_;  ///< Of each curve, among this rank's knots.
  Spool x_;
  Spool y_;
  Spool slopes_;
  Spool degrees_;
  Spool full_status_;
};

}  // namespace

std::unique_ptr<KnotWriter> make_saved_fit_writer(OutputFile& file, const Metadata& metadata,
                                                  std::span<const RecordedOption> options,
                                                  std::string_view version, const Scales& scales) {
  return std::make_unique<SavedFitWriter>(file, metadata, options, version, scales);
}

}  // namespace holdform::io
