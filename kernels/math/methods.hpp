// The one table of methods. The parser, the help, the bindings, the tests and every back end read
// it.
#pragma once

#include "kernels/math/cubic/family.hpp"
#include "kernels/math/cubic/split.hpp"
#include "kernels/math/linear/family.hpp"
#include "kernels/math/quadratic/family.hpp"
#include "kernels/math/quadratic/slopes.hpp"
#include "kernels/math/rules/akima.hpp"
#include "kernels/math/rules/arandiga_alternative.hpp"
#include "kernels/math/rules/arandiga_harmonic.hpp"
#include "kernels/math/rules/beatson_wolkowicz.hpp"
#include "kernels/math/rules/brodlie.hpp"
#include "kernels/math/rules/butland.hpp"
#include "kernels/math/rules/costantini.hpp"
#include "kernels/math/rules/cse.hpp"
#include "kernels/math/rules/finite_difference.hpp"
#include "kernels/math/rules/frey.hpp"
#include "kernels/math/rules/fritsch_butland.hpp"
#include "kernels/math/rules/fritsch_carlson.hpp"
#include "kernels/math/rules/greedy.hpp"
#include "kernels/math/rules/half.hpp"
#include "kernels/math/rules/huynh.hpp"
#include "kernels/math/rules/le_lp.hpp"
#include "kernels/math/rules/le_qp.hpp"
#include "kernels/math/rules/mcse.hpp"
#include "kernels/math/rules/minimal.hpp"
#include "kernels/math/rules/natural.hpp"
#include "kernels/math/rules/opt.hpp"
#include "kernels/math/rules/parabolic.hpp"
#include "kernels/math/rules/pchip.hpp"
#include "kernels/math/rules/pruess.hpp"
#include "kernels/math/rules/sdde_lp.hpp"
#include "kernels/math/rules/sdde_mm.hpp"
#include "kernels/math/rules/sdde_qp.hpp"
#include "kernels/math/rules/slop.hpp"
#include "kernels/math/rules/smoothest.hpp"
#include "kernels/math/rules/steffen.hpp"
#include "kernels/math/rules/yan.hpp"
#include "kernels/math/type_list.hpp"
#include "kernels/math/variable/family.hpp"

namespace holdform::math {

// The first of each family is its default.
// clang-format off
using Methods = TypeList<
    Variable<Opt>,
    Variable<Minimal>,
    Variable<Parabolic>,
    Variable<FiniteDifference>,
    Variable<FritschButland>,
    Variable<Brodlie>,
    Variable<ArandigaHarmonic>,
    Variable<ArandigaAlternative>,

    Cubic<Pchip>,
    Cubic<Steffen>,
    Cubic<Akima>,
    Cubic<Makima>,
    Cubic<Butland>,
    Cubic<FritschButland>,
    Cubic<Brodlie>,
    Cubic<FritschCarlson>,
    Cubic<Costantini>,
    Cubic<HuynhSuperbee>,
    Cubic<HuynhAverage>,
    Cubic<HuynhRational>,
    Cubic<Slop>,
    Cubic<Cslope>,
    SplitCubic<Yan>,
    SplitCubic<GasparoMorandi>,
    SplitCubic<BeatsonWolkowicz>,
    PruessSpline,
    Cubic<Natural>,
    Cubic<Greedy>,
    Cubic<LeQp>,
    Cubic<LeLp>,
    Cubic<SddeQp>,
    Cubic<SddeLp>,
    Cubic<SddeMm>,
    Cubic<Cse>,
    Cubic<Mcse>,
    Cubic<Smoothest>,

    Quadratic<ClosedButland>,
    Quadratic<Frey>,
    Quadratic<Qslope>,
    Quadratic<Half, true>,

    Linear<Chord>,
    Linear<Nearest>,
    Linear<Previous>,
    Linear<Next>,

    // Variants come last.
    SmoothestWithKnots,
    SmoothestNearData
>;
// clang-format on

}  // namespace holdform::math
