#include <numeric>

#include "builtin.hpp"

namespace ellone {
namespace detail {
namespace {

class RunningSum final : public Builtin {
 public:
  explicit RunningSum(Index n) : Builtin(n, n) {}

 private:
  void do_apply(ConstVectorRef x, VectorRef y, Workspace& /*workspace*/) const override {
    with_scalar(x.field(),
                [&]<class T>(T) { std::partial_sum(x.as<T>().begin(), x.as<T>().end(), y.as<T>().begin()); });
  }
  void do_apply_adjoint(ConstVectorRef y, VectorRef x, Workspace& /*workspace*/) const override {
    with_scalar(x.field(), [&]<class T>(T) {
      std::partial_sum(y.as<T>().rbegin(), y.as<T>().rend(), x.as<T>().rbegin());
    });
  }
  bool do_column_norms(std::span<double> norms) const override {
    for_each(cols(), [=, n = cols()](Index j) { norms[j] = std::sqrt(static_cast<double>(n - j)); });
    return true;
  }
};

}  // namespace
}  // namespace detail

Operator cumsum(Index size) {
  return std::make_shared<detail::RunningSum>(detail::checked_size(size, "cumsum"));
}

}  // namespace ellone
