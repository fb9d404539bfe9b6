// What the verbs share of scales, ends and crossings.
#pragma once

#include <string>
#include <vector>

#include "holdform/options.hpp"
#include "holdform/splines.hpp"
#include "host/io/batch.hpp"
#include "host/io/input_options.hpp"

namespace holdform::cli {

/// Takes the argument of --extrapolate: BELOW[,ABOVE].
void set_ends(const std::string& argument, Query& query);

/// The numbers that a query puts beyond the ends.
std::vector<double> fills_of(const Query& query);

/// Whether results beyond the ends, if there are any, are values of the curve.
bool stays_within_ends(const Query& query);

/// Throws what resampling would, before a long read.
void check_query(const Options& options, const Query& query);

/// Throws io::UsageError for a scale that does not suit what was read.
void check_scales(const Options& options, const io::InputOptions& input,
                  const io::Metadata& metadata);

/// Such as "ln y against x". Empty unless a scale is logarithmic.
std::string describe_plane(const Options& options);

/// A message of the library, with flags for the names of these options.
std::string with_flags(std::string message);

}  // namespace holdform::cli
