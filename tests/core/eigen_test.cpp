#include "holdform/eigen.hpp"

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

TEST_P(Backends, EigenMatricesAreViewedInPlace) {
  const Eigen::Vector4d x(0, 1, 2, 3);
  const Eigen::RowVector2f at(1.5F, 2.5F);
  Eigen::MatrixXd y(3, 4);
  y << 0, 1, 4, 9, 5, 3, 4, 0, 1, 1, 2, 8;
  const Row expected = resample_all({{{0, 1, 2, 3}, {0, 1, 4, 9}},
                                     {{0, 1, 2, 3}, {5, 3, 4, 0}},
                                     {{0, 1, 2, 3}, {1, 1, 2, 8}}},
                                    Row{1.5, 2.5})
                           .values;
  const auto values = [&](const View& curves) {
    return resample(columns_of(x), curves, rows_of(at), {}, {}, execution()).values;
  };

  const Eigen::Array<float, 3, 4, Eigen::RowMajor> row_major = y.cast<float>();
  Eigen::MatrixXd larger = Eigen::MatrixXd::Constant(7, 9, nan);
  larger.block(2, 3, 3, 4) = y;
  EXPECT_EQ(rows_of(y).data, y.data());
  EXPECT_EQ(values(rows_of(y)), expected);
  EXPECT_EQ(values(columns_of(y.transpose())), expected);
  EXPECT_EQ(values(rows_of(row_major)), expected);
  EXPECT_EQ(values(rows_of(larger.block(2, 3, 3, 4))), expected);
  EXPECT_EQ(values(rows_of(y.row(0))), Row(expected.begin(), expected.begin() + 2));

  Row out(6);
  resample_into(columns_of(x), rows_of(y), rows_of(at),
                columns_of(Eigen::Map<Eigen::MatrixXd>(out.data(), 2, 3)), {}, {}, {}, execution());
  EXPECT_EQ(out, expected);
}

}  // namespace
}  // namespace holdform::test
