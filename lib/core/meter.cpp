#include "meter.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "errors.hpp"

namespace ellone {

std::string_view name(Status status) {
  constexpr std::array names{"optimal", "product_limit", "time_limit",     "interrupted",
                             "stalled", "infeasible",    "numerical_error"};
  return names.at(static_cast<std::size_t>(status));
}

namespace detail {
namespace {

constexpr int most_threads = 1024;

const RunOptions& validated(const RunOptions& options) {
  require(options.tolerance > 0 && options.tolerance < 1, "the tolerance must lie between 0 and 1, but is ",
          options.tolerance);
  require(options.max_products >= 0, "max_products must not be negative, but is ", options.max_products);
  require(options.time_limit >= 0, "time_limit must not be negative, but is ", options.time_limit);
  require(options.threads >= 0 && options.threads <= most_threads, "threads must be from 0 to ", most_threads,
          ", but is ", options.threads);
  require(options.lambda0 >= 0 && std::isfinite(options.lambda0),
          "lambda0 must be finite and not negative, but is ", options.lambda0);
  return options;
}

}  // namespace

Meter::Meter(const RunOptions& options, Space space)
    : options_(validated(options)), space_(std::move(space)), threads_(options.threads) {}

double Meter::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Meter::charge(Index products) {
  if (products > 0 && products_ + products > options_.max_products - reserved_)
    throw Stop{Status::product_limit};
  const bool timed = std::isfinite(options_.time_limit);
  if (!winding_up_ && (timed || options_.interrupt != nullptr)) {
    const bool interrupted =
        options_.interrupt != nullptr && options_.interrupt->load(std::memory_order_relaxed);
    std::array<double, 2> signals{interrupted ? 1.0 : 0.0,
                                  timed && seconds() >= options_.time_limit ? 1.0 : 0.0};
    if (space_.reducer) space_.reducer->reduce(signals, 0);
    if (signals[0] > 0) throw Stop{Status::interrupted};
    if (signals[1] > 0) throw Stop{Status::time_limit};
  }
  products_ += products;
}

void Meter::wind_up() {
  reserved_ = 0;
  winding_up_ = true;
}

void Meter::enter(std::string_view method) {
  current_ = std::find(methods_.begin(), methods_.end(), method) - methods_.begin();
  if (current_ == methods_.size()) methods_.emplace_back(method);
}

void Meter::iterate(Iteration iteration) {
  ++iterations_;
  if (!options_.callback) return;
  if (!methods_.empty()) iteration.method = methods_[current_];
  iteration.iteration = iterations_;
  iteration.products = products_;
  iteration.seconds = seconds();
  std::array<double, 1> stop{options_.callback(iteration) ? 0.0 : 1.0};
  if (space_.reducer) space_.reducer->reduce(stop, 0);
  if (stop[0] > 0) throw Stop{Status::interrupted};
}

void Meter::record(Result& result) const {
  result.iterations = iterations_;
  result.products = products_;
  result.seconds = seconds();
  result.methods = methods_;
}

}  // namespace detail
}  // namespace ellone
