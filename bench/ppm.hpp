// The peer for remapping: the piecewise parabolic method of Colella and Woodward (1984), as a
// careful modeller writes it. It checks nothing, and takes dense rows of ascending edges, with
// three old layers or more, and the same ends for the old and the new.
#pragma once

#include <cstdint>

namespace holdform::bench::ppm {

struct Columns {
  const double* edges;
  const double* new_edges;
  std::int64_t count;
  std::int64_t layers;
  std::int64_t new_layers;
};

void remap(Columns columns, const double* means, double* out);

}  // namespace holdform::bench::ppm
