/// Usage: bench_ipm [LOG2_N [THREADS]]
///
/// Solves bpdn by the interior-point method, for a quarter of the rows of a DCT and n/80 spikes.
/// Prints the share of the time that is spent outside the operator, and the process's peak memory.
#include <sys/resource.h>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <ellone/operators.hpp>
#include <ellone/solve.hpp>
#include <random>
#include <string>

namespace {

using namespace ellone;

/// Hides an operator's faster forms, and adds up the time of its products.
class Timed final : public LinearOperator {
 public:
  Timed(Operator a, double& seconds)
      : LinearOperator(a->range(), a->domain()), a_(std::move(a)), seconds_(seconds) {}
  Traits traits() const override { return {.user_defined = false}; }

 private:
  template <class Product>
  void time(const Product& product) const {
    const auto start = std::chrono::steady_clock::now();
    product();
    seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  void do_apply(ConstVectorRef x, VectorRef y, Workspace& workspace) const override {
    time([&] { a_->apply(x, y, workspace); });
  }
  void do_apply_adjoint(ConstVectorRef y, VectorRef x, Workspace& workspace) const override {
    time([&] { a_->apply_adjoint(y, x, workspace); });
  }

  Operator a_;
  double& seconds_;
};

Problem partial_dct_problem(Index n) {
  std::mt19937_64 random(0);
  std::normal_distribution<double> normal;
  std::vector<Index> rows;
  Vector x(n);
  for (Index i = 0; i < n; ++i) {
    if (random() % 4 == 0) rows.push_back(i);
    if (random() % 80 == 0) x[i] = normal(random);
  }
  const Operator A = product({select(n, std::move(rows)), dct({n})});
  return bp(A, A->apply(x));
}

double peak_doubles() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / sizeof(double);
}

}  // namespace

int main(int argc, char** argv) try {
  const Index n = Index{1} << (argc > 1 ? std::stoi(argv[1]) : 20);
  Options options;
  options.method = Method::ipm;
  options.threads = argc > 2 ? std::stoi(argv[2]) : 0;

  Problem problem = partial_dct_problem(n);
  double in_operator = 0;
  problem.A = std::make_shared<Timed>(problem.A, in_operator);
  problem.formulation = Formulation::bpdn;
  problem.parameter = 1e-3;
  problem.lambda_is_ratio = true;
  const Result result = solve(problem, options);
  std::printf("n = %.0f: %s, %.0f products, %.2f s, %.1f%% outside the operator, %.1f doubles an unknown\n",
              static_cast<double>(n), name(result.status).data(), static_cast<double>(result.products),
              result.seconds, 100 * (1 - in_operator / result.seconds),
              peak_doubles() / static_cast<double>(n));
  return result.status == Status::optimal ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "bench_ipm: %s\n", error.what());
  return 2;
}
