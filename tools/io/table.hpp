/// Tables whose columns have names.
#pragma once

#include <io/array.hpp>
#include <string>
#include <vector>

namespace ellone::io {

/// Names for the rows and columns of a matrix. Either list may be empty.
struct Labels {
  std::vector<std::string> rows;
  std::vector<std::string> columns;
  /// The heading above the names of the rows.
  std::string corner;
};

/// A matrix of features, and the column that they should explain.
struct Regression {
  /// An Array with two axes, or a SparseMatrix.
  Data features;
  Vector target;
  std::string target_name;
  /// Of `features`. Columns that the file does not name are "1", "2" and so on.
  Labels labels;
};

/// Splits a table at `target`: a column's name or, failing that, its number counted from 1. The table
/// is delimited text, a matrix in any format, or a LIBSVM file, for which `target` may be empty.
Regression read_regression(const std::string& source, const std::string& target);

}  // namespace ellone::io
