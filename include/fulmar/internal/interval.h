#pragma once

#include <limits>

namespace fulmar::internal
{
/// What keeps a Gauss rule from integrating a formula over a box.
struct Roughness
{
  /// It may have a jump or a kink in the box.
  bool is_broken = false;

  /// It is smooth, but on a scale that may be far smaller than the box.
  bool is_steep = false;

  /// It has a jump whose place the unknown arguments decide.
  bool jumps_with_unknowns = false;

  bool needs_division() const { return is_broken || is_steep; }

  Roughness operator|(const Roughness &other) const
  {
    return {is_broken || other.is_broken, is_steep || other.is_steep,
            jumps_with_unknowns || other.jumps_with_unknowns};
  }
};

/**
 * The range of a term over a box of arguments, by interval arithmetic (Moore), with the roughness
 * of the operations that made it. Rounding is not directed, as the ranges only steer quadrature.
 */
struct Interval
{
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();

  /// The term depends on an argument that is smooth, but whose range is not known.
  bool is_unknown = false;

  Roughness roughness{};

  static Interval unknown()
  {
    Interval all;
    all.is_unknown = true;
    return all;
  }

  double width() const { return lower == upper ? 0 : upper - lower; }
};

/// The operations of formulas, on intervals. Truth values are 0 and 1.
namespace intervals
{
using Function = double (*)(double);

Interval add(const Interval &a, const Interval &b);
Interval negate(const Interval &a);
Interval multiply(const Interval &a, const Interval &b);
Interval divide(const Interval &a, const Interval &b);
Interval power(const Interval &base, const Interval &exponent);
Interval absolute(const Interval &a);
Interval maximum(const Interval &a, const Interval &b);
Interval sine(const Interval &a);
Interval cosine(const Interval &a);
Interval polar_angle(const Interval &y, const Interval &x);

/// A monotone function that changes by a factor of about e over a unit step, as exp does.
Interval exponential(Function f, const Interval &a);

/// A monotone function with one smooth step of unit width at 0, as tanh has.
Interval sigmoid(Function f, const Interval &a);

/// A function that is monotone from `first` to `last`, and singular at those that are finite.
Interval singular(Function f, const Interval &a, double first,
                  double last = std::numeric_limits<double>::infinity());

/// A monotone function that is constant between its jumps.
Interval staircase(Function f, const Interval &a);

/// `yes` where the condition is not 0, and `no` elsewhere.
Interval choose(const Interval &condition, const Interval &yes, const Interval &no);
} // namespace intervals
} // namespace fulmar::internal
