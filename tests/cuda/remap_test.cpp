#include "holdform/remap.hpp"

#include "tests/core/support/backend_test.hpp"
#include "tests/cuda/device_array.hpp"
#include "tests/cuda/select_device.hpp"

namespace holdform::test {
namespace {

TEST_P(Backends, RemapsDeviceMemory) {
  select_device(execution());
  const Row edges{0, 1, 2, 4, 5, 0, 3, 2};
  const Row means{1, 2, 5, 6, 1, 2};
  const Row new_edges{0, 1.5, 2.5, 5};
  const std::vector<Index> edge_offsets{0, 5, 8};
  const std::vector<Index> offsets{0, 4, 6};
  const Samples expected =
      remap(ragged(edges, edge_offsets), ragged(means, offsets), new_edges, {}, portable());

  const DeviceArray<double> on_device[]{DeviceArray(edges), DeviceArray(means),
                                        DeviceArray(new_edges), DeviceArray<double>(6)};
  const DeviceArray<Index> starts[]{DeviceArray(edge_offsets), DeviceArray(offsets)};
  const DeviceArray<Status> status(2);
  const DeviceArray<Summary> summary(1);
  const auto rows = [&](int i) {
    return ragged(std::span(on_device[i].data(), on_device[i].size()), {starts[i].data(), 3});
  };
  gpu::remap_into(rows(0), rows(1), dense(on_device[2].data(), 1, 4),
                  dense(on_device[3].data(), 2, 3), status.data(), {}, {.summary = summary.data()});
  EXPECT_TRUE(same_bits(on_device[3].download(), expected.values));
  EXPECT_EQ(status.download(), expected.status);
  EXPECT_EQ(summary.download()[0], (Summary{2, 1}));
}

}  // namespace
}  // namespace holdform::test
