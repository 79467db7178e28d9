#pragma once

#include <ellone/vector.hpp>
#include <vector>

namespace ellone::detail {

template <class T>
struct UninitialisedAllocator : Allocator<T> {
  using Allocator<T>::Allocator;
  void construct(T* /*entry*/) {}
};

/// A Buffer that starts with arbitrary contents. Its pages are then first touched by a pass that runs on
/// all threads, where zeroing them on one would take a tenth of a short solve.
using Scratch = std::vector<double, UninitialisedAllocator<double>>;

}  // namespace ellone::detail
