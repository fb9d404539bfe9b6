#include "host/io/saved/scales.hpp"

#include <array>
#include <cmath>

#include "host/io/error.hpp"

namespace holdform::io::saved {
namespace {

template <class T>
struct ScaleAttribute {
  const char* name;
  T Scales::* field;
  int since_version = 2;
};

constexpr auto switches =
    std::to_array<ScaleAttribute<bool>>({{"float32_x", &Scales::has_float32_x, 1},
                                         {"log_x", &Scales::log_x},
                                         {"log_y", &Scales::log_y},
                                         {"lone_sample", &Scales::keeps_lone_samples}});

constexpr auto periods = std::to_array<ScaleAttribute<double>>(
    {{"x_period", &Scales::x_period}, {"y_period", &Scales::y_period}});

}  // namespace

void write_scales(hdf5::File& file, const Scales& scales, int version) {
  file.set_attribute("format_version", std::int64_t{version});
  for (const auto& [name, field, since_version] : switches) {
    if (version >= since_version) file.set_attribute(name, std::int64_t{scales.*field ? 1 : 0});
  }
  for (const auto& period : periods) {
    if (scales.*period.field > 0) file.set_attribute(period.name, scales.*period.field);
  }
}

Scales read_scales(const hdf5::File& file, int version) {
  Scales scales;
  for (const auto& [name, field, since_version] : switches) {
    const double value = version >= since_version ? file.number_attribute(name).value_or(0) : 0;
    if (value != 0 && value != 1)
      throw FileError("{} is inconsistent: {} is {}, and not 0 or 1", file.name(), name, value);
    scales.*field = value == 1;
  }
  for (const auto& [name, field, since_version] : periods) {
    const double value = version >= since_version ? file.number_attribute(name).value_or(0) : 0;
    if (!std::isfinite(value) || value < 0)
      throw FileError("{} is inconsistent: {} is {}, which is no period", file.name(), name, value);
    scales.*field = value;
  }
  if ((scales.log_x && scales.x_period > 0) || (scales.log_y && scales.y_period > 0))
    throw FileError("{} is inconsistent: a log scale has a period", file.name());
  return scales;
}

}  // namespace holdform::io::saved
