#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace holdform::io {

/// Numbers names in the order in which they first come.
///
/// A shuffled table looks a name up for every row, and the scattered nodes of std::unordered_map
/// made that slower than parsing the row. Here the slots and the names each lie in one array.
class NameTable {
 public:
  [[nodiscard]] std::size_t size() const { return offsets_.size() - 1; }

  [[nodiscard]] std::string_view operator[](std::size_t number) const {
    return {text_.data() + offsets_[number], text_.data() + offsets_[number + 1]};
  }

  std::size_t number_of(std::string_view name) {
    if (4 * size() >= slots_.size()) grow();
    std::size_t& slot = slot_for(name);
    if (slot == vacant) {
      slot = size();
      text_ += name;
      offsets_.push_back(text_.size());
    }
    return slot;
  }

  /// Adds nothing.
  std::optional<std::size_t> find(std::string_view name) {
    const std::size_t slot = slot_for(name);
    return slot == vacant ? std::nullopt : std::optional(slot);
  }

 private:
  static constexpr std::size_t vacant = std::string::npos;

  std::size_t& slot_for(std::string_view name) {
    for (std::size_t i = std::hash<std::string_view>{}(name);; ++i) {
      std::size_t& slot = slots_[i & (slots_.size() - 1)];
      if (slot == vacant || (*this)[slot] == name) return slot;
    }
  }

  void grow() {
    slots_.assign(2 * slots_.size(), vacant);
    for (std::size_t number = 0; number < size(); ++number) slot_for((*this)[number]) = number;
  }

  std::vector<std::size_t> slots_ = std::vector<std::size_t>(64, vacant);  ///< A power of two.
  std::string text_;
  std::vector<std::size_t> offsets_{0};
};

}  // namespace holdform::io
