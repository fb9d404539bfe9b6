// Turns a call's arguments into a job, or throws std::invalid_argument naming the one that is
// wrong.
#pragma once

#include <span>

#include "kernels/math/job.hpp"

namespace holdform::engine {

/// Offsets in device memory cannot be read here, so the lengths of ragged rows then go unchecked.
enum class Memory : std::uint8_t { host, device };

math::Job fit_job(const View& x, const View& y, const SplineBuffers& out, std::span<Status> status,
                  const Options& options, Memory memory);

math::Job resample_job(const View& x, const View& y, const Points& at, const MutableView& out,
                       std::span<Status> status, const Options& options, const Query& query,
                       Memory memory);

math::Job evaluate_job(const SplineView& splines, const Points& at, const MutableView& out,
                       std::span<Status> status, const Query& query, Memory memory);

void check_splines(const SplineView& splines, Memory memory = Memory::host);

// For callers that must read the lengths of rows in host memory before they can make an output.
void check_curves(const View& y, const char* name = "y");
void check_points(const Points& at, Index curves);

/// For callers that size scratch memory for rows in device memory.
void check_shapes(const View& y, const Points& at);

enum class Role : std::uint8_t { input, shared_input, output };

/// One argument of a call that has so many curves. A shared input may be a single row.
void check_rows(const char* name, const View& view, Role role, Index curves, Memory memory);

/// Throws BackendError unless this CPU and this build have the one that is asked for.
void require_instruction_set(const Execution& execution);

/// A single dense row in device memory.
void check_row(const char* name, const View& row, bool is_output);

}  // namespace holdform::engine
