#include <ellone/eigen.hpp>

#include "definition.hpp"

namespace ellone::testing {
namespace {

TEST_CASE("Eigen's matrices are viewed in place") {
  Eigen::MatrixXd m(3, 2);
  m << 1, 2, 3, 4, 5, 6;
  check_definition(from_eigen(m.topRows(2)), {{1, 2}, {3, 4}});
  check_definition(from_eigen(m.transpose()), {{1, 3, 5}, {2, 4, 6}});
  const Operator a = from_eigen(m);
  m(0, 0) = 7;
  CHECK(a->apply(Vector{1, 0})[0] == 7);

  Eigen::SparseMatrix<Complex, Eigen::RowMajor> s(2, 3);
  s.insert(1, 2) = {0, 1};
  CHECK_REFUSED(from_eigen(s), "makeCompressed");
  s.makeCompressed();
  check_definition(from_eigen(s), {{0, 0, 0}, {0, 0, {0, 1}}});
}

}  // namespace
}  // namespace ellone::testing
