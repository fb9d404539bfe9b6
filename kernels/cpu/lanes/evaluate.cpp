// Evaluates one curve, with a point in each lane.
#include "holdform/detail/extend.hpp"
#include "kernels/cpu/lanes/entries.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

using Wide = Lanes<4>;
using Narrow = Lanes<1>;

/// Comparing all lanes with this many knots costs what a binary search in each lane does.
constexpr Index longest_scan = 40;

/// Calls body(lanes, start) to cover `count` items, where `lanes` only carries a type. The last
/// call may reach beyond the count.
template <class Body>
HOLDFORM_INLINE void in_blocks(Index count, Body body) {
  Index start = 0;
  for (; start + Wide::width <= count; start += Wide::width) body(Wide{}, start);
  for (; start < count; start += Narrow::width) body(Narrow{}, start);
}

/// Lanes beyond the count repeat the last item.
HOLDFORM_INLINE Index within(Index item, Index count) { return item < count ? item : count - 1; }

template <class Lane>
HOLDFORM_INLINE Lane load_block(const double* items, Index start, Index count) {
  if (Lane::width > Narrow::width || start + Lane::width <= count) return Lane::load(items + start);
  double padded[Lane::width];
  for (int lane = 0; lane < Lane::width; ++lane) padded[lane] = items[within(start + lane, count)];
  return Lane::load(padded);
}

template <class Lane>
HOLDFORM_INLINE void store_block(const Lane& block, double* items, Index start, Index count) {
  if (Lane::width > Narrow::width || start + Lane::width <= count)
    return block.store(items + start);
  for (int lane = 0; start + lane < count; ++lane) items[start + lane] = block[lane];
}

/// Gathers a record of four doubles for each lane.
template <template <class> class Record, class Lane, class RecordOf>
HOLDFORM_INLINE Record<Lane> gather(RecordOf record) {
  Record<Lane> records;
  auto& [first, second, third, fourth] = records;
  Lane::load_pairs([&](int lane) { return reinterpret_cast<const double*>(record(lane)); }, first,
                   second);
  Lane::load_pairs([&](int lane) { return reinterpret_cast<const double*>(record(lane)) + 2; },
                   third, fourth);
  return records;
}

template <class Lane, class KnotOf>
HOLDFORM_INLINE Segment<Lane> gather_segment(KnotOf knot) {
  return {gather<Knot, Lane>(knot), gather<Knot, Lane>([&](int lane) { return knot(lane) + 1; })};
}

/// The segment of each lane's point.
template <class Lane>
struct Places {
  Index first;
  std::int32_t offset[Lane::width];  ///< From `first`; 2^31 knots would fill 68 GB.

  HOLDFORM_INLINE Places(const Table& table, const Lane& at) {
    const Knot<>* knots = table.knots;
    const auto knot_x = [knots](Index j) { return knots[j].x; };
    const double low = -largest(greater(-at, Lane(-math::infinity)));
    const double high = largest(greater(at, Lane(-math::infinity)));
    first = low <= high ? detail::locate(knot_x, table.count, low) : 0;
    const Index span = detail::locate(knot_x, table.count, high) - first;
    knots += first;

    if (span <= longest_scan) {
      Lane found = 0.0;
      Lane knot = 0.0;
      for (Index j = 1; j <= span; ++j) {
        knot = knot + 1.0;
        found = select(at >= knots[j].x, knot, found);
      }
      found.store(offset);
      return;
    }
    double points[Lane::width];
    at.store(points);
    for (int lane = 0; lane < Lane::width; ++lane) {
      offset[lane] = static_cast<std::int32_t>(
          detail::locate([knots](Index j) { return knots[j].x; }, span + 2, points[lane]));
    }
  }

  [[nodiscard]] HOLDFORM_INLINE Segment<Lane> segments(const Table& table) const {
    const Knot<>* knots = table.knots + first;
    return gather_segment<Lane>([&](int lane) { return knots + offset[lane]; });
  }
};

template <int Order>
void differentiate(const Table& table, Extrapolate extrapolate, const double* at, Index count,
                   double* out) {
  in_blocks(count, [&]<class Lane>(Lane, Index start) {
    const Lane x = load_block<Lane>(at, start, count);
    store_block(detail::extended<Order>(Places<Lane>(table, x).segments(table), x, extrapolate),
                out, start, count);
  });
}

template <class Lane>
math::Limit<Lane> limit(const Table& table, const Lane& x, Extrapolate extrapolate) {
  const Places<Lane> places(table, x);
  const math::Area<>* before = table.areas + places.first;
  return math::limit_at(
      gather<math::Area, Lane>([&](int lane) { return before + places.offset[lane]; }),
      places.segments(table), x, extrapolate);
}

void integrate(const Table& table, Extrapolate extrapolate, const double* at, const double* from,
               Index count, double* out) {
  in_blocks(count, [&]<class Lane>(Lane, Index start) {
    const auto upper = limit(table, load_block<Lane>(at, start, count), extrapolate);
    const Lane integral =
        from != nullptr
            ? math::integral_between(
                  limit(table, load_block<Lane>(from, start, count), extrapolate), upper)
            : math::integral_between({}, upper);
    store_block(integral, out, start, count);
  });
}

}  // namespace

void evaluate(const Table& table, const Query& query, const double* at, const double* from,
              Index count, double* out) {
  switch (query.quantity) {
    case Quantity::value:
      return differentiate<0>(table, query.extrapolate, at, count, out);
    case Quantity::first_derivative:
      return differentiate<1>(table, query.extrapolate, at, count, out);
    case Quantity::second_derivative:
      return differentiate<2>(table, query.extrapolate, at, count, out);
    default:
      return integrate(table, query.extrapolate, at, from, count, out);
  }
}

void areas(const Knot<>* knots, Index segments, double* out) {
  for (Index start = 0; start < segments; start += Narrow::width) {
    const auto segment =
        gather_segment<Narrow>([&](int lane) { return knots + within(start + lane, segments); });
    store_block(segment.area(), out, start, segments);
  }
}

void invert(const Root* roots, Index count, double* out) {
  in_blocks(count, [&]<class Lane>(Lane, Index start) {
    const auto root = [&](int lane) -> const Root& { return roots[within(start + lane, count)]; };
    double values[Lane::width];
    for (int lane = 0; lane < Lane::width; ++lane) values[lane] = root(lane).y;
    const auto segment = gather_segment<Lane>([&](int lane) { return root(lane).segment; });
    const auto bracket = gather<math::Bracket, Lane>([&](int lane) { return &root(lane).bracket; });
    store_block(math::invert(segment, bracket, Lane::load(values)), out, start, count);
  });
}

}  // namespace holdform::cpu::HOLDFORM_ISA
