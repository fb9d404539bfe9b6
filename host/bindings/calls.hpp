// The library's three calls on arrays of any rank, in host or device memory.
#pragma once

#include <cstddef>
#include <optional>

#include "holdform/cuda.hpp"
#include "holdform/holdform.hpp"
#include "host/bindings/array.hpp"
#include "host/bindings/slabs.hpp"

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
};

struct Request {
  Options options{};
  Query query{};
  Execution execution{};
  Array tension{"tension"};  ///< Takes the place of Options::tension.
  Array from{"from"};        ///< Takes the place of Query::from.
  Statuses statuses{};

  /// Set if the arrays are in device memory. A call then only queues work, and its summary is
  /// empty.
  std::optional<gpu::Launch> device{};

  /// Set to learn the scratch memory that a call needs on the device, instead of making the call.
  std::size_t* scratch_bytes = nullptr;
};

// The output gives the batch its shape, and the inputs broadcast to it.

Summary resample(const Array& x, const Array& y, const Targets& at, const Array& out,
                 const Request& request);

Summary fit(const Array& x, const Array& y, const Knots& out, const Request& request);

Summary evaluate(const Knots& knots, const Targets& at, const Array& out, const Request& request);

}  // namespace holdform::bindings
