// Conservative remapping: the means of layers onto new layers, with the same total and no new
// extrema. docs/remapping.md has the method and its guarantees.
//
// `means` has a row for each column. `edges` has one entry more in each row, and `new_edges` one
// more than the results. Either may be a single row that all columns share, and each row may ascend
// or descend. Errors, statuses and threads are as in holdform.hpp.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "holdform/cuda.hpp"
#include "holdform/holdform.hpp"

namespace holdform {

/// What becomes of a new layer that old layers with data do not wholly cover.
enum class HOLDFORM_API Uncovered : std::uint8_t {
  nan,
  skip,   ///< The mean, or the amount, of the part that is covered. NaN if none is.
  zero,   ///< The other part holds 0.
  clamp,  ///< Only outside: the mean of the nearest old layer continues.
  error,  ///< Only outside: the column fails with Failure::out_of_range.
};

struct RemapOptions {
  bool amounts = false;  ///< The data and the results are each a mean times a thickness.
  Uncovered outside = Uncovered::nan;         ///< Beyond the ends of the old column.
  Uncovered missing_layers = Uncovered::nan;  ///< Where an old layer's mean or edge is NaN.
  std::optional<double> missing{};            ///< A fill value among the means, taken as NaN.
};

HOLDFORM_API Samples remap(const View& edges, const View& means, const View& new_edges,
                           const RemapOptions& options = {}, const Execution& execution = {});

HOLDFORM_API Summary remap_into(const View& edges, const View& means, const View& new_edges,
                                const MutableView& out, std::span<Status> status = {},
                                const RemapOptions& options = {}, const Execution& execution = {});

/// remap_into() for each tracer, with the same results. The work on the edges is done once.
HOLDFORM_API Summary remap_variables_into(const View& edges, std::span<const Variable> tracers,
                                          const View& new_edges, const RemapOptions& options = {},
                                          const Execution& execution = {});

/// The same on device memory, as in cuda.hpp. These need no scratch memory.
namespace gpu {

HOLDFORM_API void remap_into(const View& edges, const View& means, const View& new_edges,
                             const MutableView& out, Status* status = nullptr,
                             const RemapOptions& options = {}, const Launch& launch = {});

/// The list is in host memory, and all that it points to is in device memory.
HOLDFORM_API void remap_variables_into(const View& edges, std::span<const Variable> tracers,
                                       const View& new_edges, const RemapOptions& options = {},
                                       const Launch& launch = {});

}  // namespace gpu
}  // namespace holdform
