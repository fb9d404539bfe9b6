// Which variables of a file make up the curves.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/io/array/contents.hpp"
#include "host/io/cf/formulas.hpp"
#include "host/io/netcdf/file.hpp"

namespace holdform::io::netcdf {

/// A formula, and the variables that `formula_terms` gives it.
struct Terms {
  const cf::Formula* formula = nullptr;
  std::vector<const Variable*> variables{};  ///< In the formula's order. Null for one left out.
  const Variable* with_units = nullptr;      ///< The one whose units the result has.
  const Variable* logarithm = nullptr;       ///< One that is stored as its natural logarithm.
  std::string standard_name{};               ///< Of the result, if it is known.
};

/// Some y whose results have the same dimensions, and so the same curves.
struct VariableSet {
  Dimensions dimensions;  ///< For ragged curves, those of the instances and of the samples.
  std::vector<const Variable*> y;
};

struct Selection {
  std::shared_ptr<const InputDataset> file;
  std::size_t dimension = 0;    ///< That the curves run along.
  const Variable* x = nullptr;  ///< Null if the options give x.
  std::optional<Terms> terms{};
  ForEachExtra<const Variable*> extras{};
  const Variable* ragged = nullptr;  ///< CF's count or index variable.
  bool has_offsets = false;          ///< The curves are ragged in the manner of plain HDF5.
  std::vector<VariableSet> sets{};

  [[nodiscard]] std::vector<const Variable*> all_y() const;
  [[nodiscard]] Grid grid_of(const VariableSet& set) const;
};

/// Takes the y of `earlier`, if that is given. Throws UsageError where the options leave a choice,
/// and lists what there is to choose from.
Selection select(std::shared_ptr<const InputDataset> file, const InputOptions& options,
                 const CurveArrays& given, const Selection* earlier, Notes& notes);

// dimension.cpp

bool is_longitude(const Variable& variable);
bool is_horizontal(const Variable& variable);
bool is_vertical(const Variable& variable);

/// NetCDF-4 is HDF5 too, where a variable called x goes with the last axis of y. That holds unless
/// the file gives that axis a coordinate, or x lies on another of y's.
void align_plain_x(InputDataset& file, const InputOptions& options, Notes& notes);

/// The one of x's dimensions that its curves run along, from what the file says of each.
std::size_t find_dimension(const std::shared_ptr<const InputDataset>& file, const Variable& x,
                           Notes& notes);

// terms.cpp

Terms read_terms(const InputDataset& file, const Variable& x, Notes& notes);

/// The dimensions that the result of the formula has, but for those of length 1.
Dimensions dimensions_of(const Terms& terms, const InputDataset& file, const Variable& x);

/// A term in these units, and the dimensions that it stands for.
std::pair<std::shared_ptr<Array>, Dimensions> open_term(const Selection& selection,
                                                        std::size_t term, const Units& units,
                                                        Notes& notes);

/// The exponential of another field.
std::unique_ptr<Field> exponential(std::unique_ptr<Field> field);

// features.cpp: the discrete sampling geometries

bool is_identifier(const Variable& variable);

/// The count or index variable of a sample dimension, and its instance dimension.
std::optional<std::pair<const Variable*, std::size_t>> find_ragged(const InputDataset& file,
                                                                   std::size_t sample_dimension);

/// Adds the offsets, and puts the points of each curve together.
void make_ragged(const Selection& selection, CurveArrays& arrays);

/// Names the curves of a set by the features' identifiers, if it has any.
CurveNames name_features(const Selection& selection, const VariableSet& set, Metadata& metadata);

}  // namespace holdform::io::netcdf
