// Views of Eigen matrices, arrays, maps and blocks, in either storage order, with no copy.
#pragma once

#include <Eigen/Core>

#include "holdform/view.hpp"

namespace holdform {

/// Each row is a curve. The view can be written to if the matrix can.
template <class Matrix>
auto rows_of(Matrix&& matrix) {
  return strided(matrix.data(), matrix.rows(), matrix.cols(), matrix.rowStride(),
                 matrix.colStride());
}

/// Each column is a curve, so a column vector is one curve, or a shared x.
template <class Matrix>
auto columns_of(Matrix&& matrix) {
  return strided(matrix.data(), matrix.cols(), matrix.rows(), matrix.colStride(),
                 matrix.rowStride());
}

}  // namespace holdform
