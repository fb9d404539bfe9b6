// Splines through batches that are already in GPU memory. Needs neither nvcc nor CUDA's headers.
//
// The calls mirror those of holdform.hpp, and give the same bits. Every pointer, a view's offsets
// included, must be accessible from the current device. A call checks its arguments, queues its
// work on a stream and returns: it never waits, and with scratch memory it never allocates. So it
// cannot check offsets, which must ascend, stay within their view, and give rows of the lengths
// that the host calls demand.
//
// A bad call throws std::invalid_argument, and a failure of CUDA throws BackendError.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "holdform/options.hpp"
#include "holdform/points.hpp"
#include "holdform/splines.hpp"
#include "holdform/status.hpp"
#include "holdform/view.hpp"

struct CUstream_st;  // What a cudaStream_t points to.

namespace holdform::gpu {

struct Device {
  int ordinal = 0;  ///< For cudaSetDevice() and Execution::devices.
  std::string name{};
  int compute_capability = 0;  ///< 80 for 8.0.
  std::size_t memory = 0;      ///< In bytes.
};

struct Inventory {
  std::vector<Device> devices{};  ///< Those that this build can use.
  std::string problem{};          ///< Why there are none, such as "no NVIDIA driver is installed".
};

/// Looks for GPUs. Finding none is no error.
HOLDFORM_API Inventory inventory();

struct Launch {
  CUstream_st* stream = nullptr;

  /// Device memory that the call may use until its work is done. If null, a call that needs some
  /// takes it from the stream's memory pool.
  void* scratch = nullptr;
  std::size_t scratch_bytes = 0;

  Summary* summary = nullptr;  ///< Device memory for the batch's summary, if it is wanted.
};

// `status` is device memory with an entry per curve, or null.

HOLDFORM_API void resample_into(const View& x, const View& y, const Points& at,
                                const MutableView& out, Status* status = nullptr,
                                const Options& options = {}, const Query& query = {},
                                const Launch& launch = {});

HOLDFORM_API void fit_into(const View& x, const View& y, const SplineBuffers& out,
                           Status* status = nullptr, const Options& options = {},
                           const Launch& launch = {});

HOLDFORM_API void evaluate_into(const SplineView& splines, const Points& at, const MutableView& out,
                                Status* status = nullptr, const Query& query = {},
                                const Launch& launch = {});

// The scratch memory that each call needs on the current device. It depends on the views' shapes
// and not on their contents, and for dense batches of short curves it is 0.

HOLDFORM_API std::size_t resample_scratch_bytes(const View& y, const Points& at,
                                                const Options& options = {},
                                                const Query& query = {});

HOLDFORM_API std::size_t fit_scratch_bytes(const View& y, const Options& options = {});

HOLDFORM_API std::size_t evaluate_scratch_bytes(const SplineView& splines, const Points& at,
                                                const Query& query = {});

}  // namespace holdform::gpu
