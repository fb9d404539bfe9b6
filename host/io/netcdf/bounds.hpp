// The edges of layers, from the `bounds` of the CF conventions.
#pragma once

#include <memory>
#include <utility>

#include "host/io/netcdf/selection.hpp"

namespace holdform::io::netcdf {

/// Throws FileError unless the variable names bounds that have its dimensions and then one of 2.
const Variable& bounds_of(const InputDataset& file, const Variable& variable);

/// The same selection, whose x, or each term of whose formula that changes from layer to layer, is
/// replaced by its bounds.
Selection at_bounds(Selection selection, Notes& notes);

/// An array and its dimensions.
using Placed = std::pair<std::shared_ptr<Array>, Dimensions>;

/// The first or second of each pair of bounds. An array that is not along the layers stays whole.
Placed one_side(Placed bounds, std::size_t dimension, Index side);

/// Throws UsageError if the `cell_methods` of a y say that it is a sum where `method` is "mean", or
/// the reverse.
void check_cell_methods(const Selection& selection, std::string_view method);

}  // namespace holdform::io::netcdf
