#pragma once

#include <memory>

#include "communicator.hpp"

struct fftw_plan_s;

namespace ellone::detail {

/// FFTW's transposition of a matrix of tuples of doubles, which is spread by rows before and after, as
/// `Communicator::rows` deals them.
class Transposition {
 public:
  Transposition(const Communicator& processes, Index rows, Index cols, Index tuple);

  /// The doubles that either array must have room for.
  Index room() const { return room_; }
  /// Destroys `from`.
  void run(double* from, double* to) const;

 private:
  struct Destroy {
    void operator()(fftw_plan_s* plan) const;
  };

  Index room_;
  std::unique_ptr<fftw_plan_s, Destroy> plan_;
};

}  // namespace ellone::detail
