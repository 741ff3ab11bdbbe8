#pragma once

#include <cmath>
#include <cstddef>
#include <type_traits>

namespace fulmar::internal
{
/**
 * A number with n derivatives, which lie in vector registers. It has only what the numerical fluxes
 * use, and differentiates them about twice as fast as Sacado's expression templates do.
 */
template <std::size_t n>
class LaneDual
{
public:
  LaneDual() = default;

  /// A constant.
  LaneDual(const double value) : value(value), slopes{} {}

  /// The independent variable of an index.
  LaneDual(const double value, const std::size_t index) : LaneDual(value)
  {
    slopes[index / lanes][index % lanes] = 1;
  }

  double derivative(const std::size_t index) const { return slopes[index / lanes][index % lanes]; }

  friend LaneDual operator+(const LaneDual &a, const LaneDual &b)
  {
    return {a.value + b.value,
            [&](const std::size_t k, Slopes &to) { to = a.slopes[k] + b.slopes[k]; }};
  }
  friend LaneDual operator-(const LaneDual &a, const LaneDual &b)
  {
    return {a.value - b.value,
            [&](const std::size_t k, Slopes &to) { to = a.slopes[k] - b.slopes[k]; }};
  }
  friend LaneDual operator*(const LaneDual &a, const LaneDual &b)
  {
    return {a.value * b.value, [&](const std::size_t k, Slopes &to)
            { to = b.value * a.slopes[k] + a.value * b.slopes[k]; }};
  }
  friend LaneDual operator/(const LaneDual &a, const LaneDual &b) { return a * (1. / b); }

  friend LaneDual operator+(const double a, const LaneDual &b) { return b.chain(a + b.value, 1); }
  friend LaneDual operator-(const double a, const LaneDual &b) { return b.chain(a - b.value, -1); }
  friend LaneDual operator*(const double a, const LaneDual &b) { return b.chain(a * b.value, a); }
  friend LaneDual operator/(const double a, const LaneDual &b)
  {
    const double inverse = 1 / b.value;
    return b.chain(a * inverse, -a * inverse * inverse);
  }
  friend LaneDual operator+(const LaneDual &a, const double b) { return b + a; }
  friend LaneDual operator*(const LaneDual &a, const double b) { return b * a; }
  friend LaneDual operator/(const LaneDual &a, const double b) { return 1 / b * a; }

  LaneDual operator-() const { return chain(-value, -1); }
  LaneDual &operator+=(const LaneDual &other) { return *this = *this + other; }
  LaneDual &operator-=(const LaneDual &other) { return *this = *this - other; }
  LaneDual &operator*=(const LaneDual &other) { return *this = *this * other; }

  friend LaneDual abs(const LaneDual &a) { return std::copysign(1., a.value) * a; }
  friend LaneDual sqrt(const LaneDual &a)
  {
    const double root = std::sqrt(a.value);
    return a.chain(root, 0.5 / root);
  }

  friend bool operator<(const LaneDual &a, const LaneDual &b) { return a.value < b.value; }
  friend bool operator>(const LaneDual &a, const LaneDual &b) { return a.value > b.value; }
  friend bool operator>=(const LaneDual &a, const LaneDual &b) { return a.value >= b.value; }

private:
  static constexpr std::size_t lanes = 4;
  static constexpr std::size_t n_parts = (n + lanes - 1) / lanes;
  using Slopes [[gnu::vector_size(lanes * sizeof(double))]] = double;

  template <typename Write, typename = std::enable_if_t<std::is_class_v<Write>>>
  LaneDual(const double value, const Write &write) : value(value)
  {
#pragma GCC unroll 8
    for (std::size_t k = 0; k < n_parts; ++k)
      write(k, slopes[k]);
  }

  /// A function of this number, from its value and its slope.
  LaneDual chain(const double result, const double slope) const
  {
    return {result, [&](const std::size_t k, Slopes &to) { to = slope * slopes[k]; }};
  }

  double value;
  Slopes slopes[n_parts];
};
} // namespace fulmar::internal
