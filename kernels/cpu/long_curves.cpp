#include "kernels/cpu/long_curves.hpp"

#include <atomic>
#include <mutex>

#include "kernels/cpu/threads.hpp"

namespace holdform::cpu {
namespace {

constexpr Index windows_per_thread = 128;

using WindowNumbers = std::array<Index, widest_group>;

bool same_shape(const math::Window& a, const math::Window& b) {
  return a.count == b.count && a.begin == b.begin && a.end == b.end;
}

}  // namespace

void LongCurves::fit(Index curve) {
  const math::Job& job = plan_.job;
  const Index points = job.in.y.length(curve);
  const math::Row x = math::row_of(job.in.x, curve);
  // No window sees the whole span of x.
  const auto spans_finitely = [](double first, double last) {
    return math::magnitude(last - first) < math::infinity;
  };
  Members source{.size = 1, .knots = points, .curve = {curve}};
  if (points >= 2 && spans_finitely(x[0], x[points - 1])) {
    source.descending = seems_descending(job, curve, points);
    if (attempt(source, false)) return;
  }

  cleaner_.clear(points);
  source = {.size = 1, .knots = cleaner_.compact(curve, 0), .cleaner = &cleaner_, .curve = {curve}};
  if (source.knots >= 2 && spans_finitely(cleaner_.x()[0], cleaner_.x()[source.knots - 1]) &&
      attempt(source, false))
    return;

  const auto [knots, failure] = cleaner_.clean(curve, 0);
  if (failure != Failure::none) return results_.fail(curve, failure);
  source.knots = knots;
  attempt(source, true);
}

template <class Visit>
bool LongCurves::each_group(const Members& source, bool trusted, bool inputs_only, Visit visit) {
  const bool cut = is_cut(source);
  const auto window_of = [&](Index number) {
    return cut ? math::Window::of(source.knots, number)
               : math::Window{0, source.knots, 0, source.knots - 1};
  };
  Dispenser windows(cut ? math::window_count(source.knots) : 1, windows_per_thread);
  std::atomic<bool> clean = true;
  on_threads(windows.useful(threads_), [&] {
    Workspace workspace(plan_);
    windows.drain([&](Index next, Index last) {
      while (next < last && clean) {
        const math::Window shape = window_of(next);
        Members members = source;
        members.size = plan_.kernels.width;
        members.curve.fill(source.curve[0]);
        WindowNumbers numbers;
        for (int lane = 0; lane < members.size; ++lane) {
          if (next < last && same_shape(window_of(next), shape)) ++next;
          numbers[lane] = next - 1;
          members.first[lane] = window_of(next - 1).first;
        }

        if (source.cleaner == nullptr) workspace.look_past(members, inputs_only);
        if (workspace.load(members, shape) != 0 && !trusted) {
          clean = false;
        } else {
          visit(workspace, members, numbers);
        }
      }
    });
  });
  return clean;
}

bool LongCurves::solve_borders(const Members& source, bool trusted) {
  borders_.clear();
  if (!is_cut(source) || plan_.method.reach != math::Reach::coupled) return true;

  couplings_.resize(math::window_count(source.knots));
  const bool clean =
      each_group(source, trusted, true,
                 [&](Workspace& workspace, const Members&, const WindowNumbers& numbers) {
                   std::array<math::Coupling<double>, widest_group> found;
                   workspace.couple(found.data());
                   for (int lane = 0; lane < plan_.kernels.width; ++lane)
                     couplings_[numbers[lane]] = found[lane];
                 });
  if (!clean) return false;

  for (std::size_t i = 0; i + 1 < couplings_.size(); ++i) {
    borders_.push_back(math::BorderEquation::join(couplings_[i], couplings_[i + 1]));
  }
  math::solve_borders(borders_.data(), std::ssize(borders_), 0, 1, [] {});
  return true;
}

bool LongCurves::attempt(const Members& source, bool trusted) {
  if (!solve_borders(source, trusted)) return false;

  const int growth = plan_.method.growth;
  const Index slots = math::slots_for(source.knots, growth);
  Knot<>* const table = results_.needs_table() ? table_.reserve(slots) : nullptr;
  if (table == nullptr) results_.before_store(source);

  const auto border = [&](Index i) {
    return i >= 0 && i < std::ssize(borders_) ? borders_[i].value : 0;
  };
  math::Outcome<double> whole;
  std::mutex guard;
  const bool clean =
      each_group(source, trusted, false,
                 [&](Workspace& workspace, const Members& members, const WindowNumbers& numbers) {
                   const int width = plan_.kernels.width;
                   for (int lane = 0; lane < width; ++lane)
                     workspace.set_borders(lane, border(numbers[lane] - 1), border(numbers[lane]));
                   Outcomes outcomes;
                   workspace.fit(outcomes);
                   if (table == nullptr) {
                     workspace.store(members);
                   } else {
                     std::array<Knot<>*, widest_group> tables{};
                     for (int lane = 0; lane < width; ++lane)
                       tables[lane] = table + numbers[lane] * math::window_segments * growth;
                     workspace.tabulate(tables.data());
                   }
                   const std::scoped_lock lock(guard);
                   for (int lane = 0; lane < width; ++lane)
                     whole = math::merged(whole, outcomes[lane]);
                 });
  if (!clean) return false;

  if (table == nullptr) {
    results_.after_store(source.curve[0], whole);
  } else {
    results_.from_table(source.curve[0], table, slots, whole);
  }
  return true;
}

}  // namespace holdform::cpu
