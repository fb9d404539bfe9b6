// The calls of a remap: check the arguments, and pick a back end.
#include "holdform/remap.hpp"

#include <algorithm>

#include "host/engine/jobs.hpp"
#include "host/engine/refuse.hpp"
#include "host/engine/settings.hpp"
#include "kernels/cpu/remap.hpp"
#include "kernels/cuda/remap.hpp"

namespace holdform {
namespace {

using engine::Memory;
using engine::refuse;
using engine::Role;

math::RemapSettings settings_of(const RemapOptions& options, const View& edges,
                                const View& new_edges) {
  if (name(options.outside).empty())
    refuse("outside has the unknown value ", static_cast<int>(options.outside));
  if (options.missing_layers > Uncovered::zero) {
    refuse("missing_layers is \"", name(options.missing_layers),
           "\", but must be one of: nan, skip, zero");
  }
  const bool is_coarse = edges.element == Element::float32 || new_edges.element == Element::float32;
  return {.quantity = options.amounts ? 1 : 0,
          .outside = options.outside,
          .missing_layers = options.missing_layers,
          .missing = options.missing.value_or(math::not_a_number),
          .edge_epsilon = is_coarse ? math::epsilon_of<float> : math::epsilon_of<double>};
}

/// Each column has one edge more than layers. One without layers may have no edge.
void check_lengths(const char* edges_name, const View& edges, const char* name, const View& layers,
                   Memory memory) {
  const bool is_ragged = edges.offsets != nullptr || layers.offsets != nullptr;
  if (is_ragged && memory == Memory::device) return;
  for (Index column = 0; column < (is_ragged ? layers.curves : std::min<Index>(layers.curves, 1));
       ++column) {
    if (std::max<Index>(edges.length(column) - 1, 0) == layers.length(column)) continue;
    refuse(edges_name, " has ", edges.length(column), " entries for column ", column, ", but the ",
           layers.length(column), " layers of ", name, " need ", layers.length(column) + 1);
  }
}

math::RemapJob job_of(const View& edges, std::span<const Variable> tracers, const View& new_edges,
                      const RemapOptions& options, Memory memory) {
  for (const auto& [means, out, status] : tracers) {
    const Index columns = tracers.front().y.curves;
    engine::check_rows("means", means, Role::input, columns, memory);
    engine::check_rows("edges", edges, Role::shared_input, columns, memory);
    engine::check_rows("new_edges", new_edges, Role::shared_input, columns, memory);
    engine::check_rows("out", out, Role::output, columns, memory);
    check_lengths("edges", edges, "means", means, memory);
    check_lengths("new_edges", new_edges, "out", out, memory);
    if (!status.empty() && std::ssize(status) != columns)
      refuse("status has ", status.size(), " entries, but there are ", columns, " columns");
  }
  return {edges, new_edges, tracers, settings_of(options, edges, new_edges)};
}

}  // namespace

/// Backend::automatic takes the CPU, which remaps a layer in about the time that it takes to copy
/// one to a GPU and back.
Summary remap_variables_into(const View& edges, std::span<const Variable> tracers,
                             const View& new_edges, const RemapOptions& options,
                             const Execution& execution) {
  const math::RemapJob job = job_of(edges, tracers, new_edges, options, Memory::host);
  engine::check(execution);
  if (tracers.empty()) return {};
  if (execution.backend == Backend::cuda) return gpu::run(job, execution);
  engine::require_instruction_set(execution);
  return cpu::run(job, execution);
}

Summary remap_into(const View& edges, const View& means, const View& new_edges,
                   const MutableView& out, std::span<Status> status, const RemapOptions& options,
                   const Execution& execution) {
  const Variable tracer{means, out, status};
  return remap_variables_into(edges, {&tracer, 1}, new_edges, options, execution);
}

Samples remap(const View& edges, const View& means, const View& new_edges,
              const RemapOptions& options, const Execution& execution) {
  engine::check_curves(means, "means");
  engine::check_rows("new_edges", new_edges, Role::shared_input, means.curves, Memory::host);
  Samples results;
  for (Index column = 0; column < means.curves; ++column) {
    results.offsets.push_back(results.offsets.back() +
                              std::max<Index>(new_edges.length(column) - 1, 0));
  }
  results.values.resize(results.offsets.back());
  results.status.resize(means.curves);
  results.summary = remap_into(edges, means, new_edges, ragged(results.values, results.offsets),
                               results.status, options, execution);
  return results;
}

void gpu::remap_variables_into(const View& edges, std::span<const Variable> tracers,
                               const View& new_edges, const RemapOptions& options,
                               const Launch& launch) {
  enqueue(job_of(edges, tracers, new_edges, options, Memory::device), launch);
}

void gpu::remap_into(const View& edges, const View& means, const View& new_edges,
                     const MutableView& out, Status* status, const RemapOptions& options,
                     const Launch& launch) {
  const Index statuses = status != nullptr ? std::max<Index>(means.curves, 0) : 0;
  const Variable tracer{means, out, {status, static_cast<std::size_t>(statuses)}};
  gpu::remap_variables_into(edges, {&tracer, 1}, new_edges, options, launch);
}

}  // namespace holdform
