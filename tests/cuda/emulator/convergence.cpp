// A GPU brings diverged lanes together again after a branch or a loop. To do likewise, and so to
// count the same memory requests, the interpreter always advances the lanes at the lowest rank.
// Ranks are a topological order in which each loop is contiguous and its header comes last: lanes
// that go round again wait there for the rest, and those that leave wait outside.
#include <algorithm>
#include <numeric>
#include <ranges>

#include "tests/cuda/emulator/kernel.hpp"

namespace holdform::emulator {
namespace {

using Nodes = std::vector<std::uint32_t>;

class Ranking {
 public:
  explicit Ranking(std::vector<Instruction>& code)
      : code_(code), successors_(code.size()), predecessors_(code.size()), open_(code.size()) {
    for (std::uint32_t node = 0; node < code.size(); ++node) {
      const Instruction& instruction = code[node];
      const bool leaves = instruction.flow == Flow::branch || instruction.flow == Flow::exit;
      successors_[node] = instruction.targets;
      if (!leaves || instruction.guard != discard) successors_[node].push_back(node + 1);
      for (const std::uint32_t next : successors_[node]) predecessors_[next].push_back(node);
    }
  }

  void rank(const Nodes& region) {
    for (Nodes& component : components(region)) {
      const std::uint32_t header = component.back();
      component.pop_back();
      std::reverse(component.begin(), component.end());
      if (!component.empty()) rank(component);
      code_[header].rank = next_rank_++;
    }
  }

 private:
  /// Appends the open nodes that `start` reaches, in postorder, and closes them.
  void search(std::uint32_t start, const std::vector<Nodes>& edges, Nodes& postorder) {
    std::vector<std::pair<std::uint32_t, std::size_t>> stack{{start, 0}};
    open_[start] = false;
    while (!stack.empty()) {
      const auto [node, edge] = stack.back();
      ++stack.back().second;
      if (edge == edges[node].size()) {
        postorder.push_back(node);
        stack.pop_back();
      } else if (const std::uint32_t next = edges[node][edge]; open_[next]) {
        open_[next] = false;
        stack.emplace_back(next, 0);
      }
    }
  }

  /// Kosaraju's algorithm: strong components in topological order, each with its entry last.
  std::vector<Nodes> components(const Nodes& region) {
    Nodes postorder;
    for (const std::uint32_t node : region) open_[node] = true;
    for (const std::uint32_t node : region) {
      if (open_[node]) search(node, successors_, postorder);
    }
    std::vector<Nodes> found;
    for (const std::uint32_t node : region) open_[node] = true;
    for (const std::uint32_t node : std::views::reverse(postorder)) {
      if (open_[node]) search(node, predecessors_, found.emplace_back());
    }
    // Searching a loop's body in the order that it runs meets each inner loop at its header.
    for (std::uint32_t place = 0; place < postorder.size(); ++place) {
      code_[postorder[place]].rank = place;
    }
    for (Nodes& component : found) {
      std::ranges::sort(component, {}, [&](std::uint32_t node) { return code_[node].rank; });
    }
    return found;
  }

  std::vector<Instruction>& code_;
  std::vector<Nodes> successors_;
  std::vector<Nodes> predecessors_;
  std::vector<bool> open_;
  std::uint32_t next_rank_ = 0;
};

}  // namespace

void rank_for_convergence(std::vector<Instruction>& code) {
  Nodes all(code.size());
  std::iota(all.begin(), all.end(), 0);
  Ranking(code).rank(all);
}

}  // namespace holdform::emulator
