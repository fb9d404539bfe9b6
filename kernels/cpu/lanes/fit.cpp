// Runs a method on a group of curves.
#include "kernels/cpu/lanes/entries.hpp"
#include "kernels/math/chords.hpp"
#include "kernels/math/gaps.hpp"
#include "kernels/math/methods.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

/// Returns visit(Method{}) for the method at this place in the list.
template <class Visit, class... Method>
auto with_method(math::MethodList<Method...> /*list*/, int method, Visit visit) {
  using Result = std::common_type_t<decltype(visit(Method{}))...>;
  static constexpr Result (*visitors[])(Visit&) = {[](Visit& call) { return call(Method{}); }...};
  return visitors[method](visit);
}

math::HalfEquation<double> lane_of(const math::HalfEquation<Group>& half, int lane) {
  return {half.diagonal[lane], half.across[lane], half.value[lane]};
}

}  // namespace

unsigned measure(const Frame& frame, const math::Settings& settings) {
  const auto curve = curve_of(frame);
  return native::bits((math::measure_chords(curve) && !math::holds_fill(curve, settings)).part[0]);
}

void couple(const Frame& frame, const math::Settings& settings, math::Coupling<double>* couplings) {
  const auto coupling = with_method(math::Methods{}, settings.method, [&]<class Method>(Method) {
    if constexpr (Method::reach == math::Reach::coupled) {
      return Method::couple(curve_of(frame), settings);
    } else {
      return math::Coupling<Group>{};
    }
  });
  for (int lane = 0; lane < Group::width; ++lane) {
    couplings[lane] = {lane_of(coupling.left, lane), lane_of(coupling.right, lane)};
  }
}

void fit(const Frame& frame, const math::Settings& settings, math::Outcome<double>* outcomes) {
  const auto outcome = with_method(math::Methods{}, settings.method, [&]<class Method>(Method) {
    const auto curve = curve_of(frame);
    const math::Outcome<Group> result = Method::fit(curve, settings);
    math::mark_gaps(curve, Method::growth, settings);
    return result;
  });
  for (int lane = 0; lane < Group::width; ++lane) {
    outcomes[lane] = {outcome.highest_degree[lane], outcome.warnings[lane], outcome.failure[lane]};
  }
}

extern const Kernels kernels;
const Kernels kernels{Group::width, load, store,    tabulate, measure,
                      couple,       fit,  evaluate, areas,    invert};

}  // namespace holdform::cpu::HOLDFORM_ISA
