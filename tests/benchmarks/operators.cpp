/// Times the operators beside what limits them: FFTW's bare r2c, and OpenBLAS's dgemv.
/// wavelets.py reads the wavelet lines and adds PyWavelets' side.
#include <fftw3.h>

#include <chrono>
#include <cstdio>
#include <ellone/operators.hpp>
#include <functional>

#include "dense.hpp"
#include "random.hpp"

namespace {

using namespace ellone;

using Call = std::function<void()>;

/// Each call's shortest time in microseconds. They take turns, so a busy spell slows them all alike.
std::vector<double> times_of(const std::vector<Call>& calls) {
  using Clock = std::chrono::steady_clock;
  const auto end = Clock::now() + std::chrono::milliseconds(250);
  std::vector<double> best(calls.size(), detail::infinity);
  for (int round = 0; round < 3 || Clock::now() < end; ++round) {
    for (std::size_t k = 0; k < calls.size(); ++k) {
      calls[k]();  // Warms the caches.
      const auto start = Clock::now();
      calls[k]();
      best[k] = std::min(best[k], std::chrono::duration<double, std::micro>(Clock::now() - start).count());
    }
  }
  return best;
}

Vector noise(Index size, Field field = Field::real) {
  Vector v(size, field);
  for (std::size_t i = 0; i < v.values().size(); ++i) v.values()[i] = detail::random_sign(1, i, 0);
  return v;
}

Operator random_quarter(Index n) {
  std::vector<Index> rows;
  for (Index i = 0; i < n; ++i) {
    if (detail::random_uniform(2, i, 0) < 0.25) rows.push_back(i);
  }
  return select(n, rows);
}

struct Limit {
  const char* name = nullptr;
  Call forward = [] {}, adjoint = [] {};
  double ratio = 0;
};

void report(const std::string& name, const Operator& a, const Limit& limit = {}, Field field = Field::real) {
  const Vector x = noise(a->cols(), field);
  Vector y(a->rows(), common_field(field, a->field())), z = x;
  Workspace workspace;
  const std::vector<double> t =
      times_of({[&] { a->apply(x, y, workspace); }, [&] { a->apply_adjoint(y, z, workspace); },
                [&] { a->apply_normal(x, z, workspace); }, limit.forward, limit.adjoint});
  std::printf("%-38s %8.0f %8.0f %8.0f", name.c_str(), t[0], t[1], t[2]);
  if (limit.name != nullptr) {
    std::printf("   %.2f, %.2f of %s (%.0f), limit %.1f", t[0] / t[3], t[1] / t[4], limit.name, t[3],
                limit.ratio);
  }
  std::printf("\n");
}

void long_transforms(int power) {
  const Index n = Index{1} << power;
  Vector x = noise(n), spectrum(n / 2 + 1, Field::complex);
  fftw_plan plan =
      fftw_plan_dft_r2c_1d(static_cast<int>(n), x.values().data(),
                           reinterpret_cast<fftw_complex*>(spectrum.values().data()), FFTW_ESTIMATE);
  const Call bare = [&] { fftw_execute(plan); };
  const Limit limit{"r2c", bare, bare, 1.3};
  const Operator rows = random_quarter(n);
  const std::string size = " 2^" + std::to_string(power);
  report("partial dct" + size, product({rows, dct({n})}), limit);
  report("partial dst" + size, product({rows, dst({n})}), limit);
  report("partial fourier" + size, product({rows, fourier({n})}), limit);
  std::printf("%-38s %8.0f\n", ("building, and a first product," + size).c_str(), times_of({[&] {
                product({rows, dct({n})})->apply(x);
              }})[0]);
  fftw_destroy_plan(plan);
}

void dense_matrices(Index m, Index n) {
  const Vector entries = noise(m * n), x = noise(n);
  Vector y = noise(m), z(n);
  for (const bool by_rows : {true, false}) {
    const detail::MatrixIn stored{entries.values().data(), by_rows ? n : m, by_rows ? m : n};
    const auto gemv = [&](bool transpose, detail::In in, detail::Out out) {
      return [=] {
        detail::multiply(1, stored, transpose ? detail::Transpose::yes : detail::Transpose::no, in, 0, out);
      };
    };
    report("dense " + std::to_string(m) + "x" + std::to_string(n) + (by_rows ? " by rows" : " by columns"),
           dense_view(m, n, entries, by_rows ? Order::row_major : Order::column_major),
           {"dgemv", gemv(by_rows, x.values(), y.values()), gemv(!by_rows, y.values(), z.values()), 1.1});
  }
}

void images() {
  const Shape shape{512, 512};
  for (const std::string family : {"haar", "db4", "db10"})
    report("wavelet " + family, wavelet(shape, family, 4));
  const Operator basis = adjoint(wavelet(shape, "db4", 4));
  const Operator mri = product({random_quarter(basis->rows()), fourier(shape), basis});
  report("dct 512x512", dct(shape));
  report("mask, fourier, db4 512x512", mri);
  report("mask, fourier, db4 512x512 complex", mri, {}, Field::complex);
  report("blur, db4 512x512", product({convolution(shape, noise(81), {9, 9}), basis}));
}

}  // namespace

int main() {
  std::printf("%-38s %8s %8s %8s\n", "microseconds", "forward", "adjoint", "normal");
  long_transforms(16);
  long_transforms(20);
  dense_matrices(256, 1024);
  dense_matrices(720, 2560);
  dense_matrices(3200, 4096);
  images();
}
