#include <algorithm>
#include <cmath>
#include <errors.hpp>
#include <filesystem>
#include <io/bytes.hpp>
#include <io/description.hpp>
#include <io/files.hpp>
#include <io/json.hpp>
#include <io/limits.hpp>
#include <io/text/encoding.hpp>

namespace ellone::io {
namespace {

using detail::join;
using detail::require;
using Names = std::vector<std::string_view>;

/// An input, an output, and what a transform holds for itself.
constexpr double vectors_per_operator = 4;

std::string listed(const Names& names) {
  std::string text;
  for (const std::string_view name : names) text += join(text.empty() ? "" : ", ", name);
  return text;
}

Index whole_number(const Json& value, std::string_view field) {
  if (const auto* number = value.get<Index>()) return *number;
  const auto* number = value.get<double>();
  require(number && std::abs(*number) < 0x1p62 && *number == std::floor(*number), "\"", field,
          "\" must hold whole numbers below 2^62");
  return static_cast<Index>(*number);
}

/// One object of a description, with its fields read by type.
struct Node {
  const JsonObject& fields;
  const std::filesystem::path& folder;
  bool one_based;
  std::vector<Operator> parts;  ///< What "of" describes.

  const Json* find(std::string_view field) const {
    const auto found = std::ranges::find(fields, field, &JsonObject::value_type::first);
    return found == fields.end() ? nullptr : &found->second;
  }
  const Json& at(std::string_view field) const {
    const Json* value = find(field);
    if (!value) detail::throw_invalid(join("the field \"", field, "\" is missing"));
    return *value;
  }
  Index integer(std::string_view field) const { return whole_number(at(field), field); }
  /// Empty if the field is absent.
  std::vector<Index> integers(std::string_view field) const {
    if (!find(field)) return {};
    const auto* items = at(field).get<JsonList>();
    if (!items) return {integer(field)};
    require(!items->empty(), "\"", field, "\" must not be empty");
    std::vector<Index> numbers;
    for (const Json& item : *items) numbers.push_back(whole_number(item, field));
    return numbers;
  }
  const std::string& text(std::string_view field) const {
    const auto* value = at(field).get<std::string>();
    if (!value) detail::throw_invalid(join("\"", field, "\" must be text, in quotes"));
    return *value;
  }
  std::string file(std::string_view field) const { return (folder / text(field)).string(); }
  /// The position of the field's text among `names`; 0 if it is absent.
  int choice(std::string_view field, const Names& names) const {
    if (!find(field)) return 0;
    const auto found = std::ranges::find(names, text(field));
    require(found != names.end(), "\"", field, "\" is \"", text(field), "\"; expected one of ",
            listed(names));
    return found - names.begin();
  }
  Shape shape(std::string_view field = "shape") const {
    at(field);
    Shape lengths = integers(field);
    require(std::ranges::min(lengths) > 0, "\"", field, "\" is ", to_text(lengths), "; it must be positive");
    require_vectors(lengths, vectors_per_operator, join("a ", field, " of ", to_text(lengths)));
    return lengths;
  }
  Index size(std::string_view field = "size") const {
    require(!at(field).get<JsonList>(), "\"", field, "\" must be one number");
    return shape(field)[0];
  }
};

template <auto make>
Operator random_matrix(const Node& node) {
  const Shape shape{node.size("rows"), node.size("cols")};
  require_vectors(shape, 1, join("a matrix of ", to_text(shape)));
  const auto* large = node.at("seed").get<std::uint64_t>();
  require(large || node.integer("seed") >= 0, "\"seed\" must not be negative");
  const int normalize = node.choice("normalize", {"none", "columns", "orthonormal_rows"});
  return make(shape[0], shape[1], large ? *large : node.integer("seed"), static_cast<Normalize>(normalize));
}

Operator selection(const Node& node) {
  const Index size = node.size();
  if (node.at("indices").get<std::string>()) {
    return select(size, read_indices(node.file("indices"), size, node.one_based));
  }
  std::vector<Index> indices = node.integers("indices");
  for (Index& index : indices) {
    const Index first = node.one_based ? 1 : 0;
    require(index >= first && index - first < size, "the index ", index, " is out of range; expected ", first,
            " to ", size - 1 + first);
    index -= first;
  }
  return select(size, std::move(indices));
}

Operator diagonal_matrix(const Node& node) {
  Array entries = with_order(read_values(node.file("file")), Order::row_major);
  require_finite(entries, node.file("file"));
  return diagonal(std::move(entries.values));
}

Operator filter(const Node& node) {
  const Shape shape = node.shape();
  const Array kernel = read_kernel(node.file("kernel"), shape.size());
  const auto boundary = static_cast<Boundary>(node.choice("boundary", {"periodic", "zero"}));
  return convolution(shape, kernel.values, kernel.shape, {node.integers("center"), boundary});
}

Complex factor(const Node& node) {
  const auto real = [](const Json& value) {
    if (const auto* number = value.get<double>()) return *number;
    if (const auto* number = value.get<Index>()) return static_cast<double>(*number);
    if (const auto* number = value.get<std::uint64_t>()) return static_cast<double>(*number);
    detail::throw_invalid("\"factor\" must be a number, or a list of its real and imaginary parts");
  };
  const auto* pair = node.at("factor").get<JsonList>();
  return pair && pair->size() == 2 ? Complex(real((*pair)[0]), real((*pair)[1])) : real(node.at("factor"));
}

const std::vector<Operator>& parts(const Node& node, std::size_t count) {
  require(node.parts.size() == count, "\"of\" has ", node.parts.size(), " operators; expected ", count);
  return node.parts;
}

struct Type {
  std::string_view name;
  Names fields;
  Operator (*build)(const Node&);
};

const std::vector<Type>& types() {
  static const std::vector<Type> table{
      {"matrix",
       {"file"},
       [](const Node& n) { return matrix_operator(read_matrix(n.file("file")), n.file("file")); }},
      {"gaussian", {"rows", "cols", "seed", "normalize"}, random_matrix<gaussian>},
      {"bernoulli", {"rows", "cols", "seed", "normalize"}, random_matrix<bernoulli>},
      {"identity", {"size"}, [](const Node& n) { return identity(n.size()); }},
      {"cumsum", {"size"}, [](const Node& n) { return cumsum(n.size()); }},
      {"hadamard", {"size"}, [](const Node& n) { return hadamard(n.size()); }},
      {"diagonal", {"file"}, diagonal_matrix},
      {"select", {"size", "indices"}, selection},
      {"dct", {"shape", "axes"}, [](const Node& n) { return dct(n.shape(), n.integers("axes")); }},
      {"dst", {"shape", "axes"}, [](const Node& n) { return dst(n.shape(), n.integers("axes")); }},
      {"fourier", {"shape", "axes"}, [](const Node& n) { return fourier(n.shape(), n.integers("axes")); }},
      {"wavelet",
       {"shape", "family", "levels"},
       [](const Node& n) { return wavelet(n.shape(), n.text("family"), n.integer("levels")); }},
      {"convolution", {"shape", "kernel", "center", "boundary"}, filter},
      {"adjoint", {"of"}, [](const Node& n) { return adjoint(parts(n, 1)[0]); }},
      {"scaled", {"of", "factor"}, [](const Node& n) { return scaled(parts(n, 1)[0], factor(n)); }},
      {"product", {"of"}, [](const Node& n) { return product(n.parts); }},
      {"hstack", {"of"}, [](const Node& n) { return hstack(n.parts); }},
      {"vstack", {"of"}, [](const Node& n) { return vstack(n.parts); }},
      {"blockdiag", {"of"}, [](const Node& n) { return blockdiag(n.parts); }},
      {"kron", {"of"}, [](const Node& n) { return kron(parts(n, 2)[0], n.parts[1]); }},
  };
  return table;
}

/// The node's type, once every field is known to belong to it.
const Type& checked_type(const Node& node) {
  Names names;
  for (const Type& type : types()) names.push_back(type.name);
  node.at("type");
  const Type& type = types()[node.choice("type", names)];
  for (const auto& field : node.fields) {
    require(field.first == "type" || std::ranges::count(type.fields, field.first) > 0, type.name,
            " has no field \"", field.first, "\"; it has ", listed(type.fields));
  }
  if (type.fields[0] == "of") node.at("of");
  return type;
}

/// `place` is the way from the top to this object, such as ".of[1].of".
Operator build(const Json& value, const std::string& path, bool one_based, const std::string& place) {
  require(std::ranges::count(place, '.') < max_description_depth, path, ": operators are nested more than ",
          max_description_depth, " deep");
  const std::string name = place.empty() ? path : join(path, ", at ", place.substr(1));
  const auto* fields = value.get<JsonObject>();
  if (!fields) detail::throw_invalid(name + R"(: expected an object such as {"type": "dct", "shape": [8]})");

  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  Node node{*fields, folder, one_based};
  const Type* type = naming(name, [&] { return &checked_type(node); });
  if (const Json* of = node.find("of")) {
    if (const auto* list = of->get<JsonList>()) {
      for (const Json& item : *list) {
        node.parts.push_back(build(item, path, one_based, join(place, ".of[", node.parts.size(), "]")));
      }
    } else {
      node.parts.push_back(build(*of, path, one_based, place + ".of"));
    }
  }
  return naming(name, [&] {
    Operator A = type->build(node);
    require_vectors({std::max(A->rows(), A->cols())}, vectors_per_operator,
                    join("an operator of ", to_text({A->rows(), A->cols()})));
    return A;
  });
}

}  // namespace

Operator read_description(const std::string& path, bool one_based) {
  const Json root = naming(path, [&] {
    // Each operator may open an object and a list. The slack lets `build` word the complaint.
    return parse_json(read_text(path), 4 * max_description_depth);
  });
  return build(root, path, one_based, "");
}

Operator matrix_operator(Data matrix, const std::string& source) {
  if (auto* array = std::get_if<Array>(&matrix)) {
    // The constructor looks for entries that are not finite, so a large matrix is scanned only once.
    return naming(source, [&] {
      return dense(array->shape[0], array->shape[1], std::move(array->values), array->order);
    });
  }
  const auto& entries = std::get<SparseMatrix>(matrix);
  require_finite(entries, source);
  require_vectors({std::max(entries.rows, entries.cols)}, vectors_per_operator,
                  join(source, ", a matrix of ", to_text({entries.rows, entries.cols}), ","));
  return naming(source, [&] {
    return sparse_from_triplets(entries.rows, entries.cols, entries.row, entries.col, entries.values);
  });
}

Array read_kernel(const std::string& source, std::size_t axes) {
  Array kernel = with_order(read_values(source), Order::row_major);
  require_finite(kernel, source);
  require(kernel.origin.channels == 1, source, ": a kernel must have one channel, but this has ",
          kernel.origin.channels);
  if (kernel.shape.size() > axes) std::erase(kernel.shape, 1);
  require(kernel.shape.size() <= axes, source, ": the kernel is ", to_text(kernel.shape), "; expected ", axes,
          axes == 1 ? " axis" : " axes", ", like the signal");
  kernel.shape.insert(kernel.shape.begin(), axes - kernel.shape.size(), 1);
  return kernel;
}

void require_vectors(const Shape& shape, double copies, const std::string& what) {
  double bytes = copies * sizeof(double);
  for (const Index length : shape) bytes *= length;
  require_memory(bytes, what);
}

}  // namespace ellone::io
