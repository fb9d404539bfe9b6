#include <algorithm>
#include <utility>

#include "host/io/array/curves.hpp"
#include "host/io/error.hpp"

namespace holdform::io {
namespace {

class GridCurves final : public Curves {
 public:
  explicit GridCurves(CurveFields fields) : fields_(std::move(fields)) {}

  [[nodiscard]] Index size() const override { return fields_.grid.curves(); }
  [[nodiscard]] Index longest() const override { return fields_.grid.points(); }
  [[nodiscard]] Index points_before(Index curve) const override { return curve * longest(); }

  void read(Index first, Index most, Budget budget, Batch& batch) override {
    const Index points = longest();
    const Index variables = std::ssize(fields_.y);
    const Index count = std::min({most, size() - first, curves_within(budget)});
    batch.layout.variables = variables;
    batch.layout.is_level_major = budget.takes_level_major && fields_.grid.inner() > 1;
    batch.shares_x = fields_.x->is_shared();
    batch.set_dense(count, points);

    const auto read_into = [&](Field& field, std::vector<double>& numbers, Index place,
                               Index curves) {
      return field.read(first,
                        {numbers.data() + place, curves, points, batch.layout.is_level_major});
    };
    const Index rows_of_x = batch.shares_x ? 1 : count;
    batch.x.resize(static_cast<std::size_t>(rows_of_x * points));
    batch.y.resize(static_cast<std::size_t>(variables * count * points));
    batch.invalid = {read_into(*fields_.x, batch.x, 0, rows_of_x) * (count / rows_of_x)};
    for (Index i = 0; const auto& y : fields_.y)
      batch.invalid.push_back(read_into(*y, batch.y, i++ * count * points, count));
    for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
      const auto& extra = fields_.extras[kind];
      batch.extras[kind].resize(extra ? static_cast<std::size_t>(count * points) : 0);
      if (extra) read_into(*extra, batch.extras[kind], 0, count);
    }
    read_names(fields_.names, first, count, batch.names);
  }

  void release() override {
    fields_.x->release();
    for (const auto& y : fields_.y) y->release();
    for (const auto& extra : fields_.extras) {
      if (extra) extra->release();
    }
  }

 private:
  [[nodiscard]] Index curves_within(Budget budget) const {
    const Index variables = std::ssize(fields_.y);
    const Index weight = ((1 + variables) * longest()) + budget.overhead(variables);
    // Long curves, or many y, still get enough curves to fill the lanes, if they fit in 32 MB.
    const Index count =
        std::max(budget.numbers / weight, std::min<Index>((Index{1} << 22) / weight, 24));
    // With an odd number of cache lines in a level, the levels of a curve do not evict each other.
    constexpr Index line = 8;
    return count < line ? std::max<Index>(count, 1) : ((count / line - 1) | 1) * line;
  }

  CurveFields fields_;
};

}  // namespace

std::unique_ptr<Curves> grid_curves(CurveFields fields, std::string_view name) {
  const Grid& grid = fields.grid;
  element_count(grid.shape, name);
  if (grid.points() == 0)
    throw FileError("{} has no points: its shape is {}", name, describe_shape(grid.shape));
  check_length(grid.points(), name);
  return std::make_unique<GridCurves>(std::move(fields));
}

}  // namespace holdform::io
