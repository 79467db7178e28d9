#include <optional>

#include "automatic.hpp"
#include "automatic/cached_columns.hpp"
#include "automatic/homotopy.hpp"
#include "automatic/knob.hpp"
#include "automatic/working_set.hpp"
#include "entries.hpp"
#include "selection.hpp"

namespace ellone::detail {
namespace {

using Outcome = Homotopy::Outcome;

/// Alternates between descent, which is cheap when columns are incoherent, and cached columns, whose cost
/// depends on the size of the support alone. Costs are in the products that descent takes.
class EngineChoice {
 public:
  EngineChoice(Monitor& monitor, const Options& options)
      : monitor_(monitor),
        model_(monitor.model()),
        megabytes_(options.cache_megabytes),
        capacity_(static_cast<double>(ColumnCache::capacity(model_, megabytes_))),
        stored_(model_.op().traits().stored_entries),
        opaque_(!stored_ && (options.black_box || model_.op().traits().user_defined)),
        starts_cached_(stored_ && caching_cost(std::min(16.0, capacity_)) < brief && capacity_ > 0),
        homotopy_(monitor, starts_cached_ ? KNOB("CFIRST", 0.3) : KNOB("PACE", 0.3)) {}

  Outcome run() {
    Outcome outcome = Outcome::left;
    if (starts_cached_ && caching_cost(support()) < brief && support() <= capacity_) {
      outcome = cache_columns(
          [&](const Assessment& now, const Progress&) { return caching_cost(now.support) > brief; });
    }
    for (int round = 0; round < 3 && (outcome == Outcome::left || outcome == Outcome::stuck); ++round) {
      outcome = descend();
      if (outcome == Outcome::finished || outcome == Outcome::exhausted || !may_cache_) break;
      const bool descent_is_stuck = outcome == Outcome::stuck;
      if (descent_is_stuck && support() / coherence() > std::min(capacity_, largest_gram)) break;
      // A support swollen with near copies, or beyond the rank, is quicker to rebuild than to fetch.
      const double k = support();
      if (coherence() > KNOB("COH", 2) || k > 0.9 * capacity_ || k >= rows_per_entry())
        homotopy_.iterate().clear(model_);
      const double allowance = descent_is_stuck ? infinity : 3 * remaining_descent_;
      outcome = cache_columns([&](const Assessment& now, const Progress& progress) {
        return std::max(static_cast<double>(progress.products()), caching_cost(now.support)) > allowance;
      });
      if (outcome == Outcome::stuck && descent_is_stuck) break;
      may_cache_ = may_cache_ && outcome == Outcome::left;
      reluctance_ *= 4;
    }
    return outcome == Outcome::left ? descend_to_the_end() : outcome;
  }

 private:
  /// A cost that descent rarely beats.
  const double brief = KNOB("BRIEF", 100);
  /// Beyond this support, the dense algebra outweighs any saving in products.
  static constexpr double largest_gram = 3000;

  double rows_per_entry() const { return static_cast<double>(model_.ys.global_size); }

  double support() {
    const In x = homotopy_.iterate().x;
    return with_entries(model_.x_field, {}, false, [&](auto e) {
      return reduce<1>(model_.entries,
                       [=](Index i) { return std::array{e.modulus(x, i) > 0 ? 1.0 : 0.0}; })[0];
    });
  }

  double caching_cost(double support) const {
    const auto m = static_cast<double>(model_.ys.global_size), n = static_cast<double>(model_.xs.global_size);
    const double k = support * static_cast<double>(width(model_.x_field)), fetching = 2.2 * support + 10;

    // Numbers streamed from memory: a Gram matrix of twice the support, and pivots on it.
    const double pivots = (model_.x_field == Field::complex ? 20 : 2) * k * k * k;
    if (stored_) {
      const double column = static_cast<double>(*stored_ * width(model_.y_field)) /
                            static_cast<double>(model_.entries.global_size);
      return (k * k * m / 4 + pivots) / (2 * k * column + m + 1000);
    }
    // A fast transform passes over its data some 20 times. An unknown product is taken to be far dearer.
    const double product = opaque_ ? 500 * (m + n) + 1e6 : 20 * (m + n);
    return fetching + (k * k * m / 2 + pivots) / product;
  }

  /// About how many entries of x share the work of one: ‖Ax‖² over Σ‖aᵢxᵢ‖². It is 1 for orthogonal columns.
  double coherence() {
    const Iterate& it = homotopy_.iterate();
    const In b = model_.b, r = it.r, x = it.x, shift = it.shifted ? In(it.shift) : r;
    const double share = it.shifted ? 1 : 0;
    const double image =
        reduce<1>(model_.ys, [=](Index i) { return std::array{square(b[i] + share * shift[i] - r[i])}; })[0];
    const Index w = width(model_.x_field);
    const double parts = reduce<1>(model_.xs, [&](Index i) {
      return std::array{square(x[i] * (norms_.empty() ? top_column_norm_ : norms_[i / w]))};
    })[0];
    return parts > 0 ? std::max(1.0, image / parts) : 1;
  }

  /// The norm of the column that correlates best with b, for one product.
  double measure_top_column() {
    Buffer unit(model_.xs.size), column(model_.ys.size);
    const In atb = model_.correlations();
    std::transform(atb.begin(), atb.end(), unit.begin(), [](double v) { return std::abs(v); });
    const std::vector<Index> top = largest(model_.xs, unit, 1, -1);
    for (Index i = 0; i < model_.xs.size; ++i) unit[i] = model_.xs.offset + i == top.at(0) ? 1 : 0;
    model_.apply(unit, column);
    return norm(model_.ys, column);
  }

  double decades_to_go(const Assessment& now) const {
    const double goal = homotopy_.continuation().final_lambda() * monitor_.tolerance();
    return goal > 0 ? std::max(0.0, std::log10(now.slope / goal)) : 6;
  }

  bool caching_pays(const Assessment& now, const Progress& progress) {
    const auto spent = static_cast<double>(progress.products());
    if (!may_cache_ || spent < next_review_) return false;
    next_review_ = 1.15 * spent + 2;
    remaining_descent_ = progress.products_per_decade() * decades_to_go(now);
    const double margin = KNOB("MARGIN", 2) * reluctance_;
    if (remaining_descent_ < KNOB("MINREM", 100)) return false;
    if (!knows_norms_ && top_column_norm_ == 0) top_column_norm_ = measure_top_column();
    const double k = now.support / coherence(), cost = caching_cost(k);
    if (KNOB("TRACE", 0))
      std::fprintf(stderr, "review spent %.0f remaining %.0f k %.0f cost %.0f\n", spent, remaining_descent_,
                   k, cost);
    // Early rates mislead, so descent first spends a share of what the alternative would cost.
    return k < std::min(0.7 * capacity_, largest_gram) && remaining_descent_ > margin * cost &&
           spent > KNOB("RENT", 0.3) * cost;
  }

  /// Estimating the norms costs products, so it waits until descent has proved slow.
  void equilibrate_if_slow(OrthantCg& engine, const Progress& progress) {
    if (knows_norms_ || progress.products() < KNOB("PROBE", 40) ||
        progress.products_per_decade() < KNOB("SLOW", 15))
      return;
    knows_norms_ = true;
    norms_ = model_.estimated_column_norms();
    uneven_ = norms_are_uneven(model_.entries, norms_, true);
    if (uneven_) engine.equilibrate(norms_);
  }

  Outcome descend() {
    next_review_ = 10;
    if (!knows_norms_) {
      norms_ = model_.known_column_norms();
      knows_norms_ = norm_inf({std::ssize(norms_), 0, 0, model_.entries.reducer}, norms_) > 0;
      uneven_ = knows_norms_ && norms_are_uneven(model_.entries, norms_, false);
    }
    if (stored_) {
      WorkingSet engine(model_, homotopy_.iterate(), homotopy_.continuation());
      return homotopy_.run(engine, [&](const Assessment& now, const Progress& progress) {
        return caching_pays(now, progress);
      });
    }
    OrthantCg engine(model_, homotopy_.iterate());
    if (uneven_) engine.equilibrate(norms_);
    return homotopy_.run(engine, [&](const Assessment& now, const Progress& progress) {
      if (caching_pays(now, progress)) return true;
      equilibrate_if_slow(engine, progress);
      return false;
    });
  }

  Outcome descend_to_the_end() {
    may_cache_ = false;
    return descend();
  }

  Outcome cache_columns(const Homotopy::Advice& should_leave) {
    CachedColumns engine(model_, homotopy_.iterate(), megabytes_);
    const Outcome outcome = homotopy_.run(engine, should_leave);
    if (!engine.overflowed() || outcome == Outcome::finished) return outcome;
    may_cache_ = false;
    return Outcome::left;
  }

  Monitor& monitor_;
  Model& model_;
  double megabytes_, capacity_;
  std::optional<Index> stored_;
  bool opaque_, starts_cached_;
  Homotopy homotopy_;

  In norms_;
  bool knows_norms_ = false, uneven_ = false, may_cache_ = capacity_ > 0;
  double top_column_norm_ = 0, next_review_ = 0, remaining_descent_ = infinity, reluctance_ = 1;
};

}  // namespace

bool follow_lambda(Monitor& monitor, const Options& options) {
  const Outcome outcome = EngineChoice(monitor, options).run();
  return outcome == Outcome::finished || outcome == Outcome::exhausted;
}

}  // namespace ellone::detail
