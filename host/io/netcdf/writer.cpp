// Rank 0 alone writes the file, so MPI needs no parallel build of netCDF-C. The other ranks leave
// their results in a file beside it, which rank 0 takes up when they are done.

#include <algorithm>
#include <cmath>

#include "host/io/error.hpp"
#include "host/io/netcdf/netcdf.hpp"
#include "host/io/netcdf/output_dataset.hpp"
#include "host/io/output/array_writer.hpp"

namespace holdform::io::netcdf {
namespace {

/// Gathers a variable's curves, which must come in order, and writes each tile once it is full.
class TileWriter {
 public:
  TileWriter(OutputDataset& file, std::size_t variable)
      : file_(file), variable_(variable), tiling_(file.tiling_of(variable)) {}

  [[nodiscard]] Index curves_done() const { return done_; }
  [[nodiscard]] bool has_values() const { return has_values_; }

  void append(const Slab<const double>& curves) {
    for (Index used = 0; used < curves.curves;) {
      if (!tile_.has(done_)) tile_ = tiling_.around(done_);
      values_.resize(static_cast<std::size_t>(tile_.box.size()));
      const Index place = done_ - tile_.first;
      const CurveRun run = CurveRun::at(place, std::min(curves.curves - used, tile_.curves - place),
                                        curves.points, tile_.inner);
      copy_curves(curves.from(used), run.in(values_.data()), run.curves, curves.points);
      used += run.curves;
      done_ += run.curves;
      if (tile_.has(done_)) continue;
      has_values_ = has_values_ ||
                    std::ranges::any_of(values_, [](double value) { return !std::isnan(value); });
      file_.write(variable_, tile_.box, values_);
    }
  }

 private:
  OutputDataset& file_;
  std::size_t variable_;
  Tiling tiling_;
  Tile tile_;
  Index done_ = 0;
  bool has_values_ = false;
  std::vector<double> values_;
};

class NetcdfWriter final : public SampleWriter {
 public:
  NetcdfWriter(OutputFile& output, const Metadata& metadata, const SamplePlan& plan)
      : schema_(metadata, plan), count_(plan.count), points_are_y_(plan.points_are_y) {
    Communicator& comm = output.comm();
    if (comm.size() > 1) others_.emplace(output.temporary_path() + "-ranks", comm);
    if (comm.is_root()) file_.emplace(output, schema_);
    Index address = 0;
    for (std::size_t i = 0; i < schema_.variables.size(); ++i) {
      const Origin& origin = schema_.origins[i];
      if (origin.kind == Origin::Kind::bounds && file_) bounds_.emplace(*file_, i);
      if (origin.kind == Origin::Kind::points)
        units_ = schema_.variables[i].attributes.text("units");
      if (origin.kind == Origin::Kind::points && plan.shares_points()) {
        std::vector<double> points(plan.shared_points.begin(), plan.shared_points.end());
        if (file_) file_->write(i, Box::whole({count_}), points);
      } else if (origin.kind == Origin::Kind::points || origin.kind == Origin::Kind::results) {
        const Index size =
            element_count(schema_.shape_of(schema_.variables[i].dimensions), output.name());
        Target& target = targets_.emplace_back(Target{origin, size / count_, address});
        if (file_) target.tiles.emplace(*file_, i);
        address += size * Index{sizeof(double)};
      }
    }
  }

  void write(const SampleBlock& block) override {
    for (Target& target : targets_) {
      const bool is_points = target.origin.kind == Origin::Kind::points;
      const Index y = target.origin.y - block.layout.first_y;
      if (!is_points && (y < 0 || y >= block.layout.variables)) continue;
      const Slab<const double> curves = is_points ? block.own_points() : block.values_of(y);
      if (target.tiles) {
        target.tiles->append(curves);
      } else {
        ArrayWriter(*others_, target.address, false).write(block.names.first, curves, 1);
      }
    }
  }

  void write_bounds(const Slab<const double>& rows) override {
    if (bounds_) bounds_->append(rows);
  }

  void finish() override {
    if (others_) others_->finish();
    if (!file_) return;
    if (others_) take_up_others();
    file_->close();
  }

  [[nodiscard]] Notes notes() const override {
    if (!file_) return {};
    Notes notes = schema_.notes;
    if (std::ranges::none_of(targets_, [](const Target& target) {
          return target.origin.kind == Origin::Kind::results && target.tiles->has_values();
        })) {
      notes.push_back(
          fmt::format("every result is missing; check that the points lie within the range of {}{}",
                      points_are_y_ ? "y" : "x", units_.empty() ? "" : ", which is in " + units_));
    }
    return notes;
  }

 private:
  struct Target {
    Origin origin;
    Index curves;
    Index address;  ///< In the file of the other ranks.
    std::optional<TileWriter> tiles{};
  };

  void take_up_others() {
    const io::File rows = io::File::open_to_read(others_->temporary_path());
    const Index at_once = std::max<Index>((Index{1} << 17) / count_, 1);
    std::vector<double> values;
    for (Target& target : targets_) {
      for (Index first = target.tiles->curves_done(); first < target.curves; first += at_once) {
        const Index curves = std::min(at_once, target.curves - first);
        values.resize(static_cast<std::size_t>(curves * count_));
        rows.read_at(target.address + (first * count_ * Index{sizeof(double)}),
                     writable_bytes_of(std::span(values)));
        target.tiles->append({values.data(), curves, count_, false});
      }
    }
  }

  OutputSchema schema_;
  Index count_;
  bool points_are_y_;
  std::string units_;                 ///< Of the points.
  std::optional<OutputFile> others_;  ///< Never committed, so it goes with this object.
  std::optional<OutputDataset> file_;
  std::vector<Target> targets_;
  std::optional<TileWriter> bounds_;
};

}  // namespace

std::unique_ptr<SampleWriter> write_samples(OutputFile& output, const Metadata& metadata,
                                            const SamplePlan& plan) {
  return std::make_unique<NetcdfWriter>(output, metadata, plan);
}

}  // namespace holdform::io::netcdf
