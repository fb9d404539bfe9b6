#include "kernels/cpu/shared_targets.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/cpu/float_mode.hpp"

namespace holdform::cpu {

SharedTargets::SharedTargets(const math::Job& job, const Kernels& kernels) {
  if (job.task == math::Task::fit || job.at.is_even || job.at.view.curves != 1) return;
  const Index count = job.at.length(0);
  if (count == 0 || count > most_targets_at_once) return;

  const DefaultFloatMode mode;
  const Index start[] = {0, count};
  double* const targets = targets_.reserve(2 * count);
  kernels.load_rows(job.at.view, {0, 1}, {1, start}, targets);
  std::fill_n(targets + count, count, math::infinity);
  data_ = targets;
  ascend_ = kernels.ascends(targets, {1, start});

  const View& y = job.in.y;
  const Index knots = y.offsets != nullptr ? y.points : y.points * y.curves;
  if (ascend_ && knots >= 4 * count + 256) build_table(count);
}

void SharedTargets::build_table(Index count) {
  const double span = data_[count - 1] - data_[0];
  if (!(span < math::infinity)) return;
  double least_step = math::infinity;
  for (Index j = 1; j < count; ++j) least_step = std::min(least_step, data_[j] - data_[j - 1]);

  // A cell for each target if that keeps the table small, and otherwise a short search in each.
  const auto most_cells = static_cast<double>(std::max<Index>(2 * count, 512));
  table_.last_cell = span > 0 ? std::min(std::ceil(1.01 * (span / least_step)), most_cells) : 0;
  table_.low = data_[0];
  table_.scale = span > 0 ? std::min(table_.last_cell / span, math::steepest<double>) : 0;
  table_.targets = data_;

  const auto cell_count = static_cast<Index>(table_.last_cell) + 1;
  TargetTable::Cell* const cells = cells_.reserve(cell_count);
  for (Index cell = 0, j = 0; cell < cell_count; ++cell) {
    cells[cell] = {data_[j], j};
    while (j < count && table_.cell_of(data_[j]) == 0x1p52 + static_cast<double>(cell)) ++j;
    table_.most_in_cell = std::max(table_.most_in_cell, j - cells[cell].before);
  }
  table_.cells = cells;
}

}  // namespace holdform::cpu
