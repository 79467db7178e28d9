/// The functions of <ellone/operators.hpp>, each giving its operator together with its description.
#pragma once

#include <ellone/collection.hpp>

namespace ellone::detail::described {

using collection::Description;

/// `entries` is any operator whose columns are cheap to read.
Description matrix(Operator entries, const std::string& name = "A");
Description sparse_matrix(Operator entries, const std::string& name);
Description diagonal(const Vector& entries);
Description select(Index size, const std::vector<Index>& indices);
Description identity(Index size);
Description cumsum(Index size);

Description dct(const Shape& shape, const std::vector<Index>& axes = {});
Description dst(const Shape& shape);
Description fourier(const Shape& shape);
Description wavelet(const Shape& shape, const std::string& family, Index levels);
Description convolution(const Shape& shape, const Vector& kernel, const Shape& kernel_shape,
                        const ConvolutionOptions& options = {});

Description adjoint(const Description& a);
Description scaled(const Description& a, double factor);
Description product(const std::vector<Description>& factors);
Description hstack(const std::vector<Description>& blocks);
Description blockdiag(const std::vector<Description>& blocks);
Description kron(const Description& a, const Description& b);

}  // namespace ellone::detail::described
