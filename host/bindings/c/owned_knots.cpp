#include "host/bindings/c/owned_knots.hpp"

#include <functional>
#include <map>
#include <mutex>

namespace holdform::bindings {
namespace {

struct Table {
  std::mutex guard;
  std::map<const void*, const Splines*> by_end;  ///< Of x.
};

/// Never destroyed, since a program may free its handles as it exits.
Table& table() {
  static auto* const all = new Table;
  return *all;
}

}  // namespace

OwnedKnots::OwnedKnots(const Splines& splines)
    : end_(splines.x.empty() ? nullptr : splines.x.data() + splines.x.size()) {
  const std::scoped_lock lock(table().guard);
  if (end_ != nullptr) table().by_end[end_] = &splines;
}

OwnedKnots::~OwnedKnots() {
  const std::scoped_lock lock(table().guard);
  table().by_end.erase(end_);
}

std::optional<Scales> owned_scales(const void* x) {
  const std::scoped_lock lock(table().guard);
  const auto next = table().by_end.upper_bound(x);
  if (next == table().by_end.end() || std::less<const void*>()(x, next->second->x.data()))
    return std::nullopt;
  return next->second->scales;
}

}  // namespace holdform::bindings
