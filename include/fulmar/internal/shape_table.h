#pragma once

#include <fulmar/base/small_arrays.h>

#include <memory>
#include <vector>

namespace fulmar::internal
{
struct PackedTables;

/**
 * The values T(q,i) of scalar shape functions at points. Coefficients of an m-component field are
 * stored component after component, as in a deal.II FESystem of a discontinuous element.
 */
struct ShapeTable
{
  static constexpr unsigned int all = -1;

  ShapeTable() = default;

  ShapeTable(const unsigned int n_points, const unsigned int n_functions)
      : n_points(n_points), n_functions(n_functions), entries(n_points * n_functions)
  {
  }

  double &operator()(const unsigned int q, const unsigned int i)
  {
    return entries[q * n_functions + i];
  }

  const double &operator()(const unsigned int q, const unsigned int i) const
  {
    return entries[q * n_functions + i];
  }

  /// \f$u_q = \sum_i T_{qi} c_i\f$, of the first `n_used` functions at most.
  template <std::size_t m>
  void evaluate(const double *coefficients, PointVector<m> *values,
                unsigned int n_used = all) const;

  /// \f$c_i \mathrel{+}= \sum_q T_{qi} u_q\f$
  template <std::size_t m>
  void integrate(const PointVector<m> *values, double *coefficients) const;

  /// The values in a buffer, which a loop can keep so as not to allocate.
  template <std::size_t m>
  void evaluate(const double *coefficients, std::vector<PointVector<m>> &values,
                const unsigned int n_used = all) const
  {
    values.resize(n_points);
    evaluate(coefficients, values.data(), n_used);
  }

  unsigned int n_points = 0;
  unsigned int n_functions = 0;
  std::vector<double> entries;

  /// What the products of a BlockMatrix use. The first matrix with this table makes it.
  mutable std::shared_ptr<const PackedTables> packed;
};
} // namespace fulmar::internal
