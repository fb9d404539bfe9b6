// Finds the GPUs, without making a context on any of them.
#include <iterator>
#include <string>

#include "holdform/cuda.hpp"
#include "kernels/cuda/runtime.hpp"

namespace holdform::gpu {

Inventory inventory() {
  int count = 0;
  if (const cudaError_t error = cudaGetDeviceCount(&count); error != cudaSuccess || count == 0) {
    cudaGetLastError();
    return {.problem = explain_absence(error == cudaSuccess ? cudaErrorNoDevice : error)};
  }
  Inventory found;
  for (int ordinal = 0; ordinal < count; ++ordinal) {
    cudaDeviceProp properties{};
    int mode = cudaComputeModeDefault;
    check(cudaGetDeviceProperties(&properties, ordinal), "query a device");
    check(cudaDeviceGetAttribute(&mode, cudaDevAttrComputeMode, ordinal), "query a device");
    const Device device{ordinal, std::data(properties.name),
                        10 * properties.major + properties.minor, properties.totalGlobalMem};
    if (device.compute_capability < oldest_architecture()) {
      found.problem = "the " + device.name + " is too old for this build: configure with " +
                      "-DCMAKE_CUDA_ARCHITECTURES=" + std::to_string(device.compute_capability);
    } else if (mode == cudaComputeModeProhibited) {
      found.problem = "computing is prohibited on the " + device.name;
    } else {
      found.devices.push_back(device);
    }
  }
  if (!found.devices.empty()) found.problem.clear();
  return found;
}

}  // namespace holdform::gpu
