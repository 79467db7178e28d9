/// How fast files load, beside a plain read of the same bytes. Usage: bench_files [MEGABYTES OF .npy]
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <io/bytes.hpp>
#include <io/files.hpp>
#include <io/npy.hpp>
#include <io/text/numbers.hpp>
#include <random>

namespace {

using namespace ellone;

template <class Work>
double best_seconds(const Work& work) {
  double best = HUGE_VAL;
  for (int repeat = 0; repeat < 3; ++repeat) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

void plain_read(const std::string& path) {
  io::FileInput input(path);
  const Index size = input.remaining();
  void* memory = detail::allocate(size);
  input.read(memory, size);
  detail::deallocate(memory, size);
}

void report(const char* name, const std::string& path) {
  const double megabytes = static_cast<double>(std::filesystem::file_size(path)) / 1e6;
  const double load = best_seconds([&] { io::read(path); }), plain = best_seconds([&] { plain_read(path); });
  std::printf("%-28s %5.0f MB %6.0f MB/s, %5.2f times a plain read\n", name, megabytes, megabytes / load,
              load / plain);
  std::filesystem::remove(path);
}

/// Written in pieces, so that the peak memory is the reader's.
void write_npy(const std::string& path, Index megabytes) {
  const std::vector<double> row(125'000, 1.5);
  io::FileOutput output(path);
  output.write(io::npy_header({megabytes, std::ssize(row)}, io::Order::row_major, Field::real));
  for (Index i = 0; i < megabytes; ++i) output.write(io::bytes_of(std::span(row)));
  output.close();
}

struct Dialect {
  const char* name;
  /// Numbers are rounded to multiples of one over this.
  double steps;
  char separator, mark;
  const char* row_name;
};

void write_csv(const std::string& path, const Dialect& dialect) {
  constexpr int rows = 100, cols = 100;
  std::mt19937_64 random(1);
  std::normal_distribution<double> normal;
  std::string header = *dialect.row_name != 0 ? std::string(1, dialect.separator) : "", block;
  for (int j = 0; j < cols; ++j) header.append("x").push_back(j + 1 < cols ? dialect.separator : '\n');
  for (int k = 0; k < rows * cols; ++k) {
    if (k % cols == 0) block += dialect.row_name;
    io::append_number(block, std::round(normal(random) * dialect.steps) / dialect.steps);
    block += (k + 1) % cols == 0 ? '\n' : dialect.separator;
  }
  std::ranges::replace(block, '.', dialect.mark);
  io::FileOutput output(path);
  output.write(header);
  for (std::size_t size = 0; size < 40'000'000; size += block.size()) output.write(block);
  output.close();
}

}  // namespace

int main(int argc, char** argv) {
  const std::string stem =
      std::filesystem::temp_directory_path() / ("ellone-bench-" + std::to_string(getpid()));
  write_npy(stem + ".npy", argc > 1 ? std::atoi(argv[1]) : 500);
  report(".npy", stem + ".npy");
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::printf("peak memory %.0f MB\n", static_cast<double>(usage.ru_maxrss) * 1024 / 1e6);

  for (const Dialect& dialect :
       {Dialect{"CSV, 16 digits", 1e16, ',', '.', ""}, Dialect{"CSV, 4 digits", 1e4, ',', '.', ""},
        Dialect{"CSV, 1 digit", 1, ',', '.', ""},
        Dialect{"CSV, 4 digits, row names", 1e4, ',', '.', "\"row\","},
        Dialect{"CSV, 4 digits, decimal commas", 1e4, ';', ',', ""}}) {
    write_csv(stem + ".csv", dialect);
    report(dialect.name, stem + ".csv");
  }
}
