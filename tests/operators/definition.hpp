/// Checks an operator against its matrix, written out from the definition.
#pragma once

#include <doctest/doctest.h>

#include <ellone/operators.hpp>
#include <functional>

#include "plain_matrix.hpp"

namespace ellone::testing {

inline constexpr Field fields[] = {Field::real, Field::complex};

Vector noise(Index size, Field field, std::uint64_t seed = 1);
PlainMatrix tabulate(Index rows, Index cols, const std::function<Complex(Index, Index)>& entry);
/// From row-major entries.
PlainMatrix plain(Index rows, Index cols, ConstVectorRef entries);
PlainMatrix plain_product(const PlainMatrix& a, const PlainMatrix& b);
PlainMatrix plain_adjoint(const PlainMatrix& a);
PlainMatrix plain_kron(const PlainMatrix& a, const PlainMatrix& b);

/// Both products for every pair of fields, every faster form, and every trait that is claimed.
void check_definition(const Operator& a, const PlainMatrix& expected);
/// For operators too large to write out: the adjoint, the normal product and the pairs of fields agree,
/// one thread gives the same bits as three, and later products allocate nothing.
void check_consistency(const Operator& a);

}  // namespace ellone::testing

#define CHECK_REFUSED(expression, text) \
  CHECK_THROWS_WITH_AS(expression, doctest::Contains(text), std::invalid_argument)
