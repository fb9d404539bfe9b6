#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "holdform/splines.hpp"
#include "host/io/array/curves.hpp"
#include "host/io/array/hdf5.hpp"
#include "host/io/batch.hpp"

namespace holdform::io {

[[noreturn]] void throw_not_a_fit(std::string_view path);

/// A fit that `holdform fit` saved, to be read a batch at a time. Whatever is wrong with the file
/// throws FileError.
class SavedFit {
 public:
  /// `path` names an HDF5 file.
  explicit SavedFit(const std::string& path);

  [[nodiscard]] const Metadata& metadata() const { return metadata_; }
  [[nodiscard]] const Scales& scales() const { return scales_; }

  /// Reads a batch from the front of `range`, and takes it off. Returns false if none is left.
  bool read(CurveRange& range, Budget budget, Names& names, Splines& splines) const;

 private:
  using Numbers = std::unique_ptr<const Array>;

  [[nodiscard]] Numbers list(const char* name, std::optional<Index> length = {}) const;
  void read_layout();
  void open_names();
  void read_offsets(CurveRange range, Budget budget, Splines& splines, Index& first_knot) const;
  void read_status(Index first, Splines& splines) const;
  void read_knots(Index first, Index first_knot, Splines& splines) const;
  void read_names(Index first, Index count, Names& names) const;
  [[noreturn]] void inconsistent(std::string_view fault) const;

  hdf5::File file_;
  int version_;
  Scales scales_;
  Numbers offsets_;
  Numbers x_;
  Numbers y_;
  Numbers slopes_;
  Numbers degrees_;
  Numbers status_;
  Numbers warnings_;
  Numbers full_status_;  ///< May be null.
  std::optional<hdf5::Dataset> names_;
  Metadata metadata_;
};

}  // namespace holdform::io
