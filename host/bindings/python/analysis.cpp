#include "host/bindings/python/analysis.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <memory>
#include <utility>

#include "host/audit/choice.hpp"
#include "host/bindings/analysis.hpp"
#include "host/bindings/python/operands.hpp"
#include "host/bindings/python/settings.hpp"
#include "host/bindings/python/without_gil.hpp"

namespace nb = nanobind;

namespace holdform::bindings {
namespace {

/// A flat array that takes over the items, each of which is one or more Numbers.
template <class Number, class Item>
nb::ndarray<nb::numpy, Number> to_numpy(std::vector<Item>&& items) {
  items.reserve(1);  // NumPy wants an address even for no elements.
  auto kept = std::make_unique<std::vector<Item>>(std::move(items));
  const nb::capsule owner(
      kept.get(), [](void* memory) noexcept { delete static_cast<std::vector<Item>*>(memory); });
  std::vector<Item>& owned = *kept.release();
  return {owned.data(), {owned.size() * sizeof(Item) / sizeof(Number)}, owner};
}

/// The totals by name, the count of each degree, and the arrays by name.
nb::tuple run_audit(const nb::dict& arrays, const nb::dict& settings) {
  const Operands operands(arrays);
  const Request request = operands.request(settings);
  Audit result = without_gil([&] { return audit(operands["x"], operands["y"], request); });
  nb::dict totals;
  for (const Measure& measure : measures())
    totals[nb::cast(measure.name)] = result.totals[measure.name];
  Splines& splines = result.splines;
  nb::dict parts;
  parts["offsets"] = to_numpy<Index>(std::move(splines.offsets));
  parts["x"] = to_numpy<double>(std::move(splines.x));
  parts["y"] = to_numpy<double>(std::move(splines.y));
  parts["slopes"] = to_numpy<double>(std::move(splines.slopes));
  parts["degrees"] = to_numpy<std::int32_t>(std::move(splines.degrees));
  parts["status"] = to_numpy<std::uint8_t>(std::move(splines.status));
  parts["breaks"] = to_numpy<std::uint8_t>(std::move(result.breaks));
  parts["values"] = to_numpy<double>(std::move(result.values));
  return nb::make_tuple(totals, result.totals.degrees, parts);
}

std::vector<double> run_add_totals(std::vector<double> totals, const std::vector<double>& other) {
  add_totals(totals, other);
  return totals;
}

/// Each audit is a place in methods(), the curves that failed, and the totals.
std::optional<std::size_t> run_most_accurate(
    const std::vector<std::tuple<std::size_t, Index, std::vector<double>>>& audits,
    const nb::dict& settings) {
  std::vector<auditing::Candidate> candidates;
  candidates.reserve(audits.size());
  for (const auto& [place, failed, values] : audits)
    candidates.push_back({methods()[place], {.summary = {.failed = failed}, .values = values}});
  return auditing::most_accurate(candidates,
                                 auditing::wanted_criteria(read_settings(settings).options));
}

void run_error_bound(const nb::dict& arrays) {
  const Operands operands(arrays);
  const nb::gil_scoped_release released;
  error_bounds(operands.knots(), operands["out"]);
}

/// The members of Beziers, with flat points.
nb::tuple run_to_bezier(const nb::dict& arrays, std::string_view points) {
  const Operands operands(arrays);
  Beziers result = without_gil([&] { return to_bezier(operands.knots(), points); });
  return nb::make_tuple(to_numpy<Index>(std::move(result.curve_offsets)),
                        to_numpy<Index>(std::move(result.segment_offsets)),
                        to_numpy<std::int32_t>(std::move(result.degrees)),
                        to_numpy<double>(std::move(result.points)));
}

/// x, y, a flat z, and the lines that lost their shape.
nb::tuple run_refine(const nb::dict& arrays, std::int32_t levels, const nb::dict& settings) {
  const Operands operands(arrays);
  const Request request = operands.request(settings);
  Surface result = without_gil([&] {
    return refine(operands["x"], operands["y"], operands["z"],
                  {levels, request.options.slopes, request.options.as_published},
                  request.execution);
  });
  nb::list lost;
  for (const LostShape& line : result.lost)
    lost.append(nb::make_tuple(line.along_x, line.line, line.monotonicity, line.convexity));
  return nb::make_tuple(to_numpy<double>(std::move(result.x)),
                        to_numpy<double>(std::move(result.y)),
                        to_numpy<double>(std::move(result.z)), lost);
}

}  // namespace

void define_analysis(nb::module_& module) {
  module.def("audit", &run_audit);
  module.def("add_totals", &run_add_totals);
  module.def("most_accurate", &run_most_accurate);
  module.def("error_bound", &run_error_bound);
  module.def("to_bezier", &run_to_bezier);
  module.def("refine", &run_refine);
}

}  // namespace holdform::bindings
