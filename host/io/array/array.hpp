#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "host/io/array/box.hpp"
#include "host/io/array/encoding.hpp"
#include "host/io/extras.hpp"
#include "host/io/spool.hpp"

namespace holdform::io {

/// The number of elements. Throws FileError, naming `name`, past the limit.
Index element_count(std::span<const Index> shape, std::string_view name);

/// "(3, 4)", as Python writes it.
std::string describe_shape(std::span<const Index> shape);

/// What reading a box at a time must allow for.
struct Chunking {
  Shape chunks{};  ///< Empty if the array is in one piece.
  bool is_compressed = false;
  Element element = Element::float64;  ///< The narrower one that holds the stored numbers.
};

/// Numbers, usually in a file, that are read a part at a time.
class Array {
 public:
  Array() = default;
  Array(const Array&) = delete;
  Array& operator=(const Array&) = delete;
  virtual ~Array() = default;

  /// Elements from `first` on, counted with the last axis fastest, whatever the file's order.
  virtual void read_stored(Index first, std::span<double> out) const = 0;

  /// The stored numbers of a box, as float64 or as the element of chunking().
  virtual void read_box(const Box& box, Element element, void* out) const;

  /// Gives back memory and files until the next read.
  virtual void release() const {}

  /// As read_stored(), but decoded. Returns how many were outside the valid range.
  Index read(Index first, std::span<double> out) const {  // NOLINT(*-nodiscard)
    read_stored(first, out);
    return encoding_.decode(out);
  }

  [[nodiscard]] std::vector<double> read_all() const;

  [[nodiscard]] double at(Index element) const {
    double value = 0;
    read(element, {&value, 1});
    return value;
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] Index size() const { return element_count(shape_, name_); }
  [[nodiscard]] const Chunking& chunking() const { return chunking_; }
  [[nodiscard]] const Encoding& encoding() const { return encoding_; }
  [[nodiscard]] Encoding& encoding() { return encoding_; }
  [[nodiscard]] const Notes& notes() const { return notes_; }

 protected:
  std::string name_;
  Shape shape_{0};
  Chunking chunking_;
  Encoding encoding_;
  Notes notes_;
};

/// An array whose library reads boxes. It must override read_box().
class BoxedArray : public Array {
 public:
  void read_stored(Index first, std::span<double> out) const final;
};

/// A one-dimensional array in memory.
class MemoryArray final : public Array {
 public:
  MemoryArray(std::string name, std::vector<double> values) : values_(std::move(values)) {
    name_ = std::move(name);
    shape_ = {std::ssize(values_)};
  }

  void read_stored(Index first, std::span<double> out) const override {
    std::copy_n(values_.begin() + first, out.size(), out.begin());
  }

 private:
  std::vector<double> values_;
};

/// A one-dimensional array that grows at its end.
class SpooledArray final : public Array {
 public:
  void append(std::span<const double> values) {
    spool_.append(bytes_of(values));
    shape_[0] += std::ssize(values);
  }
  void append(Index count) {
    const auto value = static_cast<double>(count);
    append({&value, 1});
  }

  void read_stored(Index first, std::span<double> out) const override {
    spool_.read_at(first * Index{sizeof(double)}, writable_bytes_of(out));
  }

 private:
  Spool spool_;
};

/// The keys of each curve, end to end. Null if the curves go by their numbers.
struct CurveNames {
  std::shared_ptr<const Spool> text{};
  std::shared_ptr<const Array> offsets{};
};

/// Curves that lie in arrays: along an axis of y, or between offsets.
struct CurveArrays {
  std::shared_ptr<Array> x{};  ///< Shaped like y, or one row for all the curves.
  std::vector<std::shared_ptr<Array>> y{};
  std::shared_ptr<const Array> offsets{};
  CurveNames names{};
  ForEachExtra<std::shared_ptr<Array>> extras{};  ///< Shaped like y, one row for all, or null.
  std::optional<Index> axis{};    ///< If the file names one. Otherwise it is the last.
  bool has_spare_points = false;  ///< The offsets may end before the arrays do.

  [[nodiscard]] Index extra_count() const {
    return std::ssize(extras) - std::ranges::count(extras, nullptr);
  }
};

}  // namespace holdform::io
