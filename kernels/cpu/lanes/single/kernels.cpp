// The vector code of single precision: the methods that are written as steps, on float lanes.
#define HOLDFORM_SINGLE

#include "kernels/cpu/lanes/single/sample.hpp"
#include "kernels/math/chords.hpp"
#include "kernels/math/gaps.hpp"
#include "kernels/math/methods.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace single {
namespace {

using Curve = math::Curve<Lane>;

HOLDFORM_INLINE Curve curve_of(const CurveGroup& group) {
  return Curve::over(reinterpret_cast<Lane*>(group.columns), group.knots, group.capacity());
}

/// Calls visit(first) for blocks of four that cover `count`, which is at least 4.
template <class Visit>
HOLDFORM_INLINE void for_each_four(Index count, Visit visit) {
  for (Index first = 0; first < count - 4; first += 4) visit(first);
  visit(count - 4);
}

[[gnu::flatten]] void load(const float* const* rows, Index step, Index points, float* column) {
  const float* own[width];
  bool are_adjacent = true;
  for (int lane = 0; lane < width; ++lane) {
    own[lane] = rows[lane];
    are_adjacent &= rows[lane] == rows[0] + lane;
  }
  if (step == 1 && points >= 4) {
    for_each_four(points, [&](Index first) {
      native::Register four[4];
      native::split_fours([&](int lane) { return own[lane] + first; }, four);
      for (int i = 0; i < 4; ++i) native::store(column + (first + i) * width, four[i]);
    });
  } else if (are_adjacent) {
    for (Index j = 0; j < points; ++j) {
      __builtin_prefetch(own[0] + j * step + 32);
      Lane::load(own[0] + j * step).store(column + j * width);
    }
  } else {
    for (Index j = 0; j < points; ++j) {
      native::store(column + j * width,
                    native::from_lanes([&](int lane) { return own[lane][j * step]; }));
    }
  }
}

void store_rows(LaneRows from, int lanes, Index count, float* to, Index step) {
  for (int lane = 0; lane < lanes; ++lane, to += step) {
    for (Index j = 0; j < count - width; j += width) Lane::load(from[lane] + j).store(to + j);
    Lane::load(from[lane] + count - width).store(to + count - width);
  }
}

[[gnu::flatten]] void store_levels(LaneRows from, Index count, float* to, Index step) {
  for (Index first = 0; first < count; first += 4) {
    native::Register four[4];
    native::split_fours([&](int lane) { return from[lane] + first; }, four);
    for (int i = 0; i < 4 && first + i < count; ++i) {
      __builtin_prefetch(to + (first + i) * step + 32);
      native::store(to + (first + i) * step, four[i]);
    }
  }
}

[[gnu::flatten]] unsigned measure(CurveGroup& group, const math::Job& job) {
  const Curve curve = curve_of(group);
  math::ChordBounds<Lane> bounds = math::measure_chords(curve);
  auto is_clean = bounds.is_clean();
  for (Index i = 0; job.settings.missing_y && i < curve.count; ++i) {
    is_clean = is_clean && curve.x[i] != Lane(job.settings.missing_x.value) &&
               curve.y[i] != Lane(job.settings.missing_y.value);
  }
  if (any(bounds.least_chord < math::narrowest<Lane>)) {
    for (Index i = 0; i < curve.last(); ++i)
      is_clean =
          is_clean && !math::has_subnormal_chord(curve.y[i + 1] - curve.y[i], curve.chord[i]);
  }
  if (job.method.chooses_degrees) {
    // At a float's rounding, the sum is too loose a stand-in for the largest.
    bounds.chord_sum = 0;
    for (Index i = 0; i < curve.last(); ++i)
      bounds.chord_sum = max(abs(curve.chord[i]), bounds.chord_sum);
    bounds.slope_noise().store(group.slope_noise);
  }
  return bits(is_clean);
}

[[gnu::flatten]] void to_rows(const float* column, Index count, LaneRows rows) {
  for (Index first = 0; first < count; first += 4) {
    native::Register four[4];
    for (int i = 0; i < 4; ++i) four[i] = native::load<width>(column + (first + i) * width);
    native::join_fours(four, [&](int lane) { return rows[lane] + first; });
  }
}

void fit(CurveGroup& group, const math::Job& job) {
  const math::Settings& settings = job.settings;
  Curve curve = curve_of(group);
  curve.slope_noise = Lane::load(group.slope_noise);
  math::Methods::with(settings.method, [&]<class Method>(Method) {
    if constexpr (math::Traits::of<Method>().has_steps()) {
      static_assert(Method::scratch_columns <= 1);
      const math::Outcome<Lane> outcome = Method::fit(curve, settings);
      outcome.highest_degree.store(group.highest_degree);
      outcome.warnings.store(group.warnings);
    }
  });
  if (job.task == math::Task::fit && job.method.chooses_degrees) math::leave_room_for_double(curve);
  math::mark_gaps(curve, 1, settings);
}

void sample(const CurveGroup& group, const math::Job& job, const math::SingleOptions& options,
            TargetBlock& block) {
  const bool is_plain = !job.settings.max_gap && group.knots > 2;
  if (job.query.quantity != Quantity::value)
    return sample_as<Pieces::slopes>(group, options, block);
  if (job.method.chooses_degrees) return sample_as<Pieces::powers>(group, options, block);
  if (is_plain && job.has_bounded_segments())
    return sample_as<Pieces::bounded_cubics>(group, options, block);
  if (is_plain && job.method.linear_degree < 0)
    return sample_as<Pieces::steps>(group, options, block);
  sample_as<Pieces::values>(group, options, block);
}

}  // namespace
}  // namespace single

extern const SingleKernels single_kernels;
const SingleKernels single_kernels{single::width,      single::load,        single::measure,
                                   single::fit,        single::sample,      single::to_rows,
                                   single::store_rows, single::store_levels};

}  // namespace holdform::cpu::HOLDFORM_ISA
