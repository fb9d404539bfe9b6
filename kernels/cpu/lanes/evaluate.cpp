// Evaluates one curve, with a point in each lane.
#include "holdform/detail/extend.hpp"
#include "kernels/cpu/lanes/entries.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

/// Two registers hide most of the latency of the formulas, and more would spill.
using Wide = Lanes<2>;
using Narrow = Lanes<1>;

/// Lanes beyond the count repeat the last item.
HOLDFORM_INLINE Index within(Index item, Index count) { return item < count ? item : count - 1; }

template <class Lane>
HOLDFORM_INLINE Lane load_block(const double* items, Index start, Index count) {
  if (start + Lane::width <= count) return Lane::load(items + start);
  double padded[Lane::width];
  for (int lane = 0; lane < Lane::width; ++lane) padded[lane] = items[within(start + lane, count)];
  return Lane::load(padded);
}

template <class Lane>
HOLDFORM_INLINE void store_block(const Lane& block, double* items, Index start, Index count) {
  if (start + Lane::width <= count) return block.store(items + start);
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

/// Walks through points a block at a time, finding their segments. It is fastest for points that
/// ascend, but takes any order.
template <class Lane>
class Walk {
 public:
  struct Block {
    Lane x;
    Index segment[Lane::width];
  };

  HOLDFORM_INLINE explicit Walk(const Table& table) : table_(table) {}

  HOLDFORM_INLINE void find(const double* at, Index start, Index count, Block& block) {
    block.x = load_block<Lane>(at, start, count);
    if (!scan(block)) search(table_, block);
    cursor_ = block.segment[Lane::width - 1];
  }

  [[nodiscard]] HOLDFORM_INLINE Segment<Lane> segments(const Block& block) const {
    return gather_segment<Lane>([&](int lane) { return table_.knots + block.segment[lane]; });
  }

  [[nodiscard]] HOLDFORM_INLINE math::Limit<Lane> limit(const Block& block,
                                                        Extrapolate extrapolate) const {
    const auto before =
        gather<math::Area, Lane>([&](int lane) { return table_.areas + block.segment[lane]; });
    return math::limit_at(before, segments(block), block.x, extrapolate);
  }

 private:
  /// Compares all lanes with the few knots after the last one found. False if that settles nothing.
  HOLDFORM_INLINE bool scan(Block& block) const {
    // Enough for points twice as dense as the knots, so that one round is the predictable case.
    constexpr Index steps = Lane::width / 2 + 2;
    constexpr int most_rounds = 4;
    const Knot<>* const knots = table_.knots;
    const Index last = table_.count - 2;
    Index knot = cursor_ + steps < last ? cursor_ : (last > steps ? last - steps : 0);
    if (knot > 0 && any(block.x < knots[knot].x)) return false;

    Tally<Lane> passed(knot);
    for (int round = 0; round < most_rounds; ++round) {
      if (knot + steps <= last) {
#pragma GCC unroll 16
        for (Index step = 1; step <= steps; ++step) passed.add(block.x >= knots[knot + step].x);
        knot += steps;
        if (any(block.x >= (knot < last ? knots[knot + 1].x : math::not_a_number))) continue;
      } else {
        while (knot < last) passed.add(block.x >= knots[++knot].x);
      }
      passed.store(block.segment);
      return true;
    }
    return false;
  }

  static void search(Table table, Block& block) {
    for (int lane = 0; lane < Lane::width; ++lane) {
      block.segment[lane] =
          detail::locate([&](Index j) { return table.knots[j].x; }, table.count, block.x[lane]);
    }
  }

  Table table_;
  Index cursor_ = 0;
};

/// Order -1 is the integral from the first knot.
template <int Order>
void sweep(const Table& table, Extrapolate extrapolate, const double* at, Index count,
           double* out) {
  Walk<Wide> walk(table);
  // Each block is found a turn early, so that its arithmetic need not wait for the search.
  Walk<Wide>::Block blocks[2];
  walk.find(at, 0, count, blocks[0]);
  for (Index start = 0, turn = 0; start < count; start += Wide::width, turn ^= 1) {
    if (start + Wide::width < count) walk.find(at, start + Wide::width, count, blocks[turn ^ 1]);
    const auto& block = blocks[turn];
    if constexpr (Order == -1) {
      store_block(math::integral_between({}, walk.limit(block, extrapolate)), out, start, count);
    } else {
      store_block(detail::extended<Order>(walk.segments(block), block.x, extrapolate), out, start,
                  count);
    }
  }
}

void integrate(const Table& table, Extrapolate extrapolate, const double* from, const double* to,
               Index count, double* out) {
  Walk<Narrow> lower(table);
  Walk<Narrow> upper(table);
  for (Index start = 0; start < count; start += Narrow::width) {
    const auto limit = [&](Walk<Narrow>& walk, const double* at) {
      Walk<Narrow>::Block block;
      walk.find(at, start, count, block);
      return walk.limit(block, extrapolate);
    };
    store_block(math::integral_between(limit(lower, from), limit(upper, to)), out, start, count);
  }
}

}  // namespace

void evaluate(const Table& table, const Query& query, const double* at, const double* from,
              Index count, double* out) {
  switch (query.quantity) {
    case Quantity::value:
      return sweep<0>(table, query.extrapolate, at, count, out);
    case Quantity::first_derivative:
      return sweep<1>(table, query.extrapolate, at, count, out);
    case Quantity::second_derivative:
      return sweep<2>(table, query.extrapolate, at, count, out);
    default:
      if (from == nullptr) return sweep<-1>(table, query.extrapolate, at, count, out);
      return integrate(table, query.extrapolate, from, at, count, out);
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
  for (Index start = 0; start < count; start += Wide::width) {
    const auto root = [&](int lane) -> const Root& { return roots[within(start + lane, count)]; };
    double values[Wide::width];
    for (int lane = 0; lane < Wide::width; ++lane) values[lane] = root(lane).y;
    const auto segment = gather_segment<Wide>([&](int lane) { return root(lane).segment; });
    const auto bracket = gather<math::Bracket, Wide>([&](int lane) { return &root(lane).bracket; });
    store_block(math::invert(segment, bracket, Wide::load(values)), out, start, count);
  }
}

}  // namespace holdform::cpu::HOLDFORM_ISA
