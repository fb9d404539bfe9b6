// Prints the two tables of docs/remapping.md: the errors and the speed of a remap, beside PPM's.
//
//     build/holdform_remap_bench [INSTRUCTION_SET]
#include "holdform/remap.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <functional>
#include <numbers>
#include <random>
#include <vector>

#include "bench/ppm.hpp"

namespace holdform::bench {
namespace {

using Numbers = std::vector<double>;

struct Profile {
  const char* name;
  double (*total)(double z);  ///< Its integral.
};

constexpr double turn = 2 * std::numbers::pi;
constexpr Profile profiles[] = {
    {"smooth", [](double z) { return z - std::cos(turn * z) / turn; }},
    {"sharp", [](double z) { return 0.03 * std::log(std::cosh((z - 0.4) / 0.03)); }},
    {"step", [](double z) { return std::min(z, 0.4); }}};

/// Each column's edges from 0 to 1, with thicknesses that vary at random by a factor of 3.
struct Grids {
  Index columns;
  Index layers;
  Numbers edges;

  Grids(Index count, Index length, std::mt19937_64& random) : columns(count), layers(length) {
    for (Index column = 0; column < columns; ++column) {
      edges.push_back(0);
      for (Index j = 0; j < layers; ++j)
        edges.push_back(edges.back() + 0.5 + std::ldexp(static_cast<double>(random()), -64));
      const double span = edges.back();
      for (double& edge : std::span(edges).last(layers)) edge /= span;
    }
  }

  [[nodiscard]] View view() const { return dense(edges.data(), columns, layers + 1); }
  [[nodiscard]] const double* of_layer(Index i) const { return &edges[i + i / layers]; }

  [[nodiscard]] Numbers means(const Profile& profile) const {
    Numbers all(columns * layers);
    for (Index i = 0; i < columns * layers; ++i) {
      const double* const z = of_layer(i);
      all[i] = (profile.total(z[1]) - profile.total(z[0])) / (z[1] - z[0]);
    }
    return all;
  }

  /// The integral of the error's magnitude, averaged over the columns.
  [[nodiscard]] double error(const Numbers& found, const Profile& profile) const {
    const Numbers exact = means(profile);
    double sum = 0;
    for (Index i = 0; i < columns * layers; ++i)
      sum += std::abs(found[i] - exact[i]) * (of_layer(i)[1] - of_layer(i)[0]);
    return sum / static_cast<double>(columns);
  }
};

void by_ppm(const Grids& from, const double* means, const Grids& to, double* out) {
  ppm::remap({from.edges.data(), to.edges.data(), from.columns, from.layers, to.layers}, means,
             out);
}

/// The tracers follow each other in `means` and in `out`.
void by_holdform(const Grids& from, const Numbers& means, const Grids& to, Numbers& out,
                 const Execution& execution) {
  std::vector<Variable> tracers;
  for (Index done = 0; done * from.layers < std::ssize(means); done += from.columns) {
    tracers.push_back({dense(&means[done * from.layers], from.columns, from.layers),
                       dense(&out[done * to.layers], to.columns, to.layers)});
  }
  remap_variables_into(from.view(), tracers, to.view(), {}, execution);
}

/// Returns whether no error is more than 1% above PPM's.
bool print_errors(const Execution& execution) {
  bool is_met = true;
  std::puts("| Profile | Layers | PPM | holdform | Ratio |\n|---|--:|--:|--:|--:|");
  for (const Profile& profile : profiles) {
    for (const Index layers : {32, 128}) {
      std::mt19937_64 random(layers);
      Grids from(200, layers, random);
      Numbers theirs = from.means(profile);
      Numbers ours = theirs;
      Numbers next = ours;
      for (int step = 0; step < 30; ++step) {
        const Grids to(from.columns, layers, random);
        by_ppm(from, theirs.data(), to, next.data());
        theirs = next;
        by_holdform(from, ours, to, next, execution);
        ours = next;
        from = to;
      }
      const double peer = from.error(theirs, profile);
      const double own = from.error(ours, profile);
      std::printf("| %s | %d | %.2e | %.2e | %.3f |\n", profile.name, static_cast<int>(layers),
                  peer, own, own / peer);
      is_met = is_met && own <= 1.01 * peer;
    }
  }
  return is_met;
}

/// Of the processor's time, which other programs do not add to.
double seconds_of(const std::function<void()>& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

void print_speed(const Profile& profile, Index layers, Index new_layers, Index tracers,
                 const Execution& execution) {
  std::mt19937_64 random(1);
  const Index columns = 200'000 / layers;
  const Grids from(columns, layers, random);
  const Grids to(columns, new_layers, random);
  const Numbers one = from.means(profile);
  Numbers means;
  for (Index t = 0; t < tracers; ++t) means.insert(means.end(), one.begin(), one.end());
  Numbers out(tracers * columns * new_layers);

  double peer = HUGE_VAL;
  double own = HUGE_VAL;
  for (int round = 0; round < 40; ++round) {
    peer =
        std::min(peer, seconds_of([&] {
                   for (Index t = 0; t < tracers; ++t)
                     by_ppm(from, &means[t * columns * layers], to, &out[t * columns * new_layers]);
                 }));
    own = std::min(own, seconds_of([&] { by_holdform(from, means, to, out, execution); }));
  }
  const double each = 1e9 / static_cast<double>(columns * tracers);
  std::printf("| %s | %d to %d | %d | %.0f | %.0f | %.2f |\n", profile.name,
              static_cast<int>(layers), static_cast<int>(new_layers), static_cast<int>(tracers),
              peer * each, own * each, peer / own);
}

}  // namespace
}  // namespace holdform::bench

int main(int argc, char** argv) {
  using namespace holdform::bench;
  holdform::Execution execution{.backend = holdform::Backend::cpu, .threads = 1};
  if (argc > 1) execution.instruction_set = holdform::parse<holdform::InstructionSet>(argv[1]);
  const bool is_accurate = print_errors(execution);
  std::puts("\n| Profile | Layers | Tracers | PPM, ns | holdform, ns | Times as fast |");
  std::puts("|---|--:|--:|--:|--:|--:|");
  for (const Profile& profile : profiles) print_speed(profile, 64, 64, 1, execution);
  print_speed(profiles[0], 32, 32, 1, execution);
  print_speed(profiles[0], 128, 128, 1, execution);
  print_speed(profiles[0], 128, 40, 1, execution);
  print_speed(profiles[0], 64, 64, 4, execution);
  return is_accurate ? 0 : 1;
}
