#include "host/io/saved/options.hpp"

#include <optional>
#include <type_traits>

namespace holdform::io {
namespace {

struct Record {
  std::vector<RecordedOption> entries;

  template <class T>
  void add(const char* key, T value) {
    if constexpr (std::is_enum_v<T>) {
      entries.push_back({key, name(value)});
    } else if constexpr (std::is_integral_v<T>) {
      entries.push_back({key, std::int64_t{value}});
    } else {
      entries.push_back({key, value});
    }
  }

  template <class T>
  void add(const char* key, std::optional<T> value) {
    if (value) add(key, *value);
  }
};

}  // namespace

std::vector<RecordedOption> record_of(const Options& options) {
  Record record;
  record.add("family", options.family);
  record.add("slopes", method(options).slopes);
  record.add("left_slope", options.left_slope);
  record.add("right_slope", options.right_slope);
  record.add("duplicates", options.duplicates);
  record.add("max_gap", options.max_gap);
  record.add("sign", options.sign);
  record.add("monotonicity", options.monotonicity);
  record.add("lambda", options.lambda);
  record.add("convexity", options.convexity);
  record.add("zeta", options.zeta);
  record.add("max_degree", options.max_degree);
  record.add("as_published", options.as_published);
  record.add("sign_tolerance", options.sign_tolerance);
  record.add("flat_tolerance", options.flat_tolerance);
  record.add("collinear_tolerance", options.collinear_tolerance);
  record.add("polygon", options.polygon);
  record.add("require_convexity", options.require_convexity);
  record.add("insert_knots", options.insert_knots);
  record.add("smoothing", options.smoothing);
  record.add("mean_weight", options.mean_weight);
  record.add("costantini_q", options.costantini_q);
  record.add("costantini_k", options.costantini_k);
  record.add("gasparo_phi", options.gasparo_phi);
  record.add("beatson_chi", options.beatson_chi);
  record.add("frey_sweeps", options.frey_sweeps);
  return record.entries;
}

}  // namespace holdform::io
