#pragma once

#include <optional>

#include "host/bindings/c/owned_knots.hpp"
#include "host/bindings/calls.hpp"

namespace holdform::bindings {

/// What a C handle points to: the fit of a batch of any rank, in memory of its own.
class StoredSplines {
 public:
  StoredSplines(const Array& x, const Array& y, const Request& request);
  StoredSplines(const StoredSplines&) = delete;
  StoredSplines& operator=(const StoredSplines&) = delete;

  [[nodiscard]] const Knots& knots() const { return knots_; }
  [[nodiscard]] const Summary& summary() const { return storage_.summary; }

  /// A curve keeps the status that the fit gave it.
  [[nodiscard]] Summary evaluate(const Targets& at, const Array& out, const Request& request) const;

 private:
  void allocate(const Array& y, const Options& options);

  Splines storage_;
  Knots knots_;
  std::optional<OwnedKnots> owned_;
};

}  // namespace holdform::bindings
