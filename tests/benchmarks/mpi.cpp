/// mpirun -n 2 bench_mpi dct|dense [SIZE]: how much faster the processes are than the serial library on one
/// thread, for the bare operator and for a solve, and the messages that a solve takes.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ellone/mpi.hpp>
#include <ellone/solve.hpp>
#include <random.hpp>
#include <string>
#include <thread>
#include <threads.hpp>

namespace {

using namespace ellone;

struct Traffic {
  double messages = 0, bytes = 0;

  void add(double count, MPI_Datatype type) {
    int size = 0;
    MPI_Type_size(type, &size);
    messages += 1;
    bytes += count * size;
  }
};

Traffic reductions, exchanges;

int rank() {
  int number = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &number);
  return number;
}

/// Sleeps until all have come, so as to leave the machine to a serial run.
void wait_for_all() {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;)
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
}

Operator partial_dct(Index side, bool spread) {
  const Shape shape{side, side, side};
  const Operator transform = spread ? mpi::dct(MPI_COMM_WORLD, shape) : dct(shape);
  const Space& all = transform->range();
  std::vector<Index> rows;
  for (Index i = all.offset; i < all.offset + all.size; ++i) {
    if (detail::random_uniform(1, i, 0) < 0.25) rows.push_back(i);
  }
  return mpi::product({mpi::select(all, std::move(rows)), transform});
}

/// One way of holding the problem, with the best of its times.
class Contender {
 public:
  Contender(const Operator& A, double density) : x_(A->cols()), y_(A->rows()) {
    for (Index j = 0; j < A->cols(); ++j) {
      const Index place = A->domain().offset + j;
      x_[j] = detail::random_uniform(2, place, 0) < density ? detail::random_sign(2, place, 1) : 0;
    }
    problem_ = bpdn(A, A->apply(x_), 0.05);
    problem_.lambda_is_ratio = true;
  }

  void time_products() {
    for (int pair = 0; pair < 3; ++pair) {
      const auto start = std::chrono::steady_clock::now();
      problem_.A->apply_adjoint(problem_.b, x_, workspace_);
      problem_.A->apply(x_, y_, workspace_);
      const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
      pair_seconds = std::min(pair_seconds, time.count());
    }
  }

  void time_solve() {
    reductions = exchanges = {};
    result = solve(problem_);
    solve_seconds = std::min(solve_seconds, result.seconds);
  }

  void print(const char* title) const {
    std::printf("%-7s Ax and Aᴴy %.3f s; solve %.3f s, %s in %ld products and %ld iterations\n", title,
                pair_seconds, solve_seconds, name(result.status).data(), result.products, result.iterations);
  }

  double pair_seconds = 1e300, solve_seconds = 1e300;
  Result result;

 private:
  Problem problem_;
  Vector x_, y_;
  Workspace workspace_;
};

void compare(bool dense, Index size) {
  const auto make = [&](bool spread) {
    if (!dense) return Contender(partial_dct(size, spread), 0.002);
    return Contender(
        spread ? mpi::bernoulli(MPI_COMM_WORLD, size, 10 * size, 0) : bernoulli(size, 10 * size, 0), 0.004);
  };
  Contender spread = make(true);
  std::optional<Contender> serial;
  if (rank() == 0) serial = make(false);
  for (int round = 0; round < (dense ? 8 : 3); ++round) {
    if (serial) {
      serial->time_products();
      serial->time_solve();
    }
    wait_for_all();
    spread.time_products();
    spread.time_solve();
  }
  if (!serial) return;
  serial->print("serial");
  spread.print("spread");
  const double bare = serial->pair_seconds / spread.pair_seconds,
               whole = serial->solve_seconds / spread.solve_seconds;
  std::printf("speed-up: operator %.2f, solve %.2f, which keeps %.0f%%\n", bare, whole, 100 * whole / bare);
  const auto iterations = static_cast<double>(spread.result.iterations);
  std::printf("an iteration, from process 0: %.1f reductions of %.0f bytes in all, %.1f exchanges of %.0f\n",
              reductions.messages / iterations, reductions.bytes / iterations,
              exchanges.messages / iterations, exchanges.bytes / iterations);
}

}  // namespace

// MPI's profiling interface lets these stand in front of the library's calls, and FFTW's. An exchange
// counts the bytes that go to other processes.
// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)

int MPI_Allreduce(const void* from, void* to, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm) {
  reductions.add(count, type);
  return PMPI_Allreduce(from, to, count, type, op, comm);
}

int MPI_Alltoall(const void* from, int count, MPI_Datatype type, void* to, int to_count, MPI_Datatype to_type,
                 MPI_Comm comm) {
  int processes = 0;
  MPI_Comm_size(comm, &processes);
  exchanges.add(count * (processes - 1.0), type);
  return PMPI_Alltoall(from, count, type, to, to_count, to_type, comm);
}

int MPI_Sendrecv(const void* from, int count, MPI_Datatype type, int target, int tag, void* to, int to_count,
                 MPI_Datatype to_type, int source, int source_tag, MPI_Comm comm, MPI_Status* status) {
  exchanges.add(count, type);
  return PMPI_Sendrecv(from, count, type, target, tag, to, to_count, to_type, source, source_tag, comm,
                       status);
}

// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  const detail::ThreadScope threads(1);
  const bool dense = argc > 1 && std::string(argv[1]) == "dense";
  compare(dense, argc > 2 ? std::atol(argv[2]) : dense ? 5000 : 256);
  MPI_Finalize();
}
