#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "holdform/points.hpp"
#include "host/cli/arguments.hpp"
#include "host/cli/keyed_points.hpp"
#include "host/io/array/field.hpp"
#include "host/io/formats/format.hpp"

namespace holdform::cli {

/// Takes the points from --points, --at, --at-file or --fill-gaps, and writes the results at them.
class Sampler {
 public:
  /// Fills a view for each y with the results of its curves.
  using Evaluate = std::function<Summary(const Points& at, std::span<const MutableView> out)>;

  /// The x of a curve's first and last knots, for one y. With several y, NaN if it has none.
  using Extent = std::function<std::pair<double, double>(Index curve, Index y)>;

  /// `plan` has what the arguments do not say.
  Sampler(const EvaluationArguments& arguments, const io::TextOptions& text,
          const io::Metadata& metadata, io::OutputFile& output, const io::Format& format,
          io::SamplePlan plan = {});

  /// For a curve, on average.
  [[nodiscard]] Index targets() const { return plan_.count; }

  /// Whether curves differ in their number of points. Their batches must then be rows.
  [[nodiscard]] bool is_ragged() const { return fills_gaps_ || keyed_; }

  /// For --fill-gaps, before each write().
  void take_x_of(const io::Batch& batch);

  /// The numbers that are kept for each curve and y of a batch.
  [[nodiscard]] Index numbers_per_curve() const;

  /// Evaluates a batch and writes it. `evaluate` also fills `status`.
  Summary write(const io::Names& names, io::Layout layout, std::span<const Status> status,
                const Evaluate& evaluate, const Extent& extent);

  /// Completes the file, and prints any remarks on it.
  void finish();

 private:
  [[nodiscard]] View as_stored(const View& points);
  void open_points(const EvaluationArguments& arguments, const io::TextOptions& text,
                   const io::Metadata& metadata);
  void spread_points(const io::Slab<double>& points, Index variables, const Extent& extent) const;
  Summary write_ragged(const io::Names& names, io::Layout layout, std::span<const Status> status,
                       const Evaluate& evaluate);

  io::SamplePlan plan_;
  io::Communicator& comm_;
  bool is_even_;
  bool fills_gaps_;
  std::optional<KeyedPoints> keyed_;
  std::vector<Index> offsets_;             ///< Into `points_`, if they are ragged.
  std::unique_ptr<io::Field> own_points_;  ///< A row for each curve.
  std::vector<double> points_;
  std::vector<std::string> dates_;
  std::vector<double> values_;
  bool has_float32_points_ = false;  ///< As stored.
  std::vector<float> float32_points_;
  std::unique_ptr<io::SampleWriter> writer_;
};

}  // namespace holdform::cli
