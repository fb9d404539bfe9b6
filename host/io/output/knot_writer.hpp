// Fitted splines, as CSV or .npy.
#pragma once

#include <memory>

#include "holdform/splines.hpp"
#include "host/io/batch.hpp"
#include "host/io/output/output_file.hpp"

namespace holdform::io {

class KnotWriter {
 public:
  virtual ~KnotWriter() = default;
  virtual void write(const Names& names, const Splines& splines) = 0;
  virtual void finish() {}
};

/// `capacity` is the most knots that a curve can have. An array has room for so many in each row.
std::unique_ptr<KnotWriter> make_knot_writer(OutputFile& file, const Layout& layout,
                                             Index capacity);

}  // namespace holdform::io
