// Batches as real jobs have them. Each is about the size of the standard work, is fitted with
// the default rule unless its name gives another, and is resampled at twice as many points as a
// curve has on average.
#include <algorithm>
#include <limits>
#include <random>

#include "bench/jobs.hpp"

namespace holdform::bench {
namespace {

constexpr Index all_points = standard_curves * standard_points;

/// make(run) builds a batch and calls run(x, y) with its views.
template <class T = double, class Make>
void add_shape(const std::string& shape, Make make) {
  add(shape + "/fit",
      [=](auto& state) { make([&](const View& x, const View& y) { time_fit<T>(state, x, y); }); });
  add(shape + "/resample", [=](auto& state) {
    make([&](const View& x, const View& y) {
      time_resample<T>(state, x, y, targets((2 * point_count(y) + y.curves / 2) / y.curves));
    });
  });
}

/// The standard work, with change(values) applied to copies of x and of y.
template <class T = double, class ChangeX, class ChangeY>
void add_changed(const std::string& shape, ChangeX change_x, ChangeY change_y) {
  add_shape<T>(shape, [=](auto run) {
    std::vector<T> x(standard_work().x.begin(), standard_work().x.end());
    std::vector<T> y(standard_work().y.begin(), standard_work().y.end());
    run(change_x(x), change_y(y));
  });
}

void add_lengths(const std::string& shape, Index curves, Index points) {
  add_shape(shape, [=](auto run) {
    const Work work(curves, points, points);
    run(dense(work.x.data(), curves, points), dense(work.y.data(), curves, points));
  });
}

constexpr auto unchanged = [](auto& values) {
  return dense(values.data(), standard_curves, standard_points);
};

View with_holes(std::vector<double>& values) {
  std::mt19937_64 random(10);
  for (double& value : values) {
    if (random() % 10 == 0) value = std::numeric_limits<double>::quiet_NaN();
  }
  return unchanged(values);
}

View backwards(std::vector<double>& values) {
  std::reverse(values.begin(), values.end());
  return unchanged(values);
}

View transposed(std::vector<double>& values) {
  const std::vector<double> original = values;
  for (Index i = 0; i < all_points; ++i)
    values[i % standard_points * standard_curves + i / standard_points] = original[i];
  return strided(values.data(), standard_curves, standard_points, 1, standard_curves);
}

/// Each curve of the standard work serves as every variable on its x. Times are per variable.
void time_variables(benchmark::State& state) {
  constexpr Index count = 4;
  const std::vector<double> at = targets();
  const std::vector<std::vector<double>> y(count, standard_work().y);
  std::vector<std::vector<double>> out(count, std::vector<double>(standard_curves * at.size()));
  std::vector<std::vector<Status>> status(count, std::vector<Status>(standard_curves));
  std::vector<Variable> variables;
  variables.reserve(count);
  for (Index i = 0; i < count; ++i) {
    variables.push_back(
        {unchanged(y[i]), dense(out[i].data(), standard_curves, standard_targets), status[i]});
  }
  measure(state, count * standard_curves, count * all_points, [&] {
    require_success(state, resample_variables_into(unchanged(standard_work().x), variables, at,
                                                   pchip(), {}, on_cpu()));
  });
}

/// The layouts in which PCHIP is held against the plain loop on the standard work.
void add_pchip_layouts() {
  add("resample/pchip_shared_x", [](auto& state) {
    time_resample(state, dense(standard_work().x.data(), 1, standard_points),
                  unchanged(standard_work().y), targets(), pchip());
  });
  add("resample/pchip_level_major", [](auto& state) {
    std::vector<double> x = standard_work().x;
    std::vector<double> y = standard_work().y;
    time_resample(state, transposed(x), transposed(y), targets(), pchip());
  });
  add("resample/pchip_four_variables", time_variables);
}

/// The standard work under other scales, with x and y moved to where they have logarithms.
void add_scaled(const std::string& name, const Options& options) {
  add("resample/" + name, [=](auto& state) {
    const auto moved = [](std::vector<double> values, double by) {
      for (double& value : values) value += by;
      return values;
    };
    const std::vector<double> x = moved(standard_work().x, 1);
    const std::vector<double> y = moved(standard_work().y, 10);
    time_resample(state, unchanged(x), unchanged(y), moved(targets(), 1), options);
  });
}

}  // namespace

void add_shapes() {
  add_pchip_layouts();
  add_scaled("pchip_log_x", {.family = Family::cubic, .log_x = true});
  add_scaled("opt_log_x", {.log_x = true});
  add_scaled("opt_log_y", {.log_y = true});
  add_scaled("opt_angles", {.y_period = 5});
  add_scaled("opt_periodic", {.x_period = 1.1});
  add_shape("ragged", [](auto run) {
    const Work work(standard_curves, 8, 56);
    run(ragged(work.x, work.offsets), ragged(work.y, work.offsets));
  });
  add_changed("shared_x", [](auto& x) { return dense(x.data(), 1, standard_points); }, unchanged);
  add_changed("missing", unchanged, with_holes);
  add_changed("descending", backwards, backwards);
  add_changed("level_major", transposed, transposed);
  add_changed<float>("float32", unchanged, unchanged);
  add_lengths("four_points", all_points / 4, 4);
  add_lengths("long_curves", 8192, 2048);
  add_lengths("one_curve", 1, 10'000'000);
}

}  // namespace holdform::bench
