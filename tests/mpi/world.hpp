/// Every process runs every test, with the serial library on the whole problem as the reference.
#pragma once

#include <ellone/mpi.hpp>
#include <ellone/solve.hpp>

namespace ellone::testing {

/// MPI_COMM_WORLD. The first call starts MPI.
MPI_Comm world();
int rank();
int process_count();
inline bool is_last() { return rank() == process_count() - 1; }

/// An empty vector stays empty.
Vector part_of(const Vector& whole, const Space& space);
Vector whole_of(const Vector& part, const Space& space);

/// The same on every process.
Vector noise(Index size, unsigned seed, Field field = Field::real);
/// `count` distinct places below `size`, ascending.
std::vector<Index> some_places(Index size, Index count);
/// This process's part of a list.
std::vector<Index> share_of(const std::vector<Index>& list);

/// The columns of a serial operator that lie in `columns`, as a serial operator, or null.
Operator own_columns(const Operator& whole, const Space& columns);

/// The problem with its vectors cut to fit `A`.
Problem spread(Problem problem, const Operator& A);

}  // namespace ellone::testing
