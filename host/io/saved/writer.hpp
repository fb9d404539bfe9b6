#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "host/io/output/knot_writer.hpp"
#include "host/io/output/output_file.hpp"
#include "host/io/saved/options.hpp"

namespace holdform::io {

/// Writes a saved fit. Every rank must make it, and finish() it, together.
std::unique_ptr<KnotWriter> make_saved_fit_writer(OutputFile& file, const Metadata& metadata,
                                                  std::span<const RecordedOption> options,
                                                  std::string_view version, const Scales& scales);

}  // namespace holdform::io
