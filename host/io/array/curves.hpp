#pragma once

#include <memory>
#include <vector>

#include "host/io/array/array.hpp"
#include "host/io/array/field.hpp"
#include "host/io/batch.hpp"

namespace holdform::io {

/// How much to read at once: about `numbers` numbers, counting so many more for each curve's
/// results.
struct Budget {
  Index numbers = Index{1} << 19;
  Index per_curve = 0;
  bool takes_level_major = false;  ///< Curves that are stored so need not be turned into rows.

  /// What a curve weighs beyond its points, with so many y.
  [[nodiscard]] Index overhead(Index variables) const {
    constexpr Index bookkeeping = 4;  // A status, offsets and a name weigh about as many numbers.
    return (per_curve * variables) + bookkeeping;
  }
};

/// The curves of one input, in any part and order.
class Curves {
 public:
  virtual ~Curves() = default;

  [[nodiscard]] virtual Index size() const = 0;
  [[nodiscard]] virtual Index longest() const = 0;

  /// The points in all the curves before this one, which may be size().
  [[nodiscard]] virtual Index points_before(Index curve) const = 0;

  /// At least one and at most `most` curves from `first` on, with their points as they are stored.
  virtual void read(Index first, Index most, Budget budget, Batch& batch) = 0;

  /// Gives back memory and files until the next read.
  virtual void release() = 0;
};

/// Curves along the last axis of y, or between offsets. Throws FileError unless the shapes and the
/// offsets agree.
std::unique_ptr<Curves> row_curves(CurveArrays arrays);

struct CurveFields {
  Grid grid;
  std::unique_ptr<Field> x{};
  std::vector<std::unique_ptr<Field>> y{};
  ForEachExtra<std::unique_ptr<Field>> extras{};
  CurveNames names{};
};

/// Curves along any axis. Messages speak of `name`.
std::unique_ptr<Curves> grid_curves(CurveFields fields, std::string_view name);

/// Throws FileError if a curve of so many points is past the limit.
void check_length(Index points, std::string_view name);

/// Sets the text and the offsets of `out`.
void read_names(const CurveNames& names, Index first, Index count, Names& out);

}  // namespace holdform::io
