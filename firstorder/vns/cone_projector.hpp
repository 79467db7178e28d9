#pragma once

#include <ellone/cone_program.hpp>
#include <map>

#include "semidefinite.hpp"

namespace ellone::detail {

/// How many entries of x a cone covers.
inline Index extent(const Cone& cone) {
  return cone.kind == Cone::Kind::semidefinite ? cone.size * cone.size : cone.size;
}

/// Projects on a product of cones and on its dual, in place and without allocating.
class ConeProjector {
 public:
  explicit ConeProjector(std::vector<Cone> cones);

  void project(Out x);
  void project_on_dual(Out s);

 private:
  void project(const Cone& cone, Out x);

  std::vector<Cone> cones_;
  /// One for each order of matrix.
  std::map<Index, SemidefiniteProjector> semidefinite_;
  Buffer negated_;
};

}  // namespace ellone::detail
