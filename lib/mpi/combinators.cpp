/// Operators that scale, choose or move entries.
#include <ellone/mpi.hpp>
#include <utility>

#include "exchange.hpp"
#include "matrices/entrywise.hpp"

namespace ellone {
namespace detail {
namespace {

/// Finds the rank that owns an entry.
class Owners {
 public:
  explicit Owners(const Space& space)
      : ends_(Communicator::of(space)->from_each(space.offset + space.size)) {}
  Index operator()(Index entry) const { return std::ranges::upper_bound(ends_, entry) - ends_.begin(); }

 private:
  std::vector<Index> ends_;
};

/// Whether the whole list meets the owners in the order of their ranks.
bool visits_owners_in_turn(const Space& list, const std::vector<Index>& indices, const Owners& owner) {
  std::vector<double> ends;
  if (!indices.empty())
    ends = {static_cast<double>(owner(indices.front())), static_cast<double>(owner(indices.back()))};
  const bool in_turn = std::ranges::is_sorted(list.reducer->gather(ends));
  return !anywhere(list, !std::ranges::is_sorted(indices, {}, std::cref(owner))) && in_turn;
}

/// Owners pick out the entries. Unless those are then in the list's order, they are sent to the processes
/// that asked for them, which put them in order.
Operator select_across(const Space& domain, const Space& list, std::vector<Index> indices) {
  const auto processes = Communicator::of(domain);
  const Owners owner(domain);
  const bool in_turn = visits_owners_in_turn(list, indices, owner);
  std::vector<Index> counts(processes->size()), next(processes->size());
  for (const Index index : indices) ++counts[owner(index)];
  for (std::size_t rank = 1; rank < next.size(); ++rank) next[rank] = next[rank - 1] + counts[rank - 1];

  std::vector<Index> requests(indices.size());
  for (Index& index : indices) {
    const Index place = next[owner(index)]++;
    requests[place] = std::exchange(index, place);
  }
  Exchange asking(processes, counts);
  requests = asking.forward(requests);
  for (Index& index : requests) index -= domain.offset;
  const Space picked = processes->slices(std::ssize(requests));
  Operator pick = std::make_shared<Select>(picked, domain, std::move(requests));
  if (in_turn) return pick;
  return product({std::make_shared<Select>(list, list, std::move(indices)),
                  adjoint(as_operator(std::move(asking), picked, list)), pick});
}

}  // namespace
}  // namespace detail

Operator mpi::identity(const Space& space) {
  detail::checked_size(space.global_size, "identity");
  return detail::Diagonal::multiple_of_identity(space, 1);
}

Operator mpi::diagonal(const Space& space, Vector entries) {
  detail::checked_size(space.global_size, "diagonal");
  detail::together(space, [&] {
    detail::require(entries.size() == space.size, "diagonal: a process that owns ", space.size,
                    " entries was given ", entries.size());
    detail::require_finite(entries, "the diagonal", space.offset);
  });
  if (detail::anywhere(space, entries.is_complex()) && !entries.is_complex()) {
    Vector promoted(entries.size(), Field::complex);
    detail::convert(entries, promoted);
    entries = std::move(promoted);
  }
  return std::make_shared<detail::Diagonal>(space, std::move(entries));
}

Operator mpi::select(const Space& domain, std::vector<Index> indices) {
  if (!domain.reducer) return ellone::select(domain.size, std::move(indices));
  const Space list = detail::Communicator::of(domain)->slices(std::ssize(indices));
  detail::require(list.global_size > 0, "select: there are no indices");
  detail::together(list, [&] {
    for (Index k = 0; k < list.size; ++k) {
      detail::require(0 <= indices[k] && indices[k] < domain.global_size, "select: entry ", list.offset + k,
                      " of the indices is ", indices[k], ", but must be from 0 to ", domain.global_size - 1);
    }
  });
  return detail::select_across(domain, list, std::move(indices));
}

Operator mpi::product(const std::vector<Operator>& factors) {
  detail::require_operators(factors, "product");
  std::vector<Operator> joined{factors[0]};
  for (std::size_t k = 1; k < factors.size(); ++k) {
    const Space &to = factors[k - 1]->domain(), &from = factors[k]->range();
    detail::require(to.global_size == from.global_size, "product: factor ", k - 1, " has ", to.global_size,
                    " columns, but factor ", k, " has ", from.global_size, " rows");
    if (!to.reducer != !from.reducer || detail::anywhere(to, to.size != from.size))
      joined.push_back(detail::redistribution(to, from));
    joined.push_back(factors[k]);
  }
  return ellone::product(joined);
}

}  // namespace ellone
