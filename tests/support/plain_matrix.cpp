#include "plain_matrix.hpp"

#include <algorithm>
#include <ellone/callbacks.hpp>

namespace ellone::testing {

PlainMatrix::PlainMatrix(std::initializer_list<std::initializer_list<Complex>> by_rows)
    : rows(std::ssize(by_rows)), cols(std::ssize(*by_rows.begin())) {
  for (const auto& row : by_rows) entries.insert(entries.end(), row);
}

Numbers PlainMatrix::times(const Numbers& x) const {
  Numbers y(rows);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; ++j) y[i] += (*this)(i, j) * x[j];
  }
  return y;
}

Numbers PlainMatrix::adjoint_times(const Numbers& y) const {
  Numbers x(cols);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; ++j) x[j] += std::conj((*this)(i, j)) * y[i];
  }
  return x;
}

double PlainMatrix::column_norm(Index j) const {
  double sum = 0;
  for (Index i = 0; i < rows; ++i) sum += std::norm((*this)(i, j));
  return std::sqrt(sum);
}

Operator PlainMatrix::as_callbacks() const {
  const auto callback = [A = *this](auto product) {
    return [=]<class Scalar>(std::span<const Scalar> in, std::span<Scalar> out) {
      const Numbers image = (A.*product)(Numbers(in.begin(), in.end()));
      for (std::size_t i = 0; i < out.size(); ++i) out[i] = reinterpret_cast<const Scalar&>(image[i]);
    };
  };
  const auto forward = callback(&PlainMatrix::times), adjoint = callback(&PlainMatrix::adjoint_times);
  return to_vector(entries).is_complex() ? from_complex_callbacks(rows, cols, forward, adjoint)
                                         : from_callbacks(rows, cols, forward, adjoint);
}

Numbers to_numbers(ConstVectorRef vector) {
  if (vector.is_complex()) return {vector.as<Complex>().begin(), vector.as<Complex>().end()};
  return {vector.values().begin(), vector.values().end()};
}

Vector to_vector(const Numbers& numbers) {
  if (std::any_of(numbers.begin(), numbers.end(), [](Complex v) { return v.imag() != 0; })) return numbers;
  Vector vector(std::ssize(numbers));
  for (Index i = 0; i < vector.size(); ++i) vector[i] = numbers[i].real();
  return vector;
}

double length(const Numbers& v) { return distance(v, Numbers(v.size())); }

double distance(const Numbers& u, const Numbers& v) {
  double sum = 0;
  for (std::size_t i = 0; i < std::max(u.size(), v.size()); ++i) sum += std::norm(u.at(i) - v.at(i));
  return std::sqrt(sum);
}

}  // namespace ellone::testing
