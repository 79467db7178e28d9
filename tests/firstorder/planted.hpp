#pragma once

#include <ellone/solve.hpp>

#include "plain_matrix.hpp"

namespace ellone::testing {

/// A problem whose only solution is known from its optimality conditions.
struct Planted {
  PlainMatrix A;
  Problem problem;
  Numbers x;

  /// Checks that `result` is optimal by the independent certificate, and near x.
  void check(const Result& result, double tolerance) const;
};

/// A real x of three entries, the same for every formulation. For decode, A is the adjoint of `wide`.
Planted plant(Formulation formulation, const Operator& wide);

/// An operator's entries.
PlainMatrix written_out(const Operator& A);

Options using_method(Method method, double tolerance = 1e-6);

}  // namespace ellone::testing
