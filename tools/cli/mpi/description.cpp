#include <cli/mpi/description.hpp>
#include <ellone/mpi.hpp>
#include <errors.hpp>
#include <io/description_node.hpp>
#include <io/limits.hpp>

namespace ellone::cli {
namespace {

class Builder {
 public:
  explicit Builder(const World& world) : world_(world) {}

  Operator operator()(std::string_view type, const io::Node& node) {
    Operator A = build(type, node);
    last_range_ = A->range();
    return A;
  }

 private:
  /// Any split gives the same operator. That of the factor which acts just before saves moving entries.
  Space space_of(Index size) const {
    return last_range_.global_size == size ? last_range_ : world_.slabs({size});
  }

  Operator selection(const io::Node& node) const {
    const Space domain = space_of(node.size());
    if (node.at("indices").get<std::string>())
      return mpi::select(domain, read_index_part(world_, node.file("indices"), domain, node.one_based));
    std::vector<Index> indices = node.listed_indices();
    if (domain.reducer && world_.rank() > 0) indices.clear();
    return mpi::select(domain, std::move(indices));
  }

  Operator build(std::string_view type, const io::Node& node) const {
    MPI_Comm comm = world_.handle();
    if (type == "matrix") return read_columns(world_, node.file("file"));
    if (type == "gaussian" || type == "bernoulli") {
      const Shape shape = node.matrix_shape();
      return (type == "gaussian" ? mpi::gaussian : mpi::bernoulli)(comm, shape[0], shape[1], node.seed(),
                                                                   node.normalize());
    }
    if (type == "dct" || type == "dst" || type == "fourier")
      return harmonic_transform(world_, type, node.shape(), node.integers("axes"));
    if (type == "wavelet")
      return mpi::wavelet(comm, node.shape(), node.text("family"), node.integer("levels"));
    if (type == "identity") return mpi::identity(space_of(node.size()));
    if (type == "select") return selection(node);
    if (type == "diagonal") {
      const Space space = space_of(io::entry_count(read_shape(world_, node.file("file"))));
      return mpi::diagonal(space, read_finite_part(world_, node.file("file"), space));
    }
    if (type == "product") return mpi::product(node.parts);
    if (type == "adjoint") return adjoint(node.operands(1)[0]);
    if (type == "scaled") return scaled(node.operands(1)[0], node.factor());
    detail::throw_invalid(
        std::string(type) +
        " does not run across processes; these do: matrix, gaussian, bernoulli, dct, dst, fourier, "
        "the haar wavelet, identity, select, diagonal, scaled, adjoint, product");
  }

  const World& world_;
  Space last_range_;
};

}  // namespace

Operator harmonic_transform(const World& world, std::string_view name, const Shape& shape,
                            const std::vector<Index>& axes) {
  if (name == "dct") return mpi::dct(world.handle(), shape, axes);
  if (name == "dst") return mpi::dst(world.handle(), shape, axes);
  return name == "fourier" ? mpi::fourier(world.handle(), shape, axes) : nullptr;
}

Operator read_description(const World& world, const std::string& path, bool one_based) {
  return io::read_description(path, one_based, {Builder(world), static_cast<double>(world.size())});
}

}  // namespace ellone::cli
