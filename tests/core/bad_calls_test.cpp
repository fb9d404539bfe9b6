// A bad call throws, names what is wrong, and writes nothing.
#include <algorithm>
#include <functional>

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

testing::AssertionResult refuses(const std::function<void()>& call,
                                 std::initializer_list<const char*> mentions) {
  try {
    call();
  } catch (const std::invalid_argument& error) {
    for (const char* word : mentions) {
      if (std::string_view(error.what()).find(word) != std::string_view::npos) continue;
      return testing::AssertionFailure() << '"' << error.what() << "\" lacks \"" << word << '"';
    }
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

/// A good call on two curves, for a test to spoil.
struct Call {
  Row values{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  Row results = Row(6, -1);
  Degrees integers = Degrees(12);
  std::vector<Index> offsets{0, 4, 8};
  std::vector<Status> status = std::vector<Status>(2);
  View x = dense(values.data(), 2, 4);
  View y = dense(values.data(), 2, 4);
  Points at = dense(values.data(), 1, 3);
  MutableView out = dense(results.data(), 2, 3);
  Options options;
  Query query;
  Execution execution;

  void make_ragged(const std::vector<Index>& bad_offsets) {
    offsets = bad_offsets;
    x = y = ragged(values, offsets);
  }
};

void expect_refused(const Execution& execution, void (*spoil)(Call&),
                    std::initializer_list<const char*> mentions) {
  SCOPED_TRACE(*mentions.begin());
  Call c;
  c.execution = execution;
  spoil(c);
  EXPECT_TRUE(refuses(
      [&] { resample_into(c.x, c.y, c.at, c.out, c.status, c.options, c.query, c.execution); },
      mentions));
  EXPECT_EQ(c.results, Row(6, -1));
}

TEST_P(Backends, RefusesViewsThatDisagree) {
  const Execution& on = execution();
  expect_refused(on, [](Call& c) { c.x.points = 3; }, {"x", "3", "4"});
  expect_refused(on, [](Call& c) { c.x.curves = 3; }, {"x", "3", "2"});
  expect_refused(on, [](Call& c) { c.at.view.curves = 3; }, {"at", "3", "2"});
  expect_refused(on, [](Call& c) { c.out.points = 2; }, {"out", "2", "3"});
  expect_refused(on, [](Call& c) { c.out.curves = 1; }, {"out", "1", "2"});
  expect_refused(on, [](Call& c) { c.status.resize(5); }, {"status", "5", "2"});
}

TEST_P(Backends, RefusesMalformedViews) {
  const Execution& on = execution();
  expect_refused(on, [](Call& c) { c.y.data = nullptr; }, {"y", "null"});
  expect_refused(on, [](Call& c) { c.out.data = nullptr; }, {"out", "null"});
  expect_refused(on, [](Call& c) { c.y.curves = -2; }, {"y", "-2"});
  expect_refused(on, [](Call& c) { c.x.points = c.y.points = -4; }, {"-4"});
  expect_refused(on, [](Call& c) { c.y = dense(c.integers.data(), 2, 4); }, {"y"});
  expect_refused(on, [](Call& c) { c.at = Evenly{-3}; }, {"-3"});
  expect_refused(on, [](Call& c) { c.make_ragged({0, 5, 4}); }, {"offsets"});
  expect_refused(on, [](Call& c) { c.make_ragged({-1, 4, 8}); }, {"offsets"});
  expect_refused(on, [](Call& c) { c.make_ragged({0, 4, 13}); }, {"offsets", "13"});
}

TEST_P(Backends, RefusesWrongOptions) {
  const Execution& on = execution();
  expect_refused(on, [](Call& c) { c.options.slopes = "best"; }, {"slopes", "best", "opt"});
  expect_refused(on, [](Call& c) { c.options.family = Family{9}; }, {"family", "9"});
  expect_refused(on, [](Call& c) { c.options.zeta = 0.75; }, {"zeta", "0.75"});
  expect_refused(on, [](Call& c) { c.options.zeta = nan; }, {"zeta", "nan"});
  expect_refused(on, [](Call& c) { c.options.lambda = 0.5; }, {"lambda", "0.5"});
  expect_refused(on, [](Call& c) { c.options.max_degree = -7; }, {"max_degree", "-7"});
  expect_refused(on, [](Call& c) { c.options.max_gap = -1; }, {"max_gap", "-1"});
  expect_refused(on, [](Call& c) { c.options.left_slope = inf; }, {"left_slope", "inf"});
  expect_refused(on, [](Call& c) { c.options.flat_tolerance = -1; }, {"flat_tolerance", "-1"});
  expect_refused(on, [](Call& c) { c.query.quantity = Quantity{9}; }, {"quantity", "9"});
  expect_refused(on, [](Call& c) { c.query = {Quantity::inverse, Extrapolate::clamp}; }, {"clamp"});
  expect_refused(on, [](Call& c) { c.execution.threads = -1; }, {"threads", "-1"});
}

TEST_P(Backends, RefusesSplineBuffersOfTheWrongKind) {
  const Row x{0, 1, 2};
  Row slopes(3), too_short(2), not_integers(3);
  Degrees degrees(3);
  const auto into = [&](const SplineBuffers& out) {
    return [&x, out] { fit_into(x, x, out, {}, {}, execution()); };
  };
  EXPECT_TRUE(refuses(into({.slopes = too_short, .degrees = degrees}), {"slopes", "2", "3"}));
  EXPECT_TRUE(refuses(into({.slopes = slopes, .degrees = not_integers}), {"degrees"}));
}

TEST_P(Backends, NoCurvesOrNoPointsAreNoError) {
  EXPECT_EQ(fit_all({}).size(), 0);
  EXPECT_EQ(resample_all({}, Evenly{5}).size(), 0);
  const Samples none = resample_all({{{0, 1}, {0, 1}}, {}}, Row{});
  EXPECT_EQ(none.offsets, (std::vector<Index>{0, 0, 0}));
  EXPECT_EQ(none.status, (std::vector<Status>{{}, {Failure::too_few_points}}));
}

TEST(InstructionSets, OneThatIsAbsentIsRefused) {
  const std::vector<InstructionSet> present = instruction_sets();
  ASSERT_EQ(present.back(), InstructionSet::baseline);
  const Row x{0, 1};
  for (const InstructionSet set : {InstructionSet::avx2, InstructionSet::avx512}) {
    if (std::find(present.begin(), present.end(), set) != present.end()) continue;
    EXPECT_ANY_THROW(fit(x, x, {}, {.backend = Backend::cpu, .instruction_set = set}));
  }
}

template <class... Enums>
void expect_names_parse() {
  const auto check = []<class Enum>(Enum) {
    for (const std::string_view word : names<Enum>()) EXPECT_EQ(name(parse<Enum>(word)), word);
    EXPECT_TRUE(refuses([] { parse<Enum>("neither"); }, {"neither", names<Enum>()[1].data()}));
  };
  (check(Enums{}), ...);
}

TEST(Names, ParseBackToTheirValues) {
  expect_names_parse<Family, Monotonicity, Duplicates, Smoothing, Extrapolate, Quantity, Backend,
                     InstructionSet>();
}

TEST(Names, EachFamilyHasItsDefaultRule) {
  EXPECT_EQ(method({}).slopes, "opt");
  EXPECT_EQ(method({.family = Family::cubic}).slopes, "pchip");
  for (const Method& each : methods()) {
    EXPECT_EQ(&method({.family = each.family, .slopes = std::string(each.slopes)}), &each);
    EXPECT_EQ(&method({.family = each.family}) == &each, each.is_default) << each.slopes;
  }
}

}  // namespace
}  // namespace holdform::test
