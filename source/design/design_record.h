#pragma once

#include "shape_solver.h"

namespace fulmar::internal
{
/// A shape that has been the search's present one.
struct AcceptedShape
{
  /// Its DesignStep::number.
  unsigned int number = 0;

  Eigen::VectorXd variables;

  /// The search's objective, without its gradient.
  Measured objective;

  bool is_feasible = false;
  std::vector<Trim> trims;
};

/// All that a design needs to go on.
struct DesignRecord
{
  /// The best that is feasible, or null.
  const AcceptedShape *best() const;

  /// The values of the parameters that define the design, by path.
  std::map<std::string, std::string> parameters;

  SectionTable start;
  SearchState search;

  /// The last is the search's point.
  std::vector<AcceptedShape> shapes;

  std::vector<DesignStep> steps;
};

/// As JSON, with the version of its format.
std::string encode_record(const DesignRecord &record);

/// Throws InputError, with a clause on what is wrong with the text.
DesignRecord decode_record(const std::string &text);

/// Whether all vectors of a record have the sizes of a case.
bool fits(const DesignRecord &record, const DesignCase &design);
} // namespace fulmar::internal
