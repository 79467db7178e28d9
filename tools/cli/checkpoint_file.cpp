#include <bit>
#include <cli/checkpoint_file.hpp>
#include <collective.hpp>
#include <errors.hpp>
#include <filesystem>
#include <io/bytes.hpp>
#include <kernels.hpp>
#include <random.hpp>

namespace ellone::cli {
namespace {

using detail::require;

constexpr std::string_view magic = "ellone checkpoint\n";
constexpr Index version = 1;
constexpr Index header_bytes = 4096;

/// Four sums of 16 random bits an entry. They are exact, so any way of splitting the vector gives the same.
io::Json digest(const Space& space, const Vector& vector) {
  const detail::In v = vector.values();
  Space doubles = space.in_doubles(vector.field());
  doubles.size = std::ssize(v);
  const auto sums = detail::reduce<4>(doubles, [=, first = doubles.offset](Index i) {
    const auto words = detail::philox(0, first + i, std::bit_cast<std::uint64_t>(v[i]));
    std::array<double, 4> terms{};
    std::ranges::transform(words, terms.begin(), [](std::uint32_t word) { return word % 65536; });
    return terms;
  });
  return detail::join(sums[0], " ", sums[1], " ", sums[2], " ", sums[3]);
}

Vector random_vector(const Space& space, Field field, Index stream) {
  Vector vector(space.size, field);
  const Space doubles = space.in_doubles(field);
  detail::for_each(doubles.size, [&, v = vector.values()](Index i) {
    v[i] = detail::random_uniform(0, doubles.offset + i, stream) - 0.5;
  });
  return vector;
}

const io::Json& field_of(const io::JsonObject& header, const std::string& name) {
  const auto found = std::ranges::find(header, name, &io::JsonObject::value_type::first);
  require(found != header.end(), "is damaged: its header lacks \"", name, "\"");
  return found->second;
}

double number_of(const io::JsonObject& header, const std::string& name) {
  const io::Json& value = field_of(header, name);
  const double number = value.get<Index>()    ? static_cast<double>(*value.get<Index>())
                        : value.get<double>() ? *value.get<double>()
                                              : detail::infinity;
  require(std::isfinite(number), "is damaged: \"", name, "\" is not a number");
  return number;
}

/// Reads this process's part of the next vector, and passes over the rest.
Vector read_slice(io::FileInput& input, const Space& space, Field field) {
  const Index entry = width(field) * Index{sizeof(double)};
  input.require_items(space.global_size, entry);
  Vector slice(space.size, field);
  input.skip(space.offset * entry);
  input.read(slice.values().data(), space.size * entry);
  input.skip((space.global_size - space.offset - space.size) * entry);
  detail::require_finite(slice, "a vector in it", space.offset);
  return slice;
}

}  // namespace

CheckpointFile::CheckpointFile(std::string path, const Problem& problem, io::Processes processes)
    : path_(std::move(path)), processes_(std::move(processes)), x_space_(problem.A->domain()) {
  const Space& range = problem.A->range();
  const Field b_field = common_field(problem.A->field(), problem.b.field());
  const bool dantzig = problem.formulation == Formulation::dantzig;
  x_field_ = problem.real || problem.nonnegative ? Field::real : b_field;
  dual_space_ = dantzig ? x_space_ : range;
  dual_field_ = dantzig ? x_field_ : b_field;
  identity_ = {{"byte_order", std::string(std::endian::native == std::endian::little ? "little" : "big")},
               {"formulation", std::string(info(problem.formulation).name)},
               {"parameter", problem.parameter},
               {"lambda_is_ratio", problem.lambda_is_ratio},
               {"nonnegative", problem.nonnegative},
               {"column_norms", problem.column_norms},
               {"rows", range.global_size},
               {"cols", x_space_.global_size},
               {"complex_x", x_field_ == Field::complex},
               {"complex_dual", dual_field_ == Field::complex},
               {"b", digest(range, problem.b)},
               {"weights", digest(x_space_, problem.weights)}};

  const Vector image = problem.A->apply(random_vector(x_space_, Field::real, 0));
  const Space doubles = range.in_doubles(image.field());
  probe_ = detail::dot(doubles, image.values(), random_vector(range, image.field(), 1).values());
  probe_norm_ = detail::norm(doubles, image.values());
}

void CheckpointFile::require_own(const io::JsonObject& header) const {
  require(number_of(header, "version") == version, "is a checkpoint of version ",
          number_of(header, "version"), ", but this program reads version ", version);
  const auto require_same = [](bool same, const std::string& what) {
    require(same, "is the checkpoint of another problem: they differ in ", what,
            ". Remove it, or name another file");
  };
  for (const auto& [name, value] : identity_)
    require_same(io::json_text(field_of(header, name)) == io::json_text(value), name);
  require_same(std::abs(number_of(header, "probe") - probe_) <= 1e-10 * probe_norm_, "A");
}

SavedRun CheckpointFile::read_slices() const {
  io::FileInput input(path_);
  require(input.remaining() >= header_bytes && input.read(magic.size()) == magic,
          "exists, and is not a checkpoint");
  const io::Json parsed = io::parse_json(input.read(header_bytes - std::ssize(magic)), 2);
  const auto* header = parsed.get<io::JsonObject>();
  if (!header) detail::throw_invalid("is damaged: its header is not a JSON object");
  require_own(*header);
  const double lambda = number_of(*header, "lambda"), products = number_of(*header, "products");
  require(lambda >= 0 && products >= 0 && products < 0x1p62,
          "is damaged: \"lambda\" or \"products\" is out of range");
  return {read_slice(input, x_space_, x_field_), read_slice(input, dual_space_, dual_field_), lambda,
          static_cast<Index>(products)};
}

std::optional<SavedRun> CheckpointFile::read() const {
  std::error_code unreadable;
  if (!detail::anywhere(processes_.across, std::filesystem::exists(path_, unreadable))) return std::nullopt;
  SavedRun saved;
  detail::together(processes_.across, [&] { saved = io::naming(path_, [&] { return read_slices(); }); });
  return saved;
}

void CheckpointFile::write(const SavedRun& run) const {
  io::JsonObject fields{{"version", version}};
  fields.insert(fields.end(), identity_.begin(), identity_.end());
  fields.insert(fields.end(), {{"probe", probe_}, {"lambda", run.lambda}, {"products", run.products}});
  std::string header = std::string(magic) + io::json_text(fields);
  header.resize(header_bytes, ' ');
  io::SlicedOutputs outputs(processes_);
  outputs.add(path_, header, {{x_space_, run.x}, {dual_space_, run.dual}});
  outputs.commit();
}

}  // namespace ellone::cli
