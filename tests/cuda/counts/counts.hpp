// What the kernels move and compute on the benchmark's work, as the emulator counts it.
#pragma once

#include <cstdint>
#include <string>

#include "holdform/options.hpp"
#include "tests/cuda/counts/resources.hpp"

namespace holdform::counts {

/// How a batch differs from the benchmark's.
enum class Batch : std::uint8_t {
  dense,
  point_major,
  ragged,   ///< From half as many points to half as many again, but no more than 1,024.
  missing,  ///< A tenth of y is NaN.
};

/// One call on device memory. Resampling is at twice as many shared targets as there are points.
struct Job {
  bool resamples = false;
  Family family = Family::variable;
  std::string rule = "opt";
  int points = 32;
  Batch batch = Batch::dense;
  bool is_float32 = false;
  bool is_single = false;  ///< In precision. The data must then be float32.

  /// Such as "resample/opt" or "fit/pchip/ragged".
  [[nodiscard]] std::string name() const;
};

/// For a curve, over all of the call's launches.
struct Counts {
  double bytes;  ///< Of the global-memory sectors asked for.
  double used_bytes;
  double compulsory_bytes;  ///< x, y and the results.
  double fp64_slots;
  double instructions;  ///< Of PTX, issued by warps.
  double imbalance;
  int launches;
  emulator::Launch busiest;  ///< The launch that issued the most.

  /// These two are of that launch, and run ptxas.
  [[nodiscard]] Resources resources() const { return resources_of(busiest.kernel); }
  [[nodiscard]] int resident_warps() const;
};

/// Resets the emulator.
Counts count(const Job& job);

}  // namespace holdform::counts
