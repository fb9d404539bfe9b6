// What a layer can hold. A remap works on means, and each row says how to get there and back.
#pragma once

#include "kernels/math/lane.hpp"

namespace holdform::math {

/// A mean, and the thickness over which it holds.
struct LayerContent {
  double mean;
  double width;
};

struct LayerMean {
  static constexpr bool is_mean = true;

  template <class Lane>
  HOLDFORM_INLINE static Lane mean_of(Lane datum, Lane /*width*/) {
    return datum;
  }

  /// The result for a new layer, which begins in the `old` layer that has this datum.
  HOLDFORM_INLINE static double of(const LayerContent& layer, const LayerContent& /*old*/,
                                   double /*datum*/) {
    return layer.mean;
  }
};

struct LayerAmount {
  static constexpr bool is_mean = false;

  template <class Lane>
  HOLDFORM_INLINE static Lane mean_of(Lane datum, Lane width) {
    return datum / width;
  }

  /// An old layer comes back as it was given, which dividing and multiplying would not ensure.
  HOLDFORM_INLINE static double of(const LayerContent& layer, const LayerContent& old,
                                   double datum) {
    if (layer.width == 0) return 0;
    return layer.mean == old.mean && layer.width == old.width ? datum : layer.mean * layer.width;
  }
};

}  // namespace holdform::math
