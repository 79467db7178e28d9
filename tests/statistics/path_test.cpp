#include <doctest/doctest.h>

#include <algorithm>
#include <ellone/operators.hpp>

#include "regression_data.hpp"

namespace ellone::testing {
namespace {

RegressionData some_rows(const RegressionData& data, const std::function<bool(Index)>& kept) {
  RegressionData part(0, data.A.cols);
  for (Index i = 0; i < data.A.rows; ++i) {
    if (!kept(i)) continue;
    for (Index j = 0; j < data.A.cols; ++j) part.A.entries.push_back(data.A(i, j));
    part.b.push_back(data.b[i]);
    ++part.A.rows;
  }
  return part;
}

TEST_CASE("a path starts where x leaves zero, and every point on it is a minimum") {
  const RegressionData data(30, 8);
  auto options = precise_with_intercept<PathOptions>();
  options.count = 7;
  for (const Operator& A : data.forms()) {
    const std::vector<Fit> path = fit_path(bpdn(A, to_vector(data.b), 0), options);
    REQUIRE(path.size() == 7);
    CHECK(path[0].nonzeros == 0);
    CHECK(fit(bpdn(A, to_vector(data.b), 0.999 * path[0].parameter), options).nonzeros == 1);
    for (Index k = 0; k < 7; ++k) {
      CHECK(path[k].status == Status::optimal);
      CHECK(path[k].parameter == doctest::Approx(path[0].parameter * std::pow(10, -0.5 * k)));
      CHECK(data.optimality_error(path[k], false) < 1e-3);
    }
  }
}

TEST_CASE("a path ends at the problem's own λ") {
  PathOptions options;
  Problem problem = bpdn(identity(3), {4, -2, 0.5}, 1);
  options.count = 3;
  const std::vector<Fit> path = fit_path(problem, options);
  CHECK(path[1].parameter == doctest::Approx(2));
  CHECK(path[2].parameter == 1);
  options.count = 1;
  CHECK(fit_path(problem, options)[0].parameter == 1);
  problem.lambda_is_ratio = true;
  problem.parameter = 0.125;
  options.count = 2;
  CHECK(fit_path(problem, options)[1].parameter == doctest::Approx(0.5));
}

TEST_CASE("warm starts make a path cheaper than its solves from zero") {
  const RegressionData data(60, 120);
  Problem problem = bpdn(data.forms()[0], to_vector(data.b), 0);
  PathOptions options;
  options.count = 30;
  options.black_box = true;
  Index warm = 0, cold = 0;
  for (const Fit& point : fit_path(problem, options)) {
    warm += point.products;
    cold += solve(bpdn(problem.A, problem.b, point.parameter), options).products;
  }
  CHECK(warm < cold);
}

TEST_CASE("cross-validation's curve is that of separate fits to the training rows") {
  const RegressionData data(31, 8);
  auto options = precise_with_intercept<CrossValidationOptions>();
  options.count = 6;
  for (Index i = 0; i < 31; ++i) options.fold_labels.push_back(10 * (i % 3));
  for (const bool debias : {false, true}) {
    options.debias = debias;
    for (const Operator& A : data.forms()) {
      const CrossValidation curve = cross_validate(bpdn(A, to_vector(data.b), 0), options);
      REQUIRE(curve.error.size() == 6);
      for (Index k = 1; k < 6; ++k) {
        double mean = 0, mean_square = 0;
        for (Index fold = 0; fold < 3; ++fold) {
          const RegressionData training = some_rows(data, [=](Index i) { return i % 3 != fold; });
          const RegressionData held_out = some_rows(data, [=](Index i) { return i % 3 == fold; });
          const double lambda = curve.path[k].parameter * training.A.rows / 31;
          const Fit part = fit(bpdn(training.forms()[0], to_vector(training.b), lambda), options);
          const double sum = std::pow(length(held_out.residual(part)), 2);
          mean += sum / 31;
          mean_square += sum * sum / held_out.A.rows / 31;
        }
        CHECK(curve.error[k] == doctest::Approx(mean).epsilon(1e-4));
        CHECK(curve.standard_error[k] ==
              doctest::Approx(std::sqrt((mean_square - mean * mean) / 2)).epsilon(1e-3));
      }
      const double least = std::ranges::min(curve.error), bound = least + curve.standard_error[curve.best];
      CHECK(curve.error[curve.best] == least);
      REQUIRE(curve.one_standard_error > 0);
      CHECK(curve.error[curve.one_standard_error] <= bound);
      CHECK(curve.error[curve.one_standard_error - 1] > bound);
    }
  }
}

TEST_CASE("the folds depend on the seed alone") {
  const RegressionData data(30, 5);
  const Problem problem = bpdn(data.forms()[0], to_vector(data.b), 0);
  CrossValidationOptions options;
  options.count = options.folds = 3;
  const std::vector<double> errors = cross_validate(problem, options).error;
  CHECK(cross_validate(problem, options).error == errors);
  options.seed = 1;
  CHECK(cross_validate(problem, options).error != errors);
}

TEST_CASE("one limit holds for all the folds, and leaves the curve so far") {
  const RegressionData data(30, 5);
  const Problem problem = bpdn(data.forms()[0], to_vector(data.b), 0);
  CrossValidationOptions options;
  options.count = 10;
  options.folds = 3;
  const auto products = [](const CrossValidation& curve) {
    Index sum = 0;
    for (const Fit& point : curve.path) sum += point.products;
    return sum;
  };
  options.max_products = products(cross_validate(problem, options)) / 2;
  const CrossValidation cut = cross_validate(problem, options);
  CHECK(products(cut) <= options.max_products);
  CHECK(cut.path.back().status == Status::product_limit);
  CHECK(cut.error.size() == cut.path.size() - 1);
  CHECK(cut.best > 0);
}

TEST_CASE("bad paths and folds are refused") {
  const Problem problem = bpdn(identity(3), {3, -2, 0.5}, 0);
  CrossValidationOptions options;
  CHECK_THROWS_WITH(fit_path(bp(identity(1), {1})), doctest::Contains("needs bpdn"));
  CHECK_THROWS_WITH(cross_validate(problem, options), doctest::Contains("from 2 to the 3 rows"));
  options.fold_labels = {1, 2};
  CHECK_THROWS_WITH(cross_validate(problem, options), doctest::Contains("2 fold labels"));
  options.fold_labels = {1, 1, 1};
  CHECK_THROWS_WITH(cross_validate(problem, options), doctest::Contains("two folds"));
  options.count = 0;
  CHECK_THROWS_WITH(fit_path(problem, options), doctest::Contains("count"));
}

}  // namespace
}  // namespace ellone::testing
