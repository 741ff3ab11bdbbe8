#include <fulmar/internal/interval.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace fulmar::internal::intervals
{
namespace
{
constexpr double half_turn = 3.14159265358979323846;

/// Over this many of a function's own scales, five Gauss points integrate it to about 1e-12.
constexpr double widest_smooth_range = 1;

/// The range of some values of an operation on two terms. A NaN makes it the whole line.
Interval hull(const std::initializer_list<double> values, const Interval &a, const Interval &b)
{
  Interval result;
  result.is_unknown = a.is_unknown || b.is_unknown;
  result.roughness = a.roughness | b.roughness;
  if (!result.is_unknown &&
      std::none_of(values.begin(), values.end(), [](const double x) { return std::isnan(x); }))
    std::tie(result.lower, result.upper) = std::minmax(values);
  return result;
}

Interval monotone(const Function f, const Interval &a)
{
  return hull({f(a.lower), f(a.upper)}, a, a);
}

Interval steep_if(const bool is_steep, Interval a)
{
  a.roughness.is_steep = a.roughness.is_steep || (is_steep && !a.is_unknown);
  return a;
}

Interval broken_if(const bool is_broken, Interval a)
{
  a.roughness.is_broken = a.roughness.is_broken || (is_broken && !a.is_unknown);
  return a;
}

double distance(const Interval &a, const double x)
{
  return std::max({a.lower - x, x - a.upper, 0.});
}

/// A function's scale near a singularity is about half the distance from it.
bool is_near(const Interval &a, const double singularity)
{
  return std::isfinite(singularity) &&
         a.width() > widest_smooth_range * distance(a, singularity) / 2;
}

bool is_zero(const Interval &a)
{
  return a.lower == 0 && a.upper == 0;
}
} // namespace

Interval add(const Interval &a, const Interval &b)
{
  return hull({a.lower + b.lower, a.upper + b.upper}, a, b);
}

Interval negate(const Interval &a)
{
  return hull({-a.lower, -a.upper}, a, a);
}

Interval multiply(const Interval &a, const Interval &b)
{
  if (is_zero(a) || is_zero(b))
    return {0, 0};
  return hull({a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper}, a, b);
}

Interval divide(const Interval &a, const Interval &b)
{
  const Interval inverse =
      distance(b, 0) > 0 ? hull({1 / b.lower, 1 / b.upper}, b, b) : hull({NAN}, b, b);
  return multiply(a, steep_if(is_near(b, 0), inverse));
}

Interval power(const Interval &base, const Interval &exponent)
{
  const double n = exponent.lower;
  if (exponent.width() > 0)
    return exponential([](const double x) { return std::exp(x); },
                       multiply(exponent, singular([](double x) { return std::log(x); }, base, 0)));

  const bool is_whole = n == std::floor(n);
  const bool has_zero = distance(base, 0) == 0;
  const Interval result = hull({std::pow(base.lower, n), std::pow(base.upper, n),
                                has_zero && n < 0 ? NAN : std::pow(has_zero ? 0 : base.lower, n)},
                               base, exponent);
  // Five Gauss points are exact up to degree 9. A higher power changes e-fold over 1 / n of its
  // base.
  if (is_whole && n >= 0 && n <= 9)
    return result;
  const double size = std::max(std::abs(base.lower), std::abs(base.upper));
  return steep_if((is_near(base, 0) && !(is_whole && n > 0)) ||
                      (std::abs(n) * base.width() > 4 * widest_smooth_range * size &&
                       result.width() > std::numeric_limits<double>::epsilon()),
                  result);
}

Interval absolute(const Interval &a)
{
  return broken_if(a.lower < 0 && a.upper > 0,
                   hull({distance(a, 0), std::abs(a.lower), std::abs(a.upper)}, a, a));
}

Interval maximum(const Interval &a, const Interval &b)
{
  if (a.lower >= b.upper)
    return a;
  if (b.lower >= a.upper)
    return b;
  return broken_if(true, hull({std::max(a.lower, b.lower), std::max(a.upper, b.upper)}, a, b));
}

Interval sine(const Interval &a)
{
  const auto passes = [&](const double angle) {
    return std::floor((a.upper - angle) / (2 * half_turn)) >= (a.lower - angle) / (2 * half_turn);
  };
  const double first = std::isfinite(a.width()) ? std::sin(a.lower) : 0;
  const double last = std::isfinite(a.width()) ? std::sin(a.upper) : 0;
  return steep_if(
      a.width() > widest_smooth_range,
      hull({first, last, passes(half_turn / 2) ? 1 : first, passes(-half_turn / 2) ? -1 : first}, a,
           a));
}

Interval cosine(const Interval &a)
{
  return sine(add(a, {half_turn / 2, half_turn / 2}));
}

Interval polar_angle(const Interval &y, const Interval &x)
{
  const bool has_cut = x.lower < 0 && y.lower < 0 && y.upper >= 0;
  Interval result = has_cut ? hull({-half_turn, half_turn}, y, x)
                            : hull({std::atan2(y.lower, x.lower), std::atan2(y.lower, x.upper),
                                    std::atan2(y.upper, x.lower), std::atan2(y.upper, x.upper)},
                                   y, x);
  return has_cut ? broken_if(true, result) : steep_if(result.width() > 0.5, result);
}

Interval exponential(const Function f, const Interval &a)
{
  const Interval result = monotone(f, a);
  // Where its values are small, a larger relative error does no harm.
  const double allowance = 1 + std::max(0., -std::log(std::abs(result.upper))) / 4;
  return steep_if(a.width() > allowance * widest_smooth_range &&
                      result.width() > std::numeric_limits<double>::epsilon(),
                  result);
}

Interval sigmoid(const Function f, const Interval &a)
{
  const Interval result = monotone(f, a);
  return steep_if(a.width() > widest_smooth_range * std::max(1., distance(a, 0)) / 2 &&
                      result.width() > std::numeric_limits<double>::epsilon(),
                  result);
}

Interval singular(const Function f, const Interval &a, const double first, const double last)
{
  return steep_if(is_near(a, first) || is_near(a, last), monotone(f, a));
}

Interval staircase(const Function f, const Interval &a)
{
  const Interval result = monotone(f, a);
  if (result.width() == 0)
    return {result.lower, result.upper};
  // Between the jumps it is constant, however steep its argument is.
  return {result.lower,
          result.upper,
          a.is_unknown,
          {!a.is_unknown || a.roughness.is_broken, false,
           a.is_unknown || a.roughness.jumps_with_unknowns}};
}

Interval choose(const Interval &condition, const Interval &yes, const Interval &no)
{
  if (distance(condition, 0) > 0)
    return yes;
  if (is_zero(condition))
    return no;
  Interval result = hull({yes.lower, yes.upper, no.lower, no.upper}, yes, no);
  result.is_unknown = result.is_unknown || condition.is_unknown;
  result.roughness = result.roughness | staircase([](double x) { return x; }, condition).roughness;
  return result;
}
} // namespace fulmar::internal::intervals
