#include <cuda_runtime_api.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "holdform/holdform.h"
#include "tests/cuda/emulator/emulator.hpp"

namespace {

template <class T>
T* upload(const std::vector<T>& values) {
  void* memory = nullptr;
  const std::size_t bytes = values.size() * sizeof(T);
  EXPECT_EQ(cudaMalloc(&memory, bytes), cudaSuccess);
  EXPECT_EQ(cudaMemcpy(memory, values.data(), bytes, cudaMemcpyHostToDevice), cudaSuccess);
  return static_cast<T*>(memory);
}

template <class T>
std::vector<T> download(const T* memory, std::size_t size, cudaStream_t stream) {
  std::vector<T> values(size);
  EXPECT_EQ(
      cudaMemcpyAsync(values.data(), memory, size * sizeof(T), cudaMemcpyDeviceToHost, stream),
      cudaSuccess);
  EXPECT_EQ(cudaStreamSynchronize(stream), cudaSuccess);
  return values;
}

TEST(CApiOnDevice, QueuesOnTheCallersStreamInTheCallersScratch) {
  holdform::emulator::reset();
  cudaStream_t stream = nullptr;
  ASSERT_EQ(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), cudaSuccess);
  const int64_t* offsets = upload<int64_t>({0, 4, 5, 7});
  const auto ragged = [&](const std::vector<double>& values) {
    return holdform_ragged(upload(values), HOLDFORM_FLOAT64, 7, 3, offsets);
  };
  const holdform_array x = ragged({0, 1, 2, 3, 0, 0, 2});
  const holdform_array y = ragged({0, 1, 4, 9, 1, 0, 4});
  const holdform_array at = holdform_dense(upload<double>({1.5}), HOLDFORM_FLOAT64, 1, 1);
  const holdform_knots knots{
      ragged(std::vector<double>(7)), ragged(std::vector<double>(7)),
      ragged(std::vector<double>(7)),
      holdform_ragged(upload(std::vector<int32_t>(7)), HOLDFORM_INT32, 7, 3, offsets)};
  double* values = upload(std::vector<double>(6));
  const holdform_array direct = holdform_dense(values, HOLDFORM_FLOAT64, 3, 1);
  const holdform_array stored = holdform_dense(values + 3, HOLDFORM_FLOAT64, 3, 1);
  holdform_status* status = upload(std::vector<holdform_status>(3));

  holdform_options options;
  HOLDFORM_DEFAULT_OPTIONS(&options);
  options.on_device = 1;
  options.stream = stream;
  std::size_t bytes[3]{};
  ASSERT_EQ(holdform_resample_scratch_bytes(x, y, at, direct, &bytes[0], &options, nullptr),
            HOLDFORM_OK);
  ASSERT_EQ(holdform_fit_scratch_bytes(x, y, knots, &bytes[1], &options, nullptr), HOLDFORM_OK);
  ASSERT_EQ(holdform_evaluate_scratch_bytes(knots, at, stored, &bytes[2], &options, nullptr),
            HOLDFORM_OK);
  options.scratch_bytes = std::max({bytes[0], bytes[1], bytes[2]});
  ASSERT_EQ(cudaMalloc(&options.scratch, options.scratch_bytes), cudaSuccess);

  const holdform::emulator::Record before = holdform::emulator::record();
  EXPECT_EQ(holdform_resample(x, y, at, direct, status, &options, nullptr), HOLDFORM_OK);
  EXPECT_EQ(holdform_fit_into(x, y, knots, nullptr, &options, nullptr), HOLDFORM_OK);
  EXPECT_EQ(holdform_evaluate_knots(knots, at, stored, nullptr, &options, nullptr), HOLDFORM_OK);
  EXPECT_EQ(holdform::emulator::record().allocations, before.allocations);
  EXPECT_EQ(holdform::emulator::record().synchronisations, before.synchronisations);

  const std::vector<double> results = download(values, 6, stream);
  for (const int first : {0, 3}) {
    EXPECT_EQ(results[first], 2.25);
    EXPECT_EQ(results[first + 2], 3);
  }
  EXPECT_EQ(download(status, 3, stream)[1].failure, HOLDFORM_TOO_FEW_POINTS);

  holdform_splines* splines = nullptr;
  EXPECT_EQ(holdform_fit(x, y, &splines, nullptr, &options, nullptr), HOLDFORM_INVALID_ARGUMENT);
}

}  // namespace
