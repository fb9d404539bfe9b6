// The library's calls on arrays of any rank, in host or device memory.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "holdform/cuda.hpp"
#include "holdform/holdform.hpp"
#include "holdform/remap.hpp"
#include "host/bindings/array.hpp"
#include "host/bindings/slabs.hpp"
#include "kernels/math/extras.hpp"

namespace holdform::bindings {

/// Where to evaluate: at an array of points, or at so many evenly spaced ones.
struct Targets {
  Array points{"at"};
  std::optional<Index> evenly{};
};

struct Knots {
  Array x{"knots.x"};
  Array y{"knots.y"};
  Array slopes{"knots.slopes"};
  Array degrees{"knots.degrees"};
  Scales scales{};  ///< Read to evaluate or to export.
};

using ExtraArrays = std::array<Array, math::extra_kinds>;

inline ExtraArrays absent_extras() {
  ExtraArrays extras;
  for (int kind = 0; kind < math::extra_kinds; ++kind)
    extras[kind].name = math::extra_inputs[kind].name;
  return extras;
}

struct Request {
  Options options{};
  Query query{};
  Execution execution{};
  ExtraArrays extras = absent_extras();  ///< Take the place of those in `options`.
  Array from{"from"};                    ///< Takes the place of Query::from.
  Statuses statuses{};

  /// Set if the arrays are in device memory. A call then only queues work, and its summary is
  /// empty.
  std::optional<gpu::Launch> device{};

  /// Set to learn the scratch memory that a call needs on the device, instead of making the call.
  std::size_t* scratch_bytes = nullptr;

  [[nodiscard]] Array& extra(math::Extra kind) { return extras[static_cast<int>(kind)]; }

  /// The arrays above, followed by `others`.
  [[nodiscard]] std::vector<const Array*> arrays_and(std::span<const Array* const> others) const;

  /// `options`, with a slab's part of each extra input.
  [[nodiscard]] Options options_for(const Slabs& slabs, Index slab) const;
};

// The output gives the batch its shape, and the inputs broadcast to it.

Summary resample(const Array& x, const Array& y, const Targets& at, const Array& out,
                 const Request& request);

Summary fit(const Array& x, const Array& y, const Knots& out, const Request& request);

Summary evaluate(const Knots& knots, const Targets& at, const Array& out, const Request& request);

/// Of the request, it reads only the execution, the statuses and the device.
Summary remap(const Array& edges, const Array& means, const Array& new_edges, const Array& out,
              const RemapOptions& options, const Request& request);

}  // namespace holdform::bindings
