#include "host/io/output/bezier_writer.hpp"

#include <array>
#include <string>

#include "holdform/detail/rows.hpp"
#include "host/io/output/csv_writer.hpp"

namespace holdform::io {
namespace {

/// Writes point by point, since one segment may have millions.
class BezierWriter final : public KnotWriter {
 public:
  BezierWriter(OutputFile& file, const Metadata& metadata, ControlPoints which)
      : which_(which),
        x_scale_(metadata.axis.scale),
        csv_(file, metadata,
             std::array<std::string, 4>{"segment", "degree", metadata.x_name, metadata.y_name()}) {}

  void write(const Names& names, const Splines& splines) override {
    for (Index curve = 0; curve < splines.size(); ++curve) {
      csv_.begin_curve(names[curve]);
      const detail::StoredKnots knots(splines.view(), curve);
      for (Index j = 0; j + 1 < knots.count; ++j) {
        for_each_polygon({knots[j], knots[j + 1]}, which_,
                         [&](const ControlPolygon& polygon) { write_segment(j, polygon); });
      }
    }
  }

  void finish() override { csv_.flush(); }

 private:
  void write_segment(Index number, const ControlPolygon& polygon) {
    for (Index i = 0; i < polygon.size(); ++i) {
      const ControlPoint point = polygon[i];
      csv_.begin_row();
      csv_.text(std::to_string(number));
      csv_.text(std::to_string(polygon.degree()));
      csv_.number(point.x, x_scale_);
      csv_.number(point.y);
      csv_.end_row();
    }
  }

  ControlPoints which_;
  Scale x_scale_;
  CsvWriter csv_;
};

}  // namespace

std::unique_ptr<KnotWriter> make_bezier_writer(OutputFile& file, const Metadata& metadata,
                                               ControlPoints which) {
  return std::make_unique<BezierWriter>(file, metadata, which);
}

}  // namespace holdform::io
