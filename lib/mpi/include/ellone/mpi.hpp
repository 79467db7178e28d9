/// Operators whose vectors are spread over the processes of a communicator. Link `ellone::mpi`.
///
/// Give one to `solve` on every process, with that process's slice of each vector: `A->range()` says which
/// entries of b it owns, and `A->domain()` which of x. `adjoint` and `scaled` take these operators as they
/// are. Every function here, every product and every solve is collective, and bad input on one process
/// throws on all. An operator serves one solve at a time, on the thread that may call MPI.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <ellone/callbacks.hpp>
#include <ellone/operators.hpp>
#include <string_view>
#include <vector>

namespace ellone::mpi {

// Spaces. A plain size in place of one means that every process holds the whole vector.

/// A row-major array cut along its first axis longer than 1. Of that axis's n entries each of P processes
/// takes ⌈n/P⌉ in turn, so the last ones may get fewer, or none.
Space slabs(MPI_Comm comm, const Shape& shape);
/// A vector of which this process owns `size` entries, after those of the lower ranks.
Space slices(MPI_Comm comm, Index size);

// Matrices, split by columns. Every process holds all of b.

/// The serial operators of all processes, side by side. One that has no columns gives null.
Operator by_columns(MPI_Comm comm, Operator own);
/// The serial matrices of the same names, of which each process generates its part of `slabs(comm, {cols})`.
Operator gaussian(MPI_Comm comm, Index rows, Index cols, std::uint64_t seed,
                  Normalize normalize = Normalize::none);
Operator bernoulli(MPI_Comm comm, Index rows, Index cols, std::uint64_t seed,
                   Normalize normalize = Normalize::none);

// The serial transforms of the same names, from and to `slabs(comm, shape)`.

Operator dct(MPI_Comm comm, const Shape& shape, const std::vector<Index>& axes = {});
Operator dst(MPI_Comm comm, const Shape& shape, const std::vector<Index>& axes = {});
Operator fourier(MPI_Comm comm, const Shape& shape, const std::vector<Index>& axes = {});
/// `family` must be "haar" or "db1".
Operator wavelet(MPI_Comm comm, const Shape& shape, std::string_view family, Index levels);

// Simple maps and products.

Operator identity(const Space& space);
/// `entries` is this process's slice.
Operator diagonal(const Space& space, Vector entries);
/// x ↦ x[indices], where the indices count through all of x and each process gives any part of their list,
/// in the order of the ranks. The operator chooses how its range is split. Ascending indices cost no
/// messages.
Operator select(const Space& domain, std::vector<Index> indices);
/// Like `ellone::product`, but moves entries between factors that are split in different ways.
Operator product(const std::vector<Operator>& factors);

/// The serial functions of the same names, for callbacks that get this process's slices and may communicate.
/// An exception from one of them is thrown on all processes. If the others are still waiting for the
/// process that threw, in a message of their own, it prints the reason and aborts the job.
Operator from_callbacks(MPI_Comm comm, const Space& rows, const Space& cols, ProductCallback<double> forward,
                        ProductCallback<double> adjoint, const LinearOperator::Traits& traits = {});
Operator from_complex_callbacks(MPI_Comm comm, const Space& rows, const Space& cols,
                                ProductCallback<Complex> forward, ProductCallback<Complex> adjoint,
                                const LinearOperator::Traits& traits = {});

}  // namespace ellone::mpi
