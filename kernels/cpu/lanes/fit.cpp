// Runs a method on a group of curves.
#include "kernels/cpu/lanes/entries.hpp"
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

/// For the quick methods, which would otherwise spend a twentieth of their time passing the curve
/// on.
template <class Curve, class Visit>
[[gnu::flatten]] auto inlined(const Frame& frame, Visit visit) {
  return visit(Curve{curve_of(frame)});
}

/// Returns visit(curve), as a math::PlainCurve where both the frame and the method allow.
template <class Method, class Visit>
auto with_curve(const Frame& frame, Visit visit) {
  if constexpr (Method::takes_plain_curves) {
    if (frame.is_plain) return inlined<math::PlainCurve<GroupCurve>>(frame, visit);
  }
  if constexpr (Method::family == Family::cubic && Method::reach == math::Reach::local &&
                Method::growth == 1) {
    return inlined<GroupCurve>(frame, visit);
  } else {
    return visit(curve_of(frame));
  }
}

}  // namespace

void couple(const Frame& frame, const math::Settings& settings, math::Coupling<double>* couplings) {
  const auto coupling = with_method(math::Methods{}, settings.method, [&]<class Method>(Method) {
    if constexpr (Method::reach == math::Reach::coupled) {
      return with_curve<Method>(frame,
                                [&](const auto& curve) { return Method::couple(curve, settings); });
    } else {
      return math::Coupling<Group>{};
    }
  });
  for (int lane = 0; lane < Group::width; ++lane) {
    couplings[lane] = {lane_of(coupling.left, lane), lane_of(coupling.right, lane)};
  }
}

void fit(const Frame& frame, const math::Settings& settings, Outcomes& outcomes) {
  const auto outcome = with_method(math::Methods{}, settings.method, [&]<class Method>(Method) {
    const auto result =
        with_curve<Method>(frame, [&](const auto& curve) { return Method::fit(curve, settings); });
    math::mark_gaps(curve_of(frame), Method::growth, settings);
    return result;
  });
  outcome.highest_degree.store(outcomes.highest_degree);
  outcome.warnings.store(outcomes.warnings);
  outcome.failure.store(outcomes.failure);
  outcomes.highest_of_all = largest(outcome.highest_degree);
  outcomes.all_clear = all(outcome.warnings + outcome.failure == 0.0);
}

extern const Kernels kernels;
const Kernels kernels{Group::width, load, store,    pack,  tabulate,
                      couple,       fit,  evaluate, areas, invert};

}  // namespace holdform::cpu::HOLDFORM_ISA
