#pragma once

#include <functional>
#include <string_view>

#include "host/io/batch.hpp"
#include "host/io/input_options.hpp"
#include "host/io/input_stream.hpp"
#include "host/io/text/curve_store.hpp"
#include "host/io/text/table_plan.hpp"

namespace holdform::io {

/// Reads a long or wide table to its end, into `store`. Returns the names of its columns and the
/// kind of its x. A line that cannot be read throws FileError.
Metadata read_table(InputStream stream, const InputOptions& options, CurveStore& store,
                    Notes& notes);

/// Takes a row's name and its cell of x. A UsageError gains the place of that cell.
using VisitPoint = std::function<void(std::string_view name, std::string_view x)>;

/// Reads a decoded table of points to its end.
void read_points(InputStream stream, const TablePlan& plan, const VisitPoint& visit, Notes& notes);

}  // namespace holdform::io
