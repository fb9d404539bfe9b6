#include "holdform/cuda_curve.hpp"
#include "tests/cuda/user_kernel.hpp"

namespace holdform::test {
namespace {

__global__ void look_up_kernel(SplineView splines, double x, Extrapolate beyond, double* out) {
  const FittedCurve curve(splines, threadIdx.x);
  out[threadIdx.x] = curve.value(x, beyond);
  out[blockDim.x + threadIdx.x] = curve.derivative(x, beyond);
  out[2 * blockDim.x + threadIdx.x] = curve.second_derivative(x, beyond);
}

}  // namespace

void look_up(const SplineView& splines, double x, Extrapolate beyond, double* out) {
  look_up_kernel<<<1, static_cast<unsigned>(splines.y.curves)>>>(splines, x, beyond, out);
}

}  // namespace holdform::test
