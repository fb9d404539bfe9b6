// Transposes between rows, which hold one curve each, and columns of lanes.
#include "kernels/cpu/lanes/entries.hpp"
#include "kernels/math/variable/plain.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

constexpr int width = Group::width;

void reverse(Group* column, Index count) {
  for (Index low = 0, high = count - 1; low < high; ++low, --high) {
    const Group held = column[low];
    column[low] = column[high];
    column[high] = held;
  }
}

/// Rows of a known type. Rows that run backwards through memory are seen from their other end.
template <class T, class Void = detail::VoidLike<T>>
struct TypedRows {
  Void* const* data;
  Index origin;
  Index step;
  bool backwards;

  TypedRows(const BasicRows<Void>& rows, Index count)
      : data(rows.data),
        origin(rows.step == -1 ? 1 - count : 0),
        step(rows.step == -1 ? 1 : rows.step),
        backwards(rows.step == -1) {}

  [[nodiscard]] T* row(int lane) const { return static_cast<T*>(data[lane]) + origin; }

  /// Whether each lane's row begins so many elements after the one before.
  [[nodiscard]] bool are_spaced(Index spacing) const {
    for (int lane = 1; lane < width; ++lane) {
      if (row(lane) != row(lane - 1) + spacing) return false;
    }
    return true;
  }
};

template <class T>
void load_as(const Rows& untyped, Index count, Group* column) {
  const TypedRows<const T> rows(untyped, count);
  if (rows.are_spaced(0)) {
    for (Index i = 0; i < count; ++i) column[i] = rows.row(0)[i * rows.step];
  } else if (rows.step == 1) {
    const auto load_two = [&](Index i) {
      Group::load_pairs([&](int lane) { return rows.row(lane) + i; }, column[i], column[i + 1]);
    };
#pragma GCC unroll 2
    for (Index i = 0; i + 1 < count; i += 2) load_two(i);
    if (count % 2 == 1) load_two(count - 2);
  } else if (rows.are_spaced(1)) {
    for (Index i = 0; i < count; ++i) column[i] = Group::load(rows.row(0) + i * rows.step);
  } else {
    for (Index i = 0; i < count; ++i) {
      for (int lane = 0; lane < width; ++lane)
        reinterpret_cast<double*>(column + i)[lane] = rows.row(lane)[i * rows.step];
    }
  }
  if (rows.backwards) reverse(column, count);
}

void load_column(const Rows& rows, Index count, Group* column) {
  if (rows.element == Element::float64) return load_as<double>(rows, count, column);
  load_as<float>(rows, count, column);
}

bool are_packed_doubles(const Rows& rows) {
  return rows.element == Element::float64 && rows.step == 1;
}

/// The usual layout is surveyed just behind its arrival, so that the shuffles hide behind the
/// divisions.
HOLDFORM_INLINE math::Survey<Group> load_and_survey(const Rows& x, const Rows& y,
                                                    const GroupCurve& curve) {
  if (!are_packed_doubles(x) || !are_packed_doubles(y)) {
    load_column(x, curve.count, curve.x);
    load_column(y, curve.count, curve.y);
    return math::survey_chords(curve);
  }
  const auto load_two = [&](Index i) {
    Group::load_pairs([&](int lane) { return static_cast<const double*>(x.data[lane]) + i; },
                      curve.x[i], curve.x[i + 1]);
    Group::load_pairs([&](int lane) { return static_cast<const double*>(y.data[lane]) + i; },
                      curve.y[i], curve.y[i + 1]);
  };
  math::Survey<Group> survey;
  const Index last = curve.last();
  load_two(0);
  load_two(last - 1);
  if (last > 2) load_two(2);
  Index i = 0;
  for (; i + 4 < last; i += 2) {
    load_two(i + 4);
    survey.add(curve, i);
    survey.add(curve, i + 1);
    // Two knots of a narrow group fill one cache line of results.
    math::fetch_ahead<math::Ahead::results, math::Ahead::degrees>(curve, i);
    if (width > 4) math::fetch_ahead<math::Ahead::results>(curve, i + 1);
  }
  for (; i < last; ++i) {
    survey.add(curve, i);
    math::fetch_ahead<math::Ahead::results, math::Ahead::degrees>(curve, i + 1);
  }
  return survey;
}

/// Writes `width` numbers to target(lane): that lane of source(0), of source(1), and so on.
template <class Source, class Target>
HOLDFORM_INLINE void store_tile(Source source, Target target) {
#pragma GCC unroll 4
  for (int lane = 0; lane < width; lane += 2) {
    Group first;
    Group second;
    Group::load_pairs([&](int i) { return reinterpret_cast<const double*>(source(i)) + lane; },
                      first, second);
    first.store(target(lane));
    second.store(target(lane + 1));
  }
}

template <class T>
void store_as(Group* column, Index count, const MutableRows& untyped) {
  const TypedRows<T> rows(untyped, count);
  if (rows.backwards) reverse(column, count);
  if (rows.step == 1 && count >= width) {
    const auto store_from = [&](Index start) {
      store_tile([&](int i) { return column + start + i; },
                 [&](int lane) { return rows.row(lane) + start; });
    };
    for (Index start = 0; start + width <= count; start += width) store_from(start);
    if (count % width != 0) store_from(count - width);
  } else if (rows.are_spaced(1)) {
    for (Index i = 0; i < count; ++i) column[i].store(rows.row(0) + i * rows.step);
  } else {
    for (Index i = 0; i < count; ++i) {
      for (int lane = 0; lane < width; ++lane)
        rows.row(lane)[i * rows.step] = static_cast<T>(column[i][lane]);
    }
  }
}

}  // namespace

unsigned load(const Rows& x, const Rows& y, const math::Settings& settings, Frame& frame) {
  const auto curve = curve_of(frame);
  const math::Survey<Group> survey = load_and_survey(x, y, curve);
  frame.is_plain = math::has_default_criteria(settings) && all(math::is_plain(curve, survey));
  auto clean = math::is_clean(curve, survey);
  if (settings.missing_y) clean = clean && !math::holds_fill(curve, settings);
  return bits(clean);
}

void store(double* column, Index count, const MutableRows& rows) {
  auto* lanes = reinterpret_cast<Group*>(column);
  if (rows.element == Element::float64) return store_as<double>(lanes, count, rows);
  if (rows.element == Element::float32) return store_as<float>(lanes, count, rows);
  store_as<std::int32_t>(lanes, count, rows);
}

Index pack(const Frame& frame, Index count) {
  const auto curve = curve_of(frame);
  const auto move = [&](Index from, Index to, auto part) {
    part(curve.x[to]) = part(curve.x[from]);
    part(curve.y[to]) = part(curve.y[from]);
    part(curve.slope[to]) = part(curve.slope[from]);
    part(curve.degree[to]) = part(curve.degree[from]);
  };
  const auto pad = [&](Index slot, auto part) {
    part(curve.x[slot]) = part(curve.y[slot]) = part(curve.slope[slot]) = math::not_a_number;
    part(curve.degree[slot]) = 0.0;
  };

  // Lanes often agree on which slots they use, and those that none uses can go a vector at a time.
  const auto whole = [](Group& group) -> Group& { return group; };
  constexpr unsigned every_lane = (1U << width) - 1;
  const auto unused_in = [&](Index slot) {
    return native::bits((curve.x[slot] == curve.x[slot]).part[0]) ^ every_lane;
  };
  // A quadratic's first segment seldom has a knot, and moving one knot up beats moving all down.
  const Index first = unused_in(1) == every_lane ? 1 : 0;
  move(0, first, whole);
  unsigned with_holes = 0;
  Index common = first + 1;
  while (common < count && unused_in(common) == 0) ++common;
  for (Index slot = common; slot < count; ++slot) {
    const unsigned unused = unused_in(slot);
    if (unused == every_lane) continue;
    move(slot, common, whole);
    with_holes |= unused;
    ++common;
  }
  for (Index slot = common; slot < first + count; ++slot) pad(slot, whole);

  for (int lane = 0; lane < width; ++lane) {
    if ((with_holes >> lane & 1U) == 0) continue;
    const auto own = [lane](Group& group) -> double& {
      return reinterpret_cast<double*>(&group)[lane];
    };
    Index kept = first;
    for (Index slot = first; slot < common; ++slot) {
      const double x = own(curve.x[slot]);
      move(slot, kept, own);
      kept += x == x ? 1 : 0;
    }
    for (; kept < common; ++kept) pad(kept, own);
  }
  return first;
}

void tabulate(const Frame& frame, Index first, Index count, Knot<>* const* tables) {
  constexpr int fields = 4;
  constexpr int knots_per_step = width > fields ? width / fields : 1;
  const auto curve = curve_of(frame);
  const Group* const columns[fields] = {curve.x + first, curve.y + first, curve.slope + first,
                                        curve.degree + first};
  double* records[width];
  for (int lane = 0; lane < width; ++lane) records[lane] = &tables[lane]->x;

  const auto tabulate_from = [&](Index knot) {
    for (int field = 0; field < fields; field += width) {
      store_tile([&](int i) { return columns[(field + i) % fields] + knot + i / fields; },
                 [&](int lane) { return records[lane] + knot * fields + field; });
    }
  };
  if (count < knots_per_step) {
    for (int lane = 0; lane < width; ++lane) {
      *tables[lane] = {(*columns[0])[lane], (*columns[1])[lane], (*columns[2])[lane],
                       (*columns[3])[lane]};
    }
    return;
  }
  for (Index knot = 0; knot + knots_per_step <= count; knot += knots_per_step) tabulate_from(knot);
  if (count % knots_per_step != 0) tabulate_from(count - knots_per_step);
}

}  // namespace holdform::cpu::HOLDFORM_ISA
