// Each family and each quantity, on the standard work.
#include "bench/jobs.hpp"

namespace holdform::bench {
namespace {

View standard_x(Index curves = standard_curves) {
  return dense(standard_work().x.data(), curves, standard_points);
}
View standard_y(Index curves = standard_curves) {
  return dense(standard_work().y.data(), curves, standard_points);
}

/// For a rule that inserts knots, and so must write x and y too.
void time_fit_with_knots(benchmark::State& state, Index curves, const Options& options) {
  const Index room = knot_capacity(standard_points, options);
  std::vector<double> x(curves * room);
  std::vector<double> y(x.size());
  std::vector<double> slopes(x.size());
  std::vector<std::int32_t> degrees(x.size());
  const auto rows = [&](auto& memory) { return dense(memory.data(), curves, room); };
  const SplineBuffers out{rows(x), rows(y), rows(slopes), rows(degrees)};
  measure(state, curves, curves * standard_points, [&] {
    require_success(state,
                    fit_into(standard_x(curves), standard_y(curves), out, {}, options, on_cpu()));
  });
}

/// A slow rule may take fewer curves.
void add_method(const std::string& who, const Options& options, Index curves = standard_curves) {
  add("fit/" + who, [=](auto& state) {
    if (knot_capacity(standard_points, options) > standard_points)
      return time_fit_with_knots(state, curves, options);
    time_fit(state, standard_x(curves), standard_y(curves), options);
  });
  add("resample/" + who, [=](auto& state) {
    time_resample(state, standard_x(curves), standard_y(curves), targets(), options);
  });
}

void add_quantity(const std::string& job, Quantity quantity) {
  add(job + "/opt", [=](auto& state) {
    // Nearly every curve passes 9: its 31 steps have a mean of 12.4 and a standard deviation
    // of 1.6.
    std::vector<double> at = targets();
    if (quantity == Quantity::inverse) {
      for (double& value : at) value *= 9;
    }
    time_resample(state, standard_x(), standard_y(), at, {}, {.quantity = quantity});
  });
}

/// Both precisions, on the same float32 data.
void add_precisions(const std::string& who, Options options) {
  for (const Precision precision : {Precision::float64, Precision::float32}) {
    options.precision = precision;
    add("resample/float32_" + who + '_' + std::string(name(precision)), [=](auto& state) {
      static const std::vector<float> x(standard_work().x.begin(), standard_work().x.end());
      static const std::vector<float> y(standard_work().y.begin(), standard_work().y.end());
      time_resample<float>(state, dense(x.data(), standard_curves, standard_points),
                           dense(y.data(), standard_curves, standard_points), targets(), options);
    });
  }
}

}  // namespace

void add_methods() {
  add_method("opt", {});
  add_method("pchip", pchip());
  add_method("brodlie", {.slopes = "brodlie"});
  add_method("minimal", {.slopes = "minimal"});

  const auto add_rule = [](Family family, const char* slopes, Index curves) {
    add_method(std::string(name(family)) + '_' + slopes, {.family = family, .slopes = slopes},
               curves);
  };
  for (const char* slopes :
       {"steffen", "akima", "makima", "butland", "fritsch-butland", "brodlie", "fritsch-carlson",
        "costantini", "huynh-superbee", "huynh-average", "huynh-rational"})
    add_rule(Family::cubic, slopes, standard_curves);
  for (const char* slopes : {"slop", "yan", "gasparo-morandi", "beatson-wolkowicz", "pruess"})
    add_rule(Family::cubic, slopes, standard_curves / 5);
  add_rule(Family::quadratic, "butland", standard_curves);
  for (const char* slopes : {"frey", "qslope", "half"})
    add_rule(Family::quadratic, slopes, standard_curves / 5);
  for (const char* slopes : {"chord", "nearest", "previous", "next"})
    add_rule(Family::linear, slopes, standard_curves);

  add_precisions("opt", {});
  add_precisions("pchip", pchip());

  add_quantity("derivative", Quantity::first_derivative);
  add_quantity("second_derivative", Quantity::second_derivative);
  add_quantity("integral", Quantity::integral);
  add_quantity("inverse", Quantity::inverse);

  add("two_threads/fit", [](auto& state) {
    time_fit(state, standard_x(), standard_y(), {}, 2);
  })->UseRealTime();
  add("two_threads/resample", [](auto& state) {
    time_resample(state, standard_x(), standard_y(), targets(), {}, {}, 2);
  })->UseRealTime();
}

}  // namespace holdform::bench
