#include <ellone/mpi.hpp>

#include "communicator.hpp"
#include "errors.hpp"

namespace ellone {
namespace {

template <class Scalar, class Make>
Operator guarded(MPI_Comm comm, const Space& rows, const Space& cols, ProductCallback<Scalar> forward,
                 ProductCallback<Scalar> adjoint, const LinearOperator::Traits& traits, const Make& make) {
  const auto processes = detail::Communicator::duplicate(comm);
  const auto guard = [&](ProductCallback<Scalar> product) -> ProductCallback<Scalar> {
    if (!product) return nullptr;
    return [processes, product = std::move(product)](std::span<const Scalar> in, std::span<Scalar> out) {
      processes->guard([&] { product(in, out); });
    };
  };
  Operator A;
  processes->guard([&] {
    detail::require(rows.reducer || cols.reducer,
                    "from_callbacks: the rows or the columns must be spread, by mpi::slabs or mpi::slices");
    A = make(rows, cols, guard(std::move(forward)), guard(std::move(adjoint)), traits);
  });
  return A;
}

}  // namespace

Operator mpi::from_callbacks(MPI_Comm comm, const Space& rows, const Space& cols,
                             ProductCallback<double> forward, ProductCallback<double> adjoint,
                             const LinearOperator::Traits& traits) {
  return guarded(comm, rows, cols, std::move(forward), std::move(adjoint), traits, ellone::from_callbacks);
}

Operator mpi::from_complex_callbacks(MPI_Comm comm, const Space& rows, const Space& cols,
                                     ProductCallback<Complex> forward, ProductCallback<Complex> adjoint,
                                     const LinearOperator::Traits& traits) {
  return guarded(comm, rows, cols, std::move(forward), std::move(adjoint), traits,
                 ellone::from_complex_callbacks);
}

}  // namespace ellone
