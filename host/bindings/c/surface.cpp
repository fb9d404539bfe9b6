#include "holdform/surface.h"

#include <cstddef>
#include <utility>
#include <vector>

#include "host/bindings/analysis.hpp"
#include "host/bindings/c/convert.hpp"
#include "host/bindings/c/errors.hpp"
#include "host/bindings/c/sized_options.hpp"

using namespace holdform::bindings;

namespace holdform::bindings {
namespace {

/// Where the first release of the struct ends.
constexpr std::size_t first_size = offsetof(holdform_refine_options, threads) + sizeof(int64_t);

holdform_refine_options default_options() noexcept {
  holdform_refine_options options{};
  options.levels = RefineOptions{}.levels;
  return options;
}

std::pair<RefineOptions, Execution> read_options(const holdform_refine_options* options) {
  const holdform_refine_options c =
      with_defaults(default_options(), options, first_size, "HOLDFORM_DEFAULT_REFINE_OPTIONS");
  return {{narrowed("levels", c.levels), c.slopes != nullptr ? c.slopes : "", c.as_published != 0},
          execution_of(c)};
}

/// The C struct, and the memory that it points to.
struct SurfaceResult : holdform_surface {
  explicit SurfaceResult(Surface&& surface)
      : holdform_surface{},
        storage(std::move(surface)),
        row_criteria(storage.y.size()),
        column_criteria(storage.x.size()) {
    for (const LostShape& lost : storage.lost) {
      (lost.along_x ? row_criteria : column_criteria)[lost.line] =
          (lost.monotonicity ? HOLDFORM_MONOTONICITY : 0) |
          (lost.convexity ? HOLDFORM_CONVEXITY : 0);
    }
    size = sizeof(holdform_surface);
    rows = std::ssize(storage.y);
    columns = std::ssize(storage.x);
    x = storage.x.data();
    y = storage.y.data();
    z = storage.z.data();
    lost_along_x = row_criteria.data();
    lost_along_y = column_criteria.data();
    lost_lines = std::ssize(storage.lost);
  }

  Surface storage;
  std::vector<std::uint8_t> row_criteria;
  std::vector<std::uint8_t> column_criteria;
};

}  // namespace
}  // namespace holdform::bindings

void holdform_default_refine_options(holdform_refine_options* options, size_t size) {
  write_defaults(default_options(), options, size);
}

holdform_error holdform_refine(holdform_array x, holdform_array y, holdform_array z,
                               const holdform_surface** result,
                               const holdform_refine_options* options, holdform_report* report) {
  return guarded(report, [&] {
    required(result, "result") = nullptr;
    const auto [own, execution] = read_options(options);
    *result =
        new SurfaceResult(refine(from_c(x, "x"), from_c(y, "y"), from_c(z, "z"), own, execution));
    return holdform::Summary{};
  });
}

void holdform_free_surface(const holdform_surface* result) {
  delete static_cast<const SurfaceResult*>(result);
}
