// Work for benchmarks to time. Each function makes the device current and sets up memory on it.
// Each call of its result then does the work once, and waits for it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "kernels/math/job.hpp"

namespace holdform::gpu {

using Probe = std::function<void()>;

/// A job in host memory, done on a copy that stays on the device. Throws if a curve fails.
Probe resident_job(int device, const math::Job& job);

enum class Route : std::uint8_t { within_device, from_pinned_host };

Probe plain_copy(int device, std::size_t bytes, Route route);

}  // namespace holdform::gpu
