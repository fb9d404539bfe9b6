// Tables in any encoding and dialect, through to the batches that the library would get.

#include <algorithm>
#include <cmath>

#include "host/io/formats/source.hpp"
#include "host/io/formats/table.hpp"
#include "host/io/strings.hpp"
#include "tests/fuzz/targets/fuzz.hpp"

namespace holdform::fuzz {
namespace {

io::InputOptions options_from(std::uint8_t bits) {
  io::InputOptions options;
  options.wide = (bits & 1) != 0;
  if ((bits & 2) != 0)
    (options.wide ? options.x_values : options.x) = options.wide ? "1,2,4" : "depth";
  if ((bits & 4) != 0) options.curve = {{"id", "2"}};
  if ((bits & 8) != 0) options.missing = {"-999", "bdl"};
  if ((bits & 16) != 0) options.text.date_order = io::DateOrder::ymd;
  if ((bits & 32) != 0) options.text.header_line = 2;
  if ((bits & 64) != 0 && !options.wide && !options.x.empty()) {
    options.y = "2,3";
    options.y_count = io::YCount::alike;
  }
  if ((bits & 128) != 0) options.extras.front().column = "t";
  return options;
}

void check_curves(io::Source source) {
  const io::Metadata& metadata = source.metadata();
  const auto before = [](double a, double b) { return a < b || (std::isnan(b) && !std::isnan(a)); };
  Index curves = 0;
  io::Batch batch;
  for (io::CurveRange range{0, metadata.curves}; source.read(range, {.numbers = 64}, batch);) {
    for (Index i = 0; i < batch.size(); ++i, ++curves) {
      const std::string name = batch.names[i];
      require(io::is_utf8(name) && name.find('\x1B') == std::string::npos);
      require(metadata.key_names.empty() ||
              io::split(name, io::Names::separator).size() == metadata.key_names.size());
      require(std::ranges::is_sorted(batch.x_of(i), before));
      require(std::ssize(batch.y_of(i)) <= metadata.longest);
    }
  }
  require(curves == metadata.curves);
}

}  // namespace

/// The first byte chooses the options.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const io::File file = file_of({data + 1, size - 1});
  io::InputOptions options = options_from(data[0]);
  options.paths = {path_of(file)};
  return allowing_refusal([&] {
    io::InputFile input(options.paths[0]);
    if (io::input_format(input).read_table != nullptr) check_curves(io::Source(options));
  });
}

}  // namespace holdform::fuzz
