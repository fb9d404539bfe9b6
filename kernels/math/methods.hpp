// The one table of methods. The parser, the help, the bindings, the tests and every back end read
// it.
#pragma once

#include "kernels/math/cubic.hpp"
#include "kernels/math/rules/arandiga_alternative.hpp"
#include "kernels/math/rules/arandiga_harmonic.hpp"
#include "kernels/math/rules/brodlie.hpp"
#include "kernels/math/rules/finite_difference.hpp"
#include "kernels/math/rules/fritsch_butland.hpp"
#include "kernels/math/rules/minimal.hpp"
#include "kernels/math/rules/opt.hpp"
#include "kernels/math/rules/parabolic.hpp"
#include "kernels/math/rules/pchip.hpp"
#include "kernels/math/variable/family.hpp"

namespace holdform::math {

template <class... Method>
struct MethodList {
  static constexpr int size = sizeof...(Method);
};

// The first of each family is its default.
// clang-format off
using Methods = MethodList<
    Variable<Opt>,
    Variable<Minimal>,
    Variable<Parabolic>,
    Variable<FiniteDifference>,
    Variable<FritschButland>,
    Variable<Brodlie>,
    Variable<ArandigaHarmonic>,
    Variable<ArandigaAlternative>,

    Cubic<Pchip>
>;
// clang-format on

}  // namespace holdform::math
