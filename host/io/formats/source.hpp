#pragma once

#include <vector>

#include "host/io/array/contents.hpp"
#include "host/io/batch.hpp"
#include "host/io/input_options.hpp"

namespace holdform::io {

/// All the curves of all the inputs, whatever their format, to be read a batch at a time.
class Source {
 public:
  /// Reads text to its end, and checks the shapes of arrays, so that few faults are left for later.
  explicit Source(const InputOptions& options, RowOrder order = RowOrder::sorted);

  [[nodiscard]] const Metadata& metadata() const { return metadata_; }
  [[nodiscard]] const Notes& notes() const { return notes_; }

  /// One of `parts` consecutive ranges that have about as many points each.
  [[nodiscard]] CurveRange share(int part, int parts) const;

  /// Reads a batch from the front of `range`, and takes it off. Returns false if none is left.
  bool read(CurveRange& range, Budget budget, Batch& batch);

 private:
  struct Input;
  class Opener;

  void open_tables(Input first, Opener& opener, const InputOptions& options);
  void open_arrays(Input first, Opener& opener, InputOptions options);
  void add(Contents contents, std::string_view name, std::string_view first_name);
  [[nodiscard]] Index points_before(Index curve) const;

  RowOrder order_;
  std::vector<Part> parts_;       ///< In order of their y, and then of the inputs.
  std::vector<Index> firsts_{0};  ///< The first curve of each part, then the total.
  Curves* last_read_ = nullptr;
  Metadata metadata_;
  Notes notes_;
};

}  // namespace holdform::io
