#include "tests/cuda/emulator/memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <string_view>

namespace holdform::emulator {
namespace {

constexpr std::size_t reserved_bytes = std::size_t{1} << 38;
constexpr std::size_t gap_bytes = std::size_t{1} << 16;  // Between allocations.

struct sigaction previous_handler;  // NOLINT(*-non-const-global-variables)

/// Names the cause, then lets the access fault again under the handler that was there before.
void explain_segmentation_fault(int signal, siginfo_t* details, void* /*context*/) {
  if (DeviceMemory::is_device_address(details->si_addr)) {
    constexpr std::string_view message = "emulator: host access to device memory\n";
    [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  }
  sigaction(signal, &previous_handler, nullptr);
}

std::byte* reserved_range() {
  static void* const start = [] {
    struct sigaction handler{};
    handler.sa_sigaction = explain_segmentation_fault;
    handler.sa_flags = SA_SIGINFO | SA_ONSTACK;
    sigaction(SIGSEGV, &handler, &previous_handler);
    return mmap(nullptr, reserved_bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1,
                0);
  }();
  if (start == MAP_FAILED) throw Fault("cannot reserve addresses for device memory");
  return static_cast<std::byte*>(start);
}

std::uint64_t number(const void* address) { return reinterpret_cast<std::uintptr_t>(address); }

}  // namespace

bool DeviceMemory::is_device_address(const void* address) {
  return number(address) - number(reserved_range()) < reserved_bytes;
}

void* DeviceMemory::allocate(std::size_t size, int device) {
  const std::size_t extent = (size / gap_bytes + 2) * gap_bytes;
  if (allocations_.empty() && next_offset_ > reserved_bytes / 2) next_offset_ = 0;
  if (next_offset_ + extent > reserved_bytes) throw Fault("out of device addresses");
  std::byte* const address = reserved_range() + next_offset_;
  next_offset_ += extent;
  allocations_.emplace(number(address), Allocation{device, Bytes(size)});
  return address;
}

bool DeviceMemory::release(const void* address) { return allocations_.erase(number(address)) > 0; }

std::pair<std::uint64_t, Bytes*> DeviceMemory::find(std::uint64_t address, int device) {
  if (address - number(reserved_range()) >= reserved_bytes) {
    throw Fault("device access to host memory");
  }
  const auto found = allocations_.lower_bound(address);
  if (found == allocations_.end() || address - found->first >= found->second.bytes.size()) {
    throw Fault("out-of-bounds access");
  }
  if (found->second.device != device) throw Fault("access to another device's memory");
  return {found->first, &found->second.bytes};
}

int DeviceMemory::owner(const void* address) const {
  const auto found = allocations_.lower_bound(number(address));
  const bool inside =
      found != allocations_.end() && number(address) - found->first < found->second.bytes.size();
  return inside ? found->second.device : -1;
}

std::size_t DeviceMemory::bytes_on(int device) const {
  std::size_t total = 0;
  for (const auto& [address, allocation] : allocations_) {
    if (allocation.device == device) total += allocation.bytes.size();
  }
  return total;
}

}  // namespace holdform::emulator
