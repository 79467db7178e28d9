// Eigen's dense and sparse matrices as A, and the solution as an Eigen vector. Neither is copied.
#include <cstdio>
#include <ellone/eigen.hpp>
#include <ellone/ellone.hpp>

int main() try {
  const Eigen::MatrixXd dense = Eigen::MatrixXd::Random(40, 100);
  const Eigen::SparseMatrix<double> sparse = dense.sparseView();
  const Eigen::VectorXd b = 2 * dense.col(7);

  for (const ellone::Operator& A : {ellone::from_eigen(dense), ellone::from_eigen(sparse)}) {
    const ellone::Result result = ellone::solve(ellone::bp(A, b));
    const Eigen::Map<const Eigen::VectorXd> x(result.x.values().data(), result.x.size());
    std::printf("x[7] = %.4f\n", x[7]);
    if (result.status != ellone::Status::optimal || std::abs(x[7] - 2) > 1e-4) return 1;
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
