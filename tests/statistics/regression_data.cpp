#include "regression_data.hpp"

#include <ellone/operators.hpp>
#include <numeric>

#include "random.hpp"

namespace ellone::testing {

RegressionData::RegressionData(Index rows, Index cols, bool complex) : A(rows, cols) {
  const auto draw = [&](Index i, Index j) {
    return Complex(detail::random_normal(1, i, j), complex ? detail::random_normal(2, i, j) : 0);
  };
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; ++j) {
      if (detail::random_sign(3, i, j) > 0) A(i, j) = (1.0 + j % 4) * (draw(i, j) + 0.5 * (j % 3));
    }
    b.push_back(7.0 + 3.0 * A(i, 0) - A(i, 2) + 0.5 * A(i, 3) + draw(i, cols));
  }
}

std::vector<Operator> RegressionData::forms() const {
  std::vector<Index> rows, cols;
  Numbers values;
  for (Index k = 0; k < A.rows * A.cols; ++k) {
    if (A.entries[k] == 0.0) continue;
    rows.push_back(k / A.cols);
    cols.push_back(k % A.cols);
    values.push_back(A.entries[k]);
  }
  return {dense(A.rows, A.cols, to_vector(A.entries)),
          sparse_from_triplets(A.rows, A.cols, rows, cols, to_vector(values)), A.as_callbacks()};
}

Numbers RegressionData::residual(const Fit& fit) const {
  Numbers r = A.times(to_numbers(fit.x));
  for (Index i = 0; i < A.rows; ++i) r[i] = b[i] - r[i] - fit.intercept;
  return r;
}

double RegressionData::deviation(Index j) const {
  Complex mean = 0;
  double variance = 0;
  for (Index i = 0; i < A.rows; ++i) mean += A(i, j) / static_cast<double>(A.rows);
  for (Index i = 0; i < A.rows; ++i) variance += std::norm(A(i, j) - mean) / A.rows;
  return std::sqrt(variance);
}

double RegressionData::optimality_error(const Fit& fit, bool standardized) const {
  const Numbers r = residual(fit), g = A.adjoint_times(r), x = to_numbers(fit.x);
  double error = std::abs(std::accumulate(r.begin(), r.end(), Complex())) / fit.parameter;
  for (Index j = 0; j < A.cols; ++j) {
    const Complex slope = g[j] / (fit.parameter * (standardized ? deviation(j) : 1));
    error = std::max(error, x[j] == 0.0 ? std::abs(slope) - 1 : std::abs(slope - x[j] / std::abs(x[j])));
  }
  return error;
}

}  // namespace ellone::testing
