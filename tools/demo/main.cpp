/// Makes the demonstration's inputs and scores its results, in the current folder. It solves nothing.
#include <fmt/core.h>

#include <array>
#include <ellone/collection.hpp>
#include <io/files.hpp>
#include <io/outputs.hpp>
#include <io/plot/plot.hpp>
#include <kernels.hpp>
#include <random.hpp>

namespace {

using namespace ellone;
using detail::random_uniform;

constexpr Index side = 256;

void write_sparse_signal() {
  constexpr Index n = 1 << 20;
  Vector truth(n);
  std::vector<double> rows;
  for (Index i = 0; i < n; ++i) {
    if (random_uniform(1, i, 0) < 0.02)
      truth[i] = detail::random_sign(1, i, 1) * (1 + random_uniform(1, i, 2));
    // Selection sampling: exactly a quarter of the rows, every such set equally likely.
    if (random_uniform(1, i, 3) * (n - i) < n / 4.0 - std::ssize(rows)) rows.push_back(i);
  }
  io::write("truth.npy", io::as_array(std::move(truth)));
  io::write("rows.npy", io::as_array(rows));
}

/// The mask is densest in the middle of k-space, where a picture has most of its energy.
void write_phantom_and_mask() {
  io::Array mask{{side, side}, Vector(side * side)};
  for (Index i = 0; i < side; ++i) {
    for (Index j = 0; j < side; ++j) {
      const double x = 2.0 * j / side - 1, y = 1 - 2.0 * i / side;
      mask.values[i * side + j] = random_uniform(2, i, j) * std::hypot(x, y) < 0.15 ? 1 : 0;
    }
  }
  io::write("phantom.npy", {{side, side}, collection::phantom(side)});
  io::write("mask.png", mask);
}

double distance(const Vector& a, Vector b) {
  detail::add_scaled(-1, a.values(), b.values());
  return detail::norm(b.size(), b.values());
}

void score_sparse_signal() {
  const Vector truth = io::read_vector("truth.npy");
  fmt::print("Error against the truth: {:.1e} of its norm.\n",
             distance(truth, io::read_vector("x.npy")) / detail::norm(truth.size(), truth.values()));
}

Vector magnitudes(const std::string& file) {
  const Vector image = io::read_vector(file);
  Vector levels(image.size());
  for (Index k = 0; k < image.size(); ++k)
    levels[k] = std::abs(image.is_complex() ? image.as<Complex>()[k] : image[k]);
  return levels;
}

void score_phantom() {
  const std::array<std::string, 3> names{"phantom", "zero-filled", "recovered"};
  const Vector truth = magnitudes("phantom.npy");
  io::Array strip{{side, 3 * side}, Vector(3 * side * side), io::Order::row_major, {.picture_bits = 8}};
  io::Figure figure{.columns = 3};
  for (Index panel = 0; panel < 3; ++panel) {
    const Vector image = magnitudes(names[panel] + ".npy");
    for (Index k = 0; k < side * side; ++k)
      strip.values[(k / side * 3 + panel) * side + k % side] = 255 * image[k];
    std::string title = "truth";
    if (panel > 0) {
      title = fmt::format("{}: PSNR {:.1f} dB", names[panel], 20 * std::log10(side / distance(truth, image)));
      fmt::print("{}\n", title);
    }
    const io::HeatMap map{side, side, {image.values().begin(), image.values().end()}, true, 1, 0, 1};
    figure.panels.push_back({.title = title, .heat_map = map});
  }
  io::Outputs outputs;
  outputs.add("mri.png", strip);
  outputs.add_text("mri.svg", io::to_svg(figure));
  outputs.commit();
}

}  // namespace

int main(int argc, char** argv) try {
  const std::string step = argc == 2 ? argv[1] : "";
  if (step == "inputs") {
    write_sparse_signal();
    write_phantom_and_mask();
  } else if (step == "score-signal") {
    score_sparse_signal();
  } else if (step == "score-phantom") {
    score_phantom();
  } else {
    throw std::invalid_argument("expected one of inputs, score-signal, score-phantom");
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "ellone_demo: %s\n", error.what());
  return 2;
}
